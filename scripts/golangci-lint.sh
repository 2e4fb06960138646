#!/bin/sh
# Runs the pinned golangci-lint, which is put in the user's cache the first time. That is
# conda-forge's build if micromamba is installed, since compiling it takes minutes.
set -eu

version=2.12.2
if ! golangci-lint version 2>/dev/null | grep -qF "version $version "; then
	tools=${XDG_CACHE_HOME:-$HOME/.cache}/relayplan/golangci-lint-$version
	if [ ! -x "$tools/bin/golangci-lint" ] && command -v micromamba >/dev/null; then
		micromamba create --quiet --yes --prefix "$tools" --override-channels --channel conda-forge --no-deps \
			"golangci-lint=$version" >&2 || true
	fi
	if [ ! -x "$tools/bin/golangci-lint" ]; then
		GOBIN=$tools/bin go install -ldflags '-s -w' "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$version"
	fi
	PATH=$tools/bin:$PATH
fi
exec golangci-lint "$@"
