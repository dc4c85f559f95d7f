# The roads extra needs Python 3.12 or later, so one of those is preferred.
PYTHON ?= $(shell sh .ci/find-python '>= (3, 12)' || echo python3)
BIN := .venv/bin
CYTHON := $(shell find vrptw/_core -name '*.pyx' -o -name '*.pxd')
CORE := setup.py $(CYTHON) $(wildcard vrptw/_core/*.h)
SANITIZED := build/sanitized-tree

.PHONY: demo test lint docs sanitize install-checks clean

demo: .venv/core
	$(BIN)/vrptw solve data/rc1-200-1.txt --time-limit 3

test: .venv/dev .venv/core
	$(BIN)/python -m pytest -q -n 2 --dist loadfile

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(CURDIR)/$(BIN):$$PATH" cython-lint $(CYTHON)
	$(BIN)/mypy

docs: .venv/dev
	$(BIN)/mkdocs build --strict --quiet

# CHECKS picks some of: wheel no-openmp sdist git free-threaded. They use PYTHON and CC.
# The checkout's own build is their reference, so CC must not reach it.
install-checks:
	env -u CC -u MAKEFLAGS $(MAKE) .venv/dev .venv/core
	PYTHON=$(PYTHON) bash .ci/install-checks $(CHECKS)

# In a copy of the tree, so that the ordinary build stays as it is. Needs GCC on Linux.
sanitize: .venv/dev
	mkdir -p $(SANITIZED)
	tar c --exclude '*.so' vrptw tests data docs examples setup.py pyproject.toml README.md LICENSE | tar x -C $(SANITIZED)
	cd $(SANITIZED) && VRPTW_SANITIZE=1 $(CURDIR)/$(BIN)/python setup.py -q build_ext --inplace
	cd $(SANITIZED) && PYTHONPATH=$$PWD PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0 \
		LD_PRELOAD="$$(gcc -print-file-name=libasan.so) $$(gcc -print-file-name=libstdc++.so)" \
		VRPTW_RANDOM_SOLVES=3000 $(CURDIR)/$(BIN)/python -m pytest -q --capture=sys \
		-n 2 --dist worksteal --ignore tests/test_docs.py --ignore tests/roads \
		--ignore tests/io/reports/test_page_browser.py

clean:
	rm -rf .venv build dist site *.egg-info
	find vrptw -name '*.so' -delete

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/core: $(CORE) pyproject.toml | $(BIN)/python
	@echo "Installing the dependencies and compiling the core, which takes a minute or so."
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/dev: pyproject.toml | $(BIN)/python
	@echo "Installing the tools and compiling the core, which takes about two minutes."
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch .venv/core $@
