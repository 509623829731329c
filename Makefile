PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: demo test docs

demo: .venv/installed
	$(BIN)/posydon demo --workspace demo

test: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest --quiet --numprocesses 2 --dist loadfile

# Rewrites the pages that are generated from the code.
docs: .venv/installed
	$(BIN)/python -m docs.generate

# Importing the solver compiles its kernels once, and caches them.
.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(INSTALL) --editable .
	$(BIN)/python -c "import posydon_solver.compact, posydon_solver.hazard"
	touch $@

.venv/installed-dev: .venv/installed
	$(INSTALL) --editable ".[dask,dev]"
	touch $@
