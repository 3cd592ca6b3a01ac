PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench fuzz

run: .venv/installed
	$(BIN)/worksnoise serve

# make test COVERAGE=1 also lists the lines that no test reached.
test: .venv/installed-dev
	$(BIN)/pytest -q -n auto --maxprocesses 4 $(if $(COVERAGE),--cov)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/biome check --error-on-warnings
	$(BIN)/djlint templates --lint
	$(BIN)/python manage.py makemigrations --check --dry-run

bench: .venv/installed-dev
	$(BIN)/python -m tests.benchmarks $(ONLY)

# make fuzz SECONDS=600 SEED=100000 ONLY=neighbours
fuzz: .venv/installed-dev
	$(BIN)/python -m tests.fuzz --seconds $(or $(SECONDS),120) --seed $(or $(SEED),0) $(ONLY)

.venv/installed: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("WorksNoise needs Python 3.11 or later. Try: make PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt -e .
	touch $@

.venv/installed-dev: .venv/installed requirements-dev.txt
	$(BIN)/pip install --quiet -r requirements-dev.txt
	touch $@
