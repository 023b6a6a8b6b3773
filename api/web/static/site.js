// The pages work without this. It saves a click when a choice changes what the form asks for.
for (const control of document.querySelectorAll("[data-reloads]")) {
  let byKeys = false;
  let changed = false;
  const reload = (next) => {
    sessionStorage.setItem("focus", next?.name || control.name);
    control.form.submit();
  };
  // Arrow keys change a list's value at every step, so then the form waits until it is left.
  control.addEventListener("keydown", () => (byKeys = control.matches("select")));
  control.addEventListener("pointerdown", () => (byKeys = false));
  control.addEventListener("change", () => (byKeys ? (changed = true) : reload()));
  control.addEventListener("blur", (event) => changed && reload(event.relatedTarget));
}
const next = document.getElementsByName(sessionStorage.getItem("focus"))[0];
next?.focus();
next?.select?.(); // As the Tab key would.
sessionStorage.removeItem("focus");
