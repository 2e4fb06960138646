RELAYPLAN := bin/relayplan
FARM := examples/farm.csv --base -34.312,140.605 --sensor-range 90 --relay-range 220 --capacity 24

.PHONY: build run test lint bench setup clean

# Build the command.
build:
	go build -o $(RELAYPLAN) ./cmd/relayplan

# Plan the example farm, with HiGHS if it can be had.
run:
	@scripts/setup.sh highs || echo "HiGHS could not be set up: planning without it, with the heuristics and any other solver found." >&2
	@$(MAKE) --no-print-directory build
	@mkdir -p out
	$(RELAYPLAN) plan $(FARM) --time-limit 10s -o out/farm.json
	$(RELAYPLAN) verify out/farm.json

# Install both solvers and the programs that the tests run, if they are missing.
setup:
	scripts/setup.sh highs lpsolve tools

# Run gofmt, vet and the linters, then the tests, plain and under the race detector.
test: setup lint
	go test ./...
	go test -race ./...

lint:
	scripts/lint.sh

bench: setup
	go test -p 1 -run '^$$' -bench . -benchmem ./...

clean:
	rm -rf bin out
