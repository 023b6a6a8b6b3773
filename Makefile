PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
GENERATORS := tools/generators
COMPILE := uv pip compile --universal --python-version 3.11 --generate-hashes --no-header --quiet

.PHONY: demo test generators bench lint format codes wheel-check lowest-check lock clean

demo: $(READY)
	@PATH="$(CURDIR)/$(BIN):$$PATH" sh examples/demo.sh build/demo

test: $(READY)
	$(BIN)/pytest --numprocesses=auto --maxprocesses=4

# Installs the client generators, without which the tests that run them skip. It needs npm.
generators:
	$(PYTHON) -m venv --clear $(GENERATORS)/.venv
	$(GENERATORS)/.venv/bin/pip install --quiet --require-hashes --requirement $(GENERATORS)/requirements.lock
	npm ci --silent --ignore-scripts --prefix $(GENERATORS)

bench: $(READY)
	$(BIN)/pip install --quiet --require-hashes --requirement benchmarks/requirements.lock
	$(BIN)/python benchmarks/run.py $(ONLY)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: $(READY)
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

codes: $(READY)
	$(BIN)/python tools/list_codes.py

wheel-check: $(READY)
	PYTHON="$(PYTHON)" sh .ci/check-wheel

lowest-check: $(READY)
	PYTHON="$(PYTHON)" sh .ci/check-lowest

# Needs uv. Run it after changing the dependencies in pyproject.toml.
lock:
	$(COMPILE) pyproject.toml --all-extras --group dev --output-file requirements.lock
	$(COMPILE) --group bench --constraint requirements.lock --no-annotate \
		--output-file benchmarks/requirements.lock
	$(COMPILE) --group generators --no-annotate --output-file $(GENERATORS)/requirements.lock
	$(COMPILE) pyproject.toml --all-extras --resolution lowest-direct --upgrade --no-annotate \
		--output-file .ci/lowest.lock

clean:
	rm -rf .venv build dist $(GENERATORS)/.venv $(GENERATORS)/node_modules

$(READY): pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: try make PYTHON=python3.11")'
	$(PYTHON) -m venv --clear .venv
	$(BIN)/pip install --quiet --require-hashes --requirement requirements.lock
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	@touch $@
