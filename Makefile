# `make run` and `make test` need only Python 3.11 or later; each sets up .venv by itself.
PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
INSTALLED := .venv/installed
INSTALLED_DEV := .venv/installed-dev

.PHONY: run test lint test-corpus test-install test-browser test-services

run: $(INSTALLED)
	$(BIN)/zhushu demo --port $(PORT)

test: $(INSTALLED_DEV)
	$(BIN)/pytest -q

lint: $(INSTALLED_DEV)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

test-corpus: $(INSTALLED_DEV)
	$(BIN)/pytest -q -m corpus

test-install: $(INSTALLED_DEV)
	$(BIN)/pytest -q -m install

test-browser: $(INSTALLED_DEV)
	tools/debian-packages chromium fonts-noto-cjk
	$(BIN)/pytest -q -m browser

test-services: $(INSTALLED_DEV)
	tools/debian-packages redis-server postgresql default-jre-headless maven
	$(BIN)/pytest -q -m services

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Zhushu needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

# pip compiles no bytecode for an editable install, and without it each command starts a quarter of a second later.
$(INSTALLED): pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	$(BIN)/python -m compileall -q zhushu
	touch $@

$(INSTALLED_DEV): pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	$(BIN)/python -m compileall -q zhushu
	touch $(INSTALLED) $@
