# A thin front for CMake. Every target first gets the packages that it lacks, by scripts/setup.sh.
BUILD  ?= build
JOBS   ?= $(shell nproc)
PREFIX ?= /usr/local
# For `make check` and `make hunt`: a new seed each time.
SEED   ?= $(shell od -An -N4 -tu4 /dev/urandom | tr -d ' ')
# Of each property across paths.
CASES  ?= 300
HUNT_SECONDS ?= 300
FUZZ_SECONDS ?= 180
# For `make wheel`: one wheel for each of these versions.
PYTHONS ?= $(shell python3 -c 'import sys; print(*sys.version_info[:2], sep=".")' 2>/dev/null || echo 3.12)
TDOPED := $(BUILD)/tdoped
# The one beside the compiler has the packages: Debian's, or the conda environment's.
PYTHON ?= $(dir $(shell command -v c++))python3
CLANG  := -DCMAKE_CXX_COMPILER=clang++-22

# $(call build,PACKAGE GROUPS,FOLDER,CMAKE OPTIONS,TARGETS)
define build
@BUILD=$(2) scripts/setup.sh $(1)
@cmake -S . -B $(2) -G Ninja --log-level=WARNING $(3) $(CMAKE_FLAGS)
@cmake --build $(2) -j $(JOBS) --target $(4)
endef

.PHONY: all reproduce check hunt reference python wheel test test-peers lint bench sanitize fuzz mutate install deb clean
.NOTPARALLEL:

all:
	$(call build,build,$(BUILD),,tdoped)

reproduce: all
	$(TDOPED) reproduce $(ARGS)

check: all
	$(TDOPED) check --seed $(SEED) $(ARGS)
	TDOPED_SEED=$(SEED) TDOPED_CASES=$(CASES) $(MAKE) test ARGS="-R 'PathsOf|test_properties'"

hunt: all
	$(TDOPED) hunt --seconds $(HUNT_SECONDS) --seed $(SEED) $(ARGS)

reference: all
	$(TDOPED) --reference > docs/reference/commands.md

python:
	$(call build,build module,$(BUILD),-DTDOPED_PYTHON=ON,python)
	@echo 'To use it: export PYTHONPATH=$(abspath $(BUILD))/python'

wheel:
	CMAKE_BUILD_PARALLEL_LEVEL=$(JOBS) python/wheel/build.sh $(BUILD) $(PYTHONS)

test:
	$(call build,build test module pytest,$(BUILD),-DTDOPED_TESTS=ON -DTDOPED_PYTHON=ON,all)
	ctest --test-dir $(BUILD) --output-on-failure $(ARGS)

# Against Qiskit, Aer, Cirq, OpenFermion and PySCF. TDOPED_SEED and TDOPED_CASES vary the cases.
test-peers:
	$(call build,build module,$(BUILD),-DTDOPED_PYTHON=ON,tdoped)
	CMAKE_BUILD_PARALLEL_LEVEL=$(JOBS) scripts/test_peers.sh $(BUILD) $(ARGS)

lint:
	@BUILD=build-lint scripts/setup.sh build test bench clang python module
	scripts/lint.sh $(JOBS)

bench:
	$(call build,build bench,$(BUILD),-DTDOPED_BENCHMARKS=ON,tdoped tdoped_bench hunt_power)
	$(BUILD)/tdoped_bench $(ARGS)
	$(PYTHON) bench/whole_process.py $(TDOPED) $(CIRCUIT)
	$(PYTHON) bench/against_numpy.py $(TDOPED)
	$(PYTHON) bench/long_times.py $(TDOPED)

sanitize:
	$(call build,build test clang,build-sanitize,$(CLANG) -DTDOPED_TESTS=ON -DTDOPED_SANITIZE=ON,all)
	ctest --test-dir build-sanitize --output-on-failure $(ARGS)

fuzz:
	$(call build,build test clang,build-sanitize,$(CLANG) -DTDOPED_TESTS=ON -DTDOPED_SANITIZE=ON,fuzzers)
	scripts/fuzz.sh build-sanitize $(FUZZ_SECONDS) $(JOBS)

mutate:
	@BUILD=build-mutate scripts/setup.sh build test python
	scripts/mutate.py --jobs $(JOBS) --cmake-flags="$(CMAKE_FLAGS)" $(ARGS)

install: all
	cmake --install $(BUILD) --prefix $(PREFIX)

deb: all
	@scripts/setup.sh deb
	cd $(BUILD) && cpack -G DEB

clean:
	rm -rf $(BUILD) build-lint build-sanitize build-mutate build-wheel python/*.egg-info .tdoped
