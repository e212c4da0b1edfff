PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin

# The chapters' kernels must come from the same environment.
export PATH := $(BIN):$(PATH)
# The matrices are small, and the chapters and tests already use every core.
export OMP_NUM_THREADS ?= 1
# The install compiles nothing, so a first import must keep its bytecode.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: book pdf handouts test test-site test-install mutate bench clean

book: $(VENV)/.book
	$(BIN)/plslit export --check
	$(BIN)/python -m tools.website

# The site is built last, so that it links to the PDF.
pdf: $(VENV)/.book
	$(BIN)/plslit export --check
	$(BIN)/python -m tools.pdf
	$(BIN)/python -m tools.website

handouts: book
	$(BIN)/python -m tools.handouts

test: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/plslit export --check
	$(BIN)/pytest -n auto --maxprocesses 4

test-site: $(VENV)/.dev book
	$(BIN)/pytest -n 2 --dist load tests/site

test-install: $(VENV)/.dev
	$(BIN)/pytest tests/install

mutate: $(VENV)/.book
	$(BIN)/python -m tools.mutate $(CHAPTER)

bench: $(VENV)/.dev
	set -e; for script in tests/benchmarks/[!_]*.py; do $(BIN)/python $$script; done

clean:
	rm -rf _build

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# Python compiles the few modules that are imported; pip would compile all.
$(VENV)/.book $(VENV)/.dev: $(VENV)/.%: pyproject.toml | $(BIN)/python
	@echo "Installing the $* extra into $(VENV)"
	$(BIN)/python -m pip install --quiet --no-compile -e ".[$*]"
	touch $@ $(VENV)/.book
