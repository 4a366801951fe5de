PYTHON := .venv/bin/python

.PHONY: demo test lint package setup tools

demo: setup
	$(PYTHON) scripts/demo.py

test: lint
	$(PYTHON) scripts/run_tests.py $(TESTS)

lint: tools
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	$(PYTHON) scripts/check_types.py
	$(PYTHON) scripts/check_imports.py

package:
	python3 scripts/package.py

setup:
	@bash scripts/setup.sh

tools:
	@bash scripts/setup.sh tools
