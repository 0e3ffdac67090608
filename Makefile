PYTHON ?= python3
BIN = .venv/bin

.PHONY: demo test test-slow lint site bench mutate clean

demo: .venv/.kitei
	$(BIN)/kitei test
	$(BIN)/kitei validate mochizuki.joint_shear
	$(BIN)/kitei validate tabata.bundled_bond
	@# Exit code 1 means that a member fails, as some in these projects are meant to.
	$(BIN)/kitei report examples/project.toml -o build/report.html || [ $$? -eq 1 ]
	$(BIN)/kitei review examples/building/project.toml || [ $$? -eq 1 ]
	$(BIN)/kitei review examples/building/project.toml -o build/review.html || [ $$? -eq 1 ]
	@echo "The building's review is build/review.html, and the members' report is build/report.html"

test: .venv/.dev
	$(BIN)/python -m pytest -n auto -m "not slow"

test-slow: .venv/.dev
	$(BIN)/python -m pytest -n auto -m slow

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/kitei fmt --check provisions examples/eurocode
	$(BIN)/kitei lint provisions examples/eurocode

site: .venv/.kitei
	$(BIN)/kitei site --settings site/site.toml -o build/site

bench: .venv/.bench
	for script in benchmarks/[a-z]*.py; do $(BIN)/python $$script || exit; done

mutate: .venv/.dev
	$(BIN)/python tools/mutate.py

clean:
	rm -rf build .venv

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.kitei: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/.dev .venv/.bench: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	@touch $@ .venv/.kitei
