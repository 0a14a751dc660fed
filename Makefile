PYTHON ?= python3
CORES ?= 2
BIN := .venv/bin
INSTALLED := .venv/.installed
# Progress and errors, without each job's list of files.
BUILD := $(BIN)/python -m firmvol run --cores $(CORES) --quiet rules
LOCK_OPTIONS := --universal --python-version 3.11 --no-header --no-annotate --quiet

# Without cached bytecode, every job would compile its imports again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: all quick test lint bench test-slurm reference lock

all: $(INSTALLED)
	$(BUILD)

quick: $(INSTALLED)
	$(BUILD) --preset quick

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

# The peers get an environment of their own, with the same numpy and pandas.
.venv-peers/.installed: benchmarks/peers.lock
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python -m pip install --quiet --no-deps --requirement $<
	.venv-peers/bin/python -m pip install --quiet --no-deps --editable .
	touch $@

bench: .venv-peers/.installed
	.venv-peers/bin/python benchmarks/against_peers.py
	.venv-peers/bin/python benchmarks/daily_file.py

# The Slurm plugin slows every start of Snakemake, so it too stays out of .venv.
.venv-slurm/.installed: envs/requirements.lock pyproject.toml
	$(PYTHON) -m venv .venv-slurm
	.venv-slurm/bin/python -m pip install --quiet --constraint $< --editable '.[slurm]'
	touch $@

test-slurm: .venv-slurm/.installed
	tests/slurm.sh "$(CURDIR)/.venv-slurm/bin/python"

# Run this after a change that is meant to move results, and read the diff.
reference: all
	rm -rf resources/reference
	mkdir resources/reference
	cd results && tar cf - scorecard.csv */tables/*.csv | tar xf - -C ../resources/reference
	cp results/overview/figures/ours_against_published.png docs/

# Needs uv. Keeps the pinned versions unless pyproject.toml rules them out.
lock: $(INSTALLED)
	uv pip compile pyproject.toml $(LOCK_OPTIONS) --extra dev -o envs/requirements.lock
	uv pip compile pyproject.toml benchmarks/peers.in $(LOCK_OPTIONS) \
		--constraint envs/requirements.lock -o benchmarks/peers.lock
	$(BIN)/python envs/export.py
