PYTHON ?= python3
CC ?= cc
BIN := .venv/bin
HEADERS := $(shell find hybrid_async -name '*.pxd')
KERNEL := $(shell find hybrid_async/kernel -name '*.py') $(HEADERS) $(wildcard $(HEADERS:.pxd=.py))
ARGS ?= watch queens n=11 --all --strategy HL --pace 1000
CHECKED ?= tests/kernel tests/lowering tests/optimisation tests/formats/test_fuzzing.py

.PHONY: run screenshot test lint test-checked install clean

run: install
	$(BIN)/hybrid-async $(ARGS)

screenshot: install
	$(BIN)/python docs/screenshot.py

test: install
	$(BIN)/pytest -q -n auto --maxprocesses 4

install: .venv/kernel-built

.venv/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
	  echo "hybrid-async needs Python 3.11 or later. Name one with: make PYTHON=python3.11"; exit 1; }
	@command -v $(firstword $(CC)) >/dev/null || { \
	  echo "No C compiler ($(CC)) was found, and the solver's kernel is compiled. Install one:"; \
	  echo "  Debian, Ubuntu: sudo apt install build-essential python3-dev python3-venv"; \
	  echo "  Fedora:         sudo dnf install gcc python3-devel"; \
	  echo "  macOS:          xcode-select --install"; exit 1; }
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q --disable-pip-version-check 'setuptools>=77.0.1' 'Cython>=3.3'
	@echo "Compiling the kernel and installing: a minute or two, once."
	$(BIN)/pip install -q --disable-pip-version-check --no-build-isolation -e '.[dev]'
	@touch $@

.venv/kernel-built: .venv/installed setup.py $(KERNEL)
	$(BIN)/python setup.py -q build_ext --inplace
	@$(BIN)/python -m compileall -q hybrid_async problems tui  # an editable install leaves that to each start
	@touch $@

# mypy and import-linter do not follow setup.py's mapping, so they read a copy laid out as installed.
lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build/layout && mkdir -p build/layout
	cp -pR hybrid_async benchmarks tests/model/typed_program.py pyproject.toml build/layout/
	cp -pR tui problems build/layout/hybrid_async/
	cd build/layout && ../../$(BIN)/mypy --cache-dir ../mypy hybrid_async benchmarks typed_program.py
	cd build/layout && ../../$(BIN)/lint-imports --no-cache

test-checked: install
	rm -rf build/checked/tests
	HYBRID_ASYNC_CHECKED=1 $(BIN)/python setup.py -q build --build-base build/checked-objects --build-lib build/checked
	cp -R tests pyproject.toml build/checked/
	cd build/checked && LD_PRELOAD=$$($(CC) -print-file-name=libasan.so) ASAN_OPTIONS=detect_leaks=0 \
	  ../../$(BIN)/python -m pytest -q --capture=sys $(CHECKED)

clean:
	rm -rf .venv build dist *.egg-info
	find hybrid_async -name '*.so' -delete
