#!/bin/sh
# Runs gofmt, go vet and golangci-lint. The pinned linter is built into the
# user's cache the first time, unless that version is already on the PATH.
set -eu
cd "$(dirname "$0")/.."

version=2.15.0

unformatted=$(gofmt -l .)
if [ -n "$unformatted" ]; then
	printf 'gofmt would change:\n%s\n' "$unformatted" >&2
	exit 1
fi

go vet ./...

if ! golangci-lint version 2>/dev/null | grep -qF "version $version "; then
	tools=${XDG_CACHE_HOME:-$HOME/.cache}/relayplan/golangci-lint-$version
	if [ ! -x "$tools/golangci-lint" ]; then
		GOBIN=$tools go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$version"
	fi
	PATH=$tools:$PATH
fi
golangci-lint run --allow-parallel-runners ./...
