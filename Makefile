# make run          install into .venv, and serve (HOST=0.0.0.0 and PORT=8080 are optional)
# make test         run all tests, on every core (ARGS="-k logo" goes to pytest)
# make test-quick   leave out the slow tests, which start servers, browsers and clusters
# make lint         check style and types
# make benchmark    measure speed, against memelite
# make validate     repeat the papers' experiments

BIN := .venv/bin
PIP := $(BIN)/python -m pip install --disable-pip-version-check --prefer-binary
# Tests start many processes. Without kept bytecode, each would compile the project's source again.
PYTEST := PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest --numprocesses auto --maxprocesses 8
NEW_ENOUGH := -c 'import sys; sys.exit(sys.version_info < (3, 11))'
PYTHON ?= python3 python3.13 python3.12 python3.11 python3.14 python3.15 python
# Not taken from the environment, where some shells keep the machine's name in HOST.
HOST = 127.0.0.1
PORT = 8000
ARGS =

.PHONY: run test test-quick lint benchmark validate

run: .venv/installed
	@exec $(BIN)/motifweb serve --host $(HOST) --port $(PORT)

test: .venv/installed-test
	$(PYTEST) $(ARGS)

test-quick: .venv/installed-test
	$(PYTEST) -m "not slow" $(ARGS)

lint: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/installed-benchmark
	$(BIN)/python -m benchmarks $(ARGS)

validate: .venv/installed
	$(BIN)/python -m validation $(ARGS)

$(BIN)/pip:
	@for python in $(PYTHON); do \
	    "$$python" $(NEW_ENOUGH) 2>/dev/null || continue; \
	    echo "Creating .venv with $$("$$python" --version)"; \
	    "$$python" -m venv .venv && exit; \
	    echo "Could not create .venv. On Debian and Ubuntu, first run: sudo apt install python3-venv" >&2; \
	    exit 1; \
	done; \
	echo "motifweb needs Python 3.11 or later, and found $$($(firstword $(PYTHON)) --version 2>/dev/null || echo none)." >&2; \
	echo "Install one from https://www.python.org/downloads/, or name yours: make run PYTHON=/path/to/python3" >&2; \
	exit 1

.venv/installed: requirements.txt pyproject.toml | $(BIN)/pip
	@$(BIN)/python $(NEW_ENOUGH) || { echo ".venv needs Python 3.11 or later. Delete it and try again." >&2; exit 1; }
	$(PIP) --requirement requirements.txt --editable .
	@$(BIN)/python -m compileall -q comparison motifweb
	@touch $@

.venv/installed-test: requirements-test.txt .venv/installed
	$(PIP) --requirement requirements-test.txt
	@touch $@

.venv/installed-benchmark: .venv/installed-test
	$(PIP) --constraint requirements.txt memelite==0.5.0
	@touch $@
