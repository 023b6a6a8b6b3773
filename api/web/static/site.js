// The pages work without this. It saves a click when a choice changes what the form asks for.
for (const select of document.querySelectorAll("select[data-reloads]")) {
  let byKeys = false;
  let changed = false;
  const reload = (next) => {
    sessionStorage.setItem("focus", next?.name || select.name);
    select.form.submit();
  };
  // Arrow keys change the value at every step, so then the form waits until the list is left.
  select.addEventListener("keydown", () => (byKeys = true));
  select.addEventListener("pointerdown", () => (byKeys = false));
  select.addEventListener("change", () => (byKeys ? (changed = true) : reload()));
  select.addEventListener("blur", (event) => changed && reload(event.relatedTarget));
}
document.getElementsByName(sessionStorage.getItem("focus"))[0]?.focus();
sessionStorage.removeItem("focus");
