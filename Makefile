PYTHON ?= python3
PORT ?= 8000
WORKERS ?= auto
TEST_POSTGRES_URL ?= postgres://postgres@127.0.0.1:5432/postgres
SLOW := slow
BIN := .venv/bin
PYTEST := $(BIN)/pytest --numprocesses $(WORKERS) --dist loadfile --no-loadscope-reorder

# Without bytecode, each of the many processes that the tests start would compile the project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run serve setup test test-slow test-postgres check check-js benchmark requirements

run: setup
	$(BIN)/python manage.py serve --demo --port $(PORT)

serve: setup
	$(BIN)/python manage.py serve --port $(PORT)

setup: .venv/runtime-installed

test: .venv/tools-installed
	$(PYTEST) -m "not slow" $(TESTS)

test-slow: .venv/tools-installed
	$(PYTEST) -m "$(SLOW)" $(TESTS)

# The tests that use the database, quick or slow, on the server that a lab's production runs on.
test-postgres: .venv/tools-installed
	DATABASE_URL=$(TEST_POSTGRES_URL) $(PYTEST) -m "database and not browser" $(TESTS)

check: .venv/tools-installed check-js
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run

check-js: node_modules/.package-lock.json
	npm run --silent check

benchmark: .venv/tools-installed
	$(BIN)/python -m benchmark $(PARTS)

# Pins what pyproject.toml asks for. Needs uv.
requirements:
	uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml -o requirements.txt
	uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml --all-extras \
		--constraint requirements.txt -o requirements-dev.txt

node_modules/.package-lock.json: package-lock.json
	@command -v npm >/dev/null || { echo "Checking the JavaScript needs Node.js 18 or later, and npm"; exit 1; }
	npm ci --silent --no-audit --no-fund

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "Python 3.11 or later is needed: set PYTHON")'
	$(PYTHON) -m venv .venv

.venv/runtime-installed: requirements.txt | $(BIN)/python
	@echo "Installing the dependencies into .venv"
	$(BIN)/pip install --quiet --requirement requirements.txt
	@touch $@

.venv/tools-installed: requirements-dev.txt .venv/runtime-installed
	$(BIN)/pip install --quiet --requirement requirements-dev.txt
	@touch $@
