PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test lint bench schemas

demo: $(VENV)/.installed
	$(BIN)/gdm quantify plants/cooling-water.yaml
	$(BIN)/gdm assess plants/cooling-water.yaml --event plants/cooling-water-event.yaml

test: $(VENV)/.installed
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

lint: $(VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict gdm

bench: $(VENV)/.installed
	$(BIN)/python -m benchmarks $(BENCH)

schemas: $(VENV)/.installed
	$(BIN)/python -m gdm.formats.native.json_schemas schemas

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@
