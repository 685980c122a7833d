PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/pip install --quiet --constraint constraints.txt --editable

.PHONY: demo test test-slow soak test-vm mutants storm fuzz lint clean

demo: $(VENV)/.run
	$(BIN)/hil-rig demo

test: lint
	$(BIN)/pytest -q -m "not slow"

# These run on the simulated clock, so they can share the cores. Tests in real time cannot.
SIMULATED := tests/cabinet tests/elements tests/hil_rig/safety tests/mutants tests/mutation tests/protocols tests/storm
SLOW := $(BIN)/pytest -q -m 'slow and not soak' --timeout 1800
test-slow: $(VENV)/.mutation
	$(SLOW) -n auto --dist worksteal $(SIMULATED); simulated=$$?; $(SLOW) $(SIMULATED:%=--ignore=%) && exit $$simulated

soak: $(VENV)/.test
	$(BIN)/pytest -q -s -m soak --timeout 7200

# As root on Debian for amd64. ONLY=words picks tests, as pytest's -k does.
test-vm:
	$(PYTHON) tests/vm/host.py '$(ONLY)'

# Seeded random runs over every link and dialect. SEEDS=number runs fewer.
storm: $(VENV)/.run
	$(BIN)/python -m tests.storm.run $(SEEDS)

# Wrong-side faults that `explore` and `storm` must catch, and then mutmut's changes against the tests.
# ONLY=words runs just the faults with that in their names, FILES=words just the changes to such files.
mutants: $(VENV)/.mutation
ifneq ($(if $(FILES),$(ONLY),all),)
	$(BIN)/python -m tests.mutants.run $(if $(ONLY),"$(ONLY)")
	$(BIN)/python -m tests.mutants.storm_run $(if $(ONLY),"$(ONLY)")
endif
ifneq ($(if $(ONLY),$(FILES),all),)
	$(BIN)/python -m tests.mutation.run $(FILES)
endif

# Each parser under atheris for FUZZ_SECONDS. ONLY=names picks some.
FUZZ_SECONDS ?= 300
fuzz: $(VENV)/.fuzz
	$(BIN)/python -m tests.fuzz.run --seconds $(FUZZ_SECONDS) $(ONLY)

lint: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

clean:
	rm -rf $(VENV) build dist .*_cache .hypothesis

$(VENV)/.run: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) .
	touch $@

$(VENV)/.test: $(VENV)/.run
	$(INSTALL) '.[test]'
	touch $@

$(VENV)/.mutation: $(VENV)/.test
	$(INSTALL) '.[mutation]'
	touch $@

$(VENV)/.fuzz: $(VENV)/.run
	$(INSTALL) '.[fuzz]'
	touch $@
