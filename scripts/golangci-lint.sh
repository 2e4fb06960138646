#!/bin/sh
# Runs the pinned golangci-lint, which is built into the user's cache the first time.
set -eu

version=2.15.0
if ! golangci-lint version 2>/dev/null | grep -qF "version $version "; then
	tools=${XDG_CACHE_HOME:-$HOME/.cache}/relayplan/golangci-lint-$version
	if [ ! -x "$tools/golangci-lint" ]; then
		GOBIN=$tools go install -ldflags '-s -w' "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$version"
	fi
	PATH=$tools:$PATH
fi
exec golangci-lint "$@"
