PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
READY := .venv/.ready
QUICK_TESTS := --numprocesses auto --maxprocesses 4 --dist worksteal --ignore tests/browser --ignore tests/services --ignore tests/drill
# What these test is the same on any database. The walks of test_requests.py still open every route on PostgreSQL.
SQLITE_ALONE := access cover_table easing every_hour_once exports finding_the_way five_languages fonts help import_figures import_rosters \
	import_wishes installing languages presets pseudo_language reading_a_roster rule_forms shift_calendar \
	staff_list_doubts the_past_stays worked_examples

.PHONY: install run lint test test-browser test-services test-full coverage drill screenshots fixtures schema translations pins

install: $(READY)

$(READY): requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --requirement requirements.txt
	$(BIN)/pip install --quiet --disable-pip-version-check --no-deps --editable .
	$(BIN)/python -m compileall -q scheduler roster harness
	$(BIN)/python -m scheduler.solver.lines.warming
	touch $@

run: $(READY)
	$(BIN)/python manage.py serve --demo --port $(PORT)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

test: lint
	$(BIN)/pytest $(QUICK_TESTS)

test-browser: $(READY)
	$(BIN)/pytest --numprocesses 2 --dist loadfile tests/browser

test-services: $(READY)
	$(BIN)/python -m harness.servers $(BIN)/pytest --numprocesses 2 --dist loadfile tests/roster tests/services \
		$(SQLITE_ALONE:%=--ignore tests/roster/web/test_%.py)

test-full: SQLITE_ALONE :=
test-full: test test-browser test-services drill

# The kernels that numba compiles are not traced, and show as unreached.
coverage: $(READY)
	$(BIN)/coverage erase
	$(BIN)/coverage run -m pytest $(QUICK_TESTS)
	$(BIN)/coverage combine --quiet
	$(BIN)/coverage report

drill: $(READY)
	$(BIN)/pytest --verbose tests/drill

bench-%: $(READY)
	$(BIN)/python -m benchmarks.$* $(ARGS)

screenshots: $(READY)
	$(BIN)/pytest tests/browser/screenshots.py

fixtures: $(READY)
	$(BIN)/pytest tests/release.py

schema: $(READY)
	$(BIN)/python -c "from scheduler.formats.json_files import *; print(compact_json(WARD_FILE.schema()))" > docs/ward.schema.json
	$(BIN)/python -c "from scheduler.formats.json_files import *; print(compact_json(PLAN_FILE.schema()))" > docs/plan.schema.json

translations: $(READY)
	$(BIN)/python -m harness.translations $(ARGS)

# Resolves the ranges in pyproject.toml afresh.
pins:
	rm -rf .venv
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	$(BIN)/pip freeze --exclude-editable > requirements.txt
