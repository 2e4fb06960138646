RELAYPLAN := bin/relayplan
FARM := examples/farm.csv --base -34.312,140.605 --sensor-range 90 --relay-range 220 --capacity 24
VENV := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/relayplan/compare
# A folder of the public position files. For compare, also FILE:RANGE[:CAPACITY] words.
DATA ?= examples/farm.csv:90 examples/farm.csv:90:6
LIMIT ?= 60
# For bench-data: a pattern for the part of a name after BenchmarkThirdParty.
BENCH ?=
VERSION ?= $(shell scripts/version.sh)
PREFIX ?= $(HOME)/.local
DIST ?= dist
# For dist: the platforms besides this machine's.
PLATFORMS ?= windows/amd64 darwin/arm64 linux/arm64
# For run: the time limit.
RUN_LIMIT ?= 10s
THIRD_PARTY = RELAYPLAN_TEST_DATA="$$(CDPATH= cd '$(DATA)' && pwd)" go test -tags thirdparty

.PHONY: build install dist run test lint apidiff bench data-folder test-data bench-data compare setup clean

# Build the command.
build:
	go build -o $(RELAYPLAN) ./cmd/relayplan

# Put the command in $(PREFIX)/bin.
install:
	go build -trimpath -ldflags '-X main.version=$(VERSION)' -o '$(DESTDIR)$(PREFIX)/bin/relayplan' ./cmd/relayplan

# Build an archive for each platform, and a .deb, in $(DIST).
dist:
	scripts/dist.sh '$(VERSION)' '$(DIST)' $(PLATFORMS)

# Plan the example farm, with HiGHS if it can be had.
run:
	@scripts/setup.sh highs || echo "HiGHS could not be set up: planning without it, with the heuristics and any other solver found." >&2
	@$(MAKE) --no-print-directory build
	@mkdir -p out
	$(RELAYPLAN) plan $(FARM) --time-limit $(RUN_LIMIT) -o out/farm.json -o out/farm.html
	$(RELAYPLAN) verify out/farm.json

# Install both solvers and the programs that the tests run, if they are missing.
setup:
	scripts/setup.sh tools highs lpsolve

# Run gofmt, vet and the linters, then the tests, plain and under the race detector,
# which would otherwise sleep for a second after each package.
test: setup lint
	go test -vet=off ./...
	GORACE=atexit_sleep_ms=0 go test -vet=off -race ./...

lint:
	scripts/lint.sh

# Fail if the exported API breaks programs written against the release.
apidiff:
	scripts/apidiff.sh

bench: setup
	go test -p 1 -run '^$$' -bench . -benchmem ./...

# Run the tests, or the benchmarks, that read third-party files from the folder $(DATA).
test-data: data-folder setup
	$(THIRD_PARTY) -count 1 -run '^TestThirdParty' ./...

bench-data: data-folder setup
	$(THIRD_PARTY) -p 1 -timeout 0 -run '^$$' -bench '^BenchmarkThirdParty$(BENCH)' -benchtime 1x ./...

data-folder:
	@test -d '$(DATA)' || { echo "DATA must name the folder of third-party files, as in: make $(MAKECMDGOALS) DATA=FOLDER" >&2; exit 2; }

# Time the first phase against HiGHS, SCIP, CP-SAT and spopt. Needs Python 3.11 or later.
compare: build $(VENV)/installed
	scripts/setup.sh highs
	$(VENV)/bin/python benchmarks/compare/compare.py --relayplan $(RELAYPLAN) --time-limit $(LIMIT) $(DATA)

$(VENV)/installed: benchmarks/compare/requirements.txt
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check -r $<
	touch $@

clean:
	rm -rf bin dist out
