PYTHON ?= python3
CORES ?= 2
BIN := .venv/bin
INSTALLED := .venv/.installed

# Without cached bytecode, every job would compile its imports again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: all quick test lint lock

all: $(INSTALLED)
	$(BIN)/python -m firmvol run --cores $(CORES)

quick: $(INSTALLED)
	$(BIN)/python -m firmvol run --cores $(CORES) --preset quick

$(INSTALLED): envs/requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("firmvol needs Python 3.11 or later: run make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps --requirement envs/requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

test: lint
	$(BIN)/pytest --numprocesses $(CORES) --dist loadgroup

# Needs uv. Keeps the pinned versions unless pyproject.toml rules them out.
lock: $(INSTALLED)
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file envs/requirements.lock
	$(BIN)/python envs/export.py
