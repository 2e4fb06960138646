#!/bin/sh
# Usage: scripts/setup.sh [highs] [lpsolve]
# Installs the named solvers and the C compiler that loading them takes.
# Whatever is already there is left alone.
set -eu
cd "$(dirname "$0")/.."

# debian_install installs Debian packages, through sudo unless run as root.
debian_install() {
	if ! command -v apt-get >/dev/null; then
		echo "setup: install your system's equivalent of these Debian packages: $*" >&2
		return 1
	fi
	echo "setup: installing $*" >&2
	sudo=
	[ "$(id -u)" -eq 0 ] || sudo=sudo
	# A source that cannot be reached need not be the one that has the packages.
	$sudo apt-get update -qq || true
	$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

# loads succeeds if the command can plan with the named solver.
loads() {
	bin/relayplan plan examples/batteries.json --method ber --solver "$1" >/dev/null 2>&1
}

if ! echo '#include <dlfcn.h>' | "$(go env CC)" -E - >/dev/null 2>&1; then
	debian_install gcc libc6-dev
fi
CGO_ENABLED=1 go build -o bin/relayplan ./cmd/relayplan

for solver in "$@"; do
	if loads "$solver"; then
		continue
	fi
	case $solver in
	highs)
		python3 -m pip --version >/dev/null 2>&1 || debian_install python3-pip
		bin/relayplan solver install highs
		;;
	lpsolve)
		debian_install lp-solve
		;;
	*)
		echo "setup: unknown solver $solver" >&2
		exit 2
		;;
	esac
done
