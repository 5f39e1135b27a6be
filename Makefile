# Each target sets up what it needs in .venv. `make PYTHON=python3.13 VENV=.venv313 test` uses another Python.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test test-all lint bench clean

demo: $(VENV)/.installed
	$(BIN)/logic-lgg lgg examples/publications/conference.ttl examples/publications/journal.ttl

test: $(VENV)/.installed-test
	$(BIN)/pytest -q -n auto -m "not heavy"

# Adds PostgreSQL, Spark (needs Java 17) and the browser tests (need Chromium).
test-all: test $(VENV)/.installed-test-all
	$(BIN)/pytest -q -m heavy

lint: $(VENV)/.installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: $(VENV)/.installed-bench
	$(BIN)/python -m benchmarks $(CASES)

clean:
	rm -rf $(VENV) build dist

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/.installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	touch $@
