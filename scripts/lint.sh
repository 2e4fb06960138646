#!/bin/sh
# Runs gofmt, go vet and golangci-lint, then ruff and mypy on the Python. The
# pinned linters are put in the user's cache the first time.
set -eu
cd "$(dirname "$0")/.."

ruff=0.17.8
mypy=2.5.0
cache=${XDG_CACHE_HOME:-$HOME/.cache}/relayplan

unformatted=$(gofmt -l .)
if [ -n "$unformatted" ]; then
	printf 'gofmt would change:\n%s\n' "$unformatted" >&2
	exit 1
fi

go vet ./...

scripts/golangci-lint.sh run --allow-parallel-runners ./...

# pip's --target needs no venv module, which Debian packs apart.
python=$cache/ruff-$ruff-mypy-$mypy-$(python3 -c 'import sys; print(sys.implementation.cache_tag)')
if [ ! -f "$python/installed" ]; then
	python3 -m pip install --quiet --disable-pip-version-check --upgrade --target "$python" "ruff==$ruff" "mypy==$mypy"
	touch "$python/installed"
fi
settings=$PWD/benchmarks/compare/pyproject.toml
for folder in benchmarks/compare examples/method; do
	(
		cd "$folder"
		"$python/bin/ruff" format --config "$settings" --no-cache --diff .
		"$python/bin/ruff" check --config "$settings" --no-cache .
		PYTHONPATH=$python python3 -m mypy --config-file "$settings" --cache-dir "$python/cache" .
	)
done
