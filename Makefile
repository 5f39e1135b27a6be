# Each target sets up what it needs in .venv. `make PYTHON=python3.13 VENV=.venv313 test` uses another Python.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
LOWEST = $(VENV)/lowest
# Between them, these use every dependency.
LOWEST_TESTS = tests/test_docs.py tests/formats tests/model tests/engines tests/stores tests/tasks/common \
	tests/tasks/verify/test_pydatalog.py

.PHONY: demo test test-all test-lowest lint bench clean

demo: $(VENV)/.installed
	$(BIN)/logic-lgg lgg examples/publications/conference.ttl examples/publications/journal.ttl

test: $(VENV)/.installed-test
	$(BIN)/pytest -q -n auto -m "not heavy"

# Adds PostgreSQL, Spark (needs Java 17), the browser tests (need Chromium) and the long sweeps.
# Spark uses every core by itself, so its tests run alone.
test-all: $(VENV)/.installed-test-all test-lowest
	THOROUGH=1 $(BIN)/pytest -q -n auto -k "not spark"
	THOROUGH=1 $(BIN)/pytest -q -k spark

# With the lowest version that pyproject.toml allows of each dependency.
test-lowest: $(LOWEST)/.installed
	$(LOWEST)/bin/pytest -q -n auto -m "not heavy and not shared" --disable-warnings $(LOWEST_TESTS)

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

$(LOWEST)/.installed: pyproject.toml tests/lowest.py | $(BIN)/python
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python tests/lowest.py > $(LOWEST)/constraints.txt
	$(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check \
		--constraint $(LOWEST)/constraints.txt --editable ".[test]"
	touch $@

$(VENV)/.installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	touch $@
