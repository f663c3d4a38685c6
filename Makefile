PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test lint docs bench schemas

demo: $(VENV)/.installed
	$(BIN)/gdm quantify plants/cooling-water.yaml
	$(BIN)/gdm assess plants/cooling-water.yaml --event plants/cooling-water-event.yaml

test: $(VENV)/.with-dev
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

lint: $(VENV)/.with-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict gdm

docs: $(VENV)/.with-docs
	$(BIN)/mkdocs build --strict

bench: $(VENV)/.with-dev
	$(BIN)/python -m benchmarks $(BENCH)

schemas: $(VENV)/.installed
	$(BIN)/python -m gdm.formats.native.json_schemas schemas

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.with-%: $(VENV)/.installed
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
