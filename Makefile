PYTHON ?= python3
VENV ?= .venv
OUT ?= out
BIN := $(VENV)/bin
INSTALL := $(BIN)/uv pip install --quiet --native-tls --python $(BIN)/python --compile-bytecode
COMPILE := $(BIN)/uv pip compile --quiet --native-tls --universal --python-version 3.11 \
	--generate-hashes --no-header pyproject.toml

.PHONY: run test lint bench docs reference lock install wheel check-wheel

run: $(VENV)/.runtime  ## Build the demo, or DATA=dir
	@$(BIN)/fairspread build --out "$$OUT" $${DATA:+--data "$$DATA"}
run: export OUT := $(OUT)

install: $(VENV)/.runtime

test: $(VENV)/.development
	$(BIN)/pytest -n 2 --dist loadfile

docs: $(VENV)/.runtime  ## dbt's lineage site, as one file
	FAIRSPREAD_OUT=target/docs $(BIN)/dbt docs generate --quiet --static --empty-catalog --target-path target/docs
	@echo "Open target/docs/static_index.html"

reference: $(VENV)/.runtime  ## Refresh what is generated from the declarations
	$(BIN)/python -m docs.generate

wheel: $(BIN)/uv
	$(BIN)/uv build --quiet --native-tls --wheel --python $(BIN)/python

check-wheel: $(BIN)/uv  ## Install the wheel elsewhere, build with it, and read the result in DuckDB 1.1
	$(BIN)/python .ci/check_wheel.py $(BIN)/uv

lint: $(VENV)/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/sqlfluff lint --processes 2 models dbt_project

bench: $(VENV)/.development
	$(BIN)/python -m benchmarks.capital $(if $(PEER),--peer $(PEER))
	$(BIN)/python -m benchmarks.pricing
	$(BIN)/python -m benchmarks.desk $(if $(RELEASE),--peer $(RELEASE))
	$(BIN)/python -m benchmarks.desk_precision
	$(BIN)/python -m benchmarks.vasicek_study

lock: $(BIN)/uv
	$(COMPILE) --extra dev -o requirements-dev.lock
	$(COMPILE) --constraint requirements-dev.lock --no-annotate -o requirements.lock

$(BIN)/uv:
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet uv

$(VENV)/.runtime: requirements.lock pyproject.toml | $(BIN)/uv
	$(INSTALL) -r requirements.lock
	$(INSTALL) --no-deps --editable .
	@touch $@

$(VENV)/.development: requirements-dev.lock $(VENV)/.runtime
	$(INSTALL) -r requirements-dev.lock
	@touch $@
