# A thin front to CMake. docs/building.md has the details.

BUILD ?= build
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
PREFIX ?= /usr/local
CMAKE_FLAGS ?=
CTEST_FLAGS ?=
BENCH_FLAGS ?=
STACKS ?= $(BUILD)/stacks

# Not every shell expands a ~ after an equals sign.
override BUILD := $(patsubst ~/%,$(HOME)/%,$(BUILD))
override STACKS := $(patsubst ~/%,$(HOME)/%,$(STACKS))
override PREFIX := $(patsubst ~/%,$(HOME)/%,$(PREFIX:~=~/.))

# The recipe reads it from the environment, unexpanded, so any file name is safe.
override IMAGE := $(value IMAGE)
export IMAGE

# A folder that CMake has configured already keeps its generator.
generator = $$([ -f "$(1)/CMakeCache.txt" ] || echo -GNinja)
configure = cmake -S . -B "$(1)" $(call generator,$(1)) --log-level=NOTICE $(2) $(CMAKE_FLAGS)
build = cmake --build "$(1)" -j $(JOBS) $(if $(2),--target $(2))
# One more than the cores, as many tests sleep while they show that something does not happen.
ctest = ctest --test-dir "$(1)" -j $$(($(JOBS) + 1)) --output-on-failure --no-tests=error $(CTEST_FLAGS)
ALL_TESTS = -DVKMETAL_REQUIRE_ALL=$(if $(filter Darwin,$(shell uname)),OFF,ON)

.PHONY: all run test coverage bench install uninstall deb clean help
.NOTPARALLEL:

all: ## Build the layer, its libraries and the command
	@scripts/install-packages build
	$(call configure,$(BUILD),-DVKMETAL_REQUIRE_ALL=OFF)
	$(call build,$(BUILD),product)

# Some builds of Mesa map no memory without XDG_RUNTIME_DIR, which a container lacks.
run: ## Run the first example under the layer; IMAGE=photo.png gives it your picture
	@scripts/install-packages build run
	$(call configure,$(BUILD),-DVKMETAL_REQUIRE_ALL=OFF)
	$(call build,$(BUILD),vkmetal_cli filter)
	@case "$$IMAGE" in "~/"*) IMAGE="$$HOME/$${IMAGE#??}" ;; -*) IMAGE="./$$IMAGE" ;; esac; \
	XDG_RUNTIME_DIR=$${XDG_RUNTIME_DIR:-/tmp} \
	"$(BUILD)/bin/vkmetal" run -- "$(BUILD)/examples/filter" -o "$(BUILD)/filter.png" \
	    $${IMAGE:+"$$IMAGE"}

test: ## Build everything and run the tests
	@scripts/install-packages build run test
	$(call configure,$(BUILD),$(ALL_TESTS))
	$(call build,$(BUILD))
	$(call ctest,$(BUILD))

coverage: ## Show the line coverage of the layer and hostmetal; fail below 90%
	@scripts/install-packages build run test coverage
	$(call configure,$(BUILD)/coverage,$(ALL_TESTS) -DCMAKE_BUILD_TYPE=Debug -DVKMETAL_COVERAGE=ON)
	$(call build,$(BUILD)/coverage)
	find "$(BUILD)/coverage" -name '*.gcda' -delete
	$(call ctest,$(BUILD)/coverage) -LE no_coverage
	@scripts/report-coverage "$(BUILD)/coverage"

bench: ## Measure the cost of sharing; BENCH_FLAGS="--driver mesa26 'draw-*'" chooses
	@scripts/install-packages build run test bench
	@scripts/install-stacks "$(STACKS)" current || echo "Going on without Mesa 26.2."
	$(call configure,$(BUILD),$(ALL_TESTS))
	$(call build,$(BUILD),vkmetal_bench)
	"$(BUILD)/bin/vkmetal-bench" --stacks "$(STACKS)" $(BENCH_FLAGS)

install: all ## Install under PREFIX
	cmake --install "$(BUILD)" --prefix "$(PREFIX)"

uninstall: ## Remove what the last install wrote
	$(call build,$(BUILD),uninstall)

deb: all ## Make a Debian package in the build folder
	@scripts/install-packages deb
	cd "$(BUILD)" && cpack -G DEB

clean: ## Delete what was compiled
	if [ -f "$(BUILD)/CMakeCache.txt" ]; then rm -rf "$(BUILD)/coverage"; $(call build,$(BUILD),clean); fi

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "make %-10s %s\n", $$1, $$2 }' Makefile
