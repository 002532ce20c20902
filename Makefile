PYTHON ?= python3
BIN := .venv/bin
PEERS := .venv-peers/bin
EXTRAS := ".[dev,files,sklearn,dask]"
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: demo test lint export outputs docs lab bench accuracy reproduce

demo: .venv/.user  ## Find the graph of a built-in example
	$(BIN)/sing-nb --example butterfly --plot demo.png
	@echo "The graph is drawn in demo.png."

test: lint  ## Run every check, test and notebook
	$(BIN)/python tools/fill_cache.py
	$(BIN)/python -m compileall -q sing_nb
	$(BIN)/pytest -q -rs -n 2 --dist worksteal

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

export: .venv/.dev  ## Format and clean the notebooks, then write the modules and the README
	$(BIN)/ruff format -q .
	$(BIN)/python tools/widget_state.py
	$(BIN)/nbdev-clean
	$(BIN)/nbdev-export
	$(BIN)/python tools/build_readme.py

outputs: export  ## Run the notebooks (all, or NB=path) and store what they show
	$(BIN)/python tools/fill_cache.py
	$(BIN)/pytest -q -n 2 --nbmake --overwrite $(or $(NB),nbs)
	$(MAKE) export

docs: .venv/.dev  ## Build the site into _docs; NB=path previews one page
	$(BIN)/python tools/fill_cache.py
	$(BIN)/python tools/build_docs.py $(NB)

lab: .venv/.dev  ## Open the explorers in JupyterLab
	$(BIN)/python tools/fill_cache.py
	$(BIN)/jupyter lab nbs/guide/explorers.ipynb

bench: .venv/.dev .venv-peers/.ready  ## Measure speed and memory beside the peers
	$(BIN)/python tools/fill_cache.py
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/real_speed.py
	$(BIN)/python benchmarks/designs.py costs

accuracy: .venv/.dev  ## Measure F1 and calibration; KNOWN=folder adds tables with a known graph
	$(BIN)/python tools/fill_cache.py
	$(if $(KNOWN),$(BIN)/python benchmarks/known.py "$(KNOWN)")
	$(BIN)/python -m pip install -q pyvinecopulib
	$(BIN)/python benchmarks/model.py $(PUBLIC)
	for part in accuracy simulators designs context_devices differences warnings_rate devices; do \
		$(BIN)/python benchmarks/$$part.py || exit; done

reproduce: .venv/.dev  ## Run the paper's studies at full size; resumes if interrupted
	$(BIN)/python benchmarks/reproduce.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.user: settings.ini | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/.dev: settings.ini | $(BIN)/python
	$(BIN)/python -m pip install -q uv
	@# uv is several times faster, but does not read pip's settings, which a mirror may need.
	$(BIN)/uv pip install -q --python $(BIN)/python --compile-bytecode -e $(EXTRAS) \
		|| $(BIN)/python -m pip install -q -e $(EXTRAS)
	touch $@ .venv/.user

# The peers get the project's own NumPy and SciPy, and so the same BLAS.
.venv-peers/.ready: .venv/.dev
	$(PYTHON) -m venv .venv-peers
	$(PEERS)/python -m pip install -q transportmaps==3.2.0 \
		$$($(BIN)/python -m pip freeze | grep -iE '^(numpy|scipy|scikit-learn)==')
	touch $@
