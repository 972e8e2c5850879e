# Each target sets up .venv for itself. Nothing is installed anywhere else.
PYTHON ?= python3
BIN := .venv/bin
BASE ?= HEAD

.PHONY: tables spearman check-tables test quick lint bench drift clean

tables: .venv/installed  ## Regenerate tables/, or with ONLY=runs one table
	$(BIN)/python -m scripts.publish tables $(ONLY)
	$(BIN)/python scripts/list_statistics.py
	$(BIN)/python scripts/write_reference.py

spearman: .venv/installed  ## Count the sizes of Spearman's law that tables/counts/ lacks; it resumes
	$(BIN)/python -m scripts.count_spearman tables/counts

check-tables: .venv/dev  ## Build every table, the book and the page, and compare them with tables/
	$(BIN)/python -m scripts.check_tables tables $(ONLY)

test: .venv/dev
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal $(ARGS)

quick: .venv/dev  ## A sample of the tests from every layer, in under a minute
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal @tests/quick.txt $(ARGS)

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	@PATH="$$PATH:.tools/bin"; \
	if command -v biome >/dev/null || [ -n "$$REQUIRE_BIOME" ]; then set -x; biome lint --error-on-warnings; \
	else echo "Skipping the page's lint: no Biome. To get it: micromamba create -p ./.tools -c conda-forge biome=2.4"; fi

bench: .venv/installed  ## Time critval beside R and SciPy, or with ONLY=reach one part
	$(BIN)/python -m scripts.benchmark $(ONLY)

drift: .venv/installed  ## Compare the working tree's answers and times with BASE=HEAD, or with ONLY=lookups one part
	$(BIN)/python -m scripts.drift $(BASE) $(ONLY)

clean:
	rm -rf .venv .tools tables/.critval-parts

.venv/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "critval needs Python 3.11 or later: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable . pypdf
	@$(BIN)/python -m compileall -q generator
	@touch $@

.venv/dev: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@
