PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
READY := $(VENV)/.ready

# The chapters' kernels must come from the same environment.
export PATH := $(BIN):$(PATH)
# The matrices are small, and the tests already use every core.
export OMP_NUM_THREADS ?= 1

.PHONY: book test test-site test-install mutate bench clean

book: $(READY)
	$(BIN)/plslit export --check
	$(BIN)/jupyter-book build . -W --keep-going --all

test: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/plslit export --check
	$(BIN)/pytest -n auto --maxprocesses 4

test-site: book
	$(BIN)/pytest tests/site

test-install: $(READY)
	$(BIN)/pytest tests/install

mutate: $(READY)
	$(BIN)/python -m tools.mutate $(CHAPTER)

bench: $(READY)
	$(BIN)/python tests/benchmarks/speed.py
	$(BIN)/python tests/benchmarks/scale.py

clean:
	rm -rf _build

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet -e ".[dev]"
	touch $@
