PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/pip install --quiet --constraint constraints.txt --editable

.PHONY: demo test test-slow soak test-vm mutants storm fuzz lint clean
.PHONY: test-simulated-1 test-simulated-2 test-real-time

demo: $(VENV)/.run
	$(BIN)/hil-rig demo

# Or each of the hundreds of processes that the tests start would compile the source anew.
unexport PYTHONDONTWRITEBYTECODE

# These do not depend on the real clock, so they can fill the cores. The halves cost about the same.
SIMULATED_1 := $(addprefix tests/,cabinet config decode elements fuzz reading)
SIMULATED_2 := $(addprefix tests/,drivers/canopen/test_storm.py hil_rig/kinds hil_rig/safety \
	hil_rig/test_replay.py monitor/recording mutants mutation protocols storm)
SIMULATED := $(SIMULATED_1) $(SIMULATED_2)
REAL_TIME := $(SIMULATED:%=--ignore=%)

test: $(VENV)/.test
	@$(MAKE) --no-print-directory --jobs=4 --keep-going --output-sync \
		lint test-simulated-1 test-simulated-2 test-real-time

# Not under xdist, whose workers each collect every test, and report each at a cost near its own.
QUICK := $(BIN)/pytest -q -m 'not slow'
test-simulated-1 test-simulated-2: test-simulated-%: $(VENV)/.test
	nice -n 5 $(QUICK) $(SIMULATED_$*)

# These mostly sleep, so they get more workers than there are cores, and the rest give way to them.
test-real-time: $(VENV)/.test
	$(QUICK) -n 3 --dist worksteal $(REAL_TIME)

# The slow tests in real time include those that need a quiet machine, so they run alone.
SLOW := $(BIN)/pytest -q -m 'slow and not soak' --timeout 1800
test-slow: $(VENV)/.mutation
	$(SLOW) -n auto --dist worksteal $(SIMULATED); simulated=$$?; $(SLOW) $(REAL_TIME) && exit $$simulated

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
