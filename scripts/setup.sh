#!/bin/sh
# Usage: scripts/setup.sh [highs] [lpsolve] [tools]
# Installs the named solvers and the C compiler that loading them takes. The
# tools are the programs that the tests run on exported models, studies and maps,
# with git, make and pip. Whatever is already there is left alone.
set -eu
cd "$(dirname "$0")/.."

updated=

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
	[ -n "$updated" ] || $sudo apt-get update -qq || true
	updated=yes
	$sudo env DEBIAN_FRONTEND=noninteractive apt-get -o Acquire::Retries=3 install -y -qq --no-install-recommends "$@"
}

# loads succeeds if the command can plan with the named solver.
loads() {
	bin/relayplan plan examples/batteries.json --method ber --solver "$1" >/dev/null 2>&1
}

has_pip() {
	python3 -m pip --version >/dev/null 2>&1
}

install_highs() {
	has_pip || debian_install python3-pip
	bin/relayplan solver install highs
}

# The compiler and the tools come in one call of apt-get. Chromium brings a font.
missing=
echo '#include <dlfcn.h>' | "$(go env CC)" -E - >/dev/null 2>&1 || missing=" gcc libc6-dev"
case " $* " in
*" tools "*)
	for pair in cbc:coinor-cbc glpsol:glpk-utils lp_solve:lp-solve parallel:parallel \
		ogrinfo:gdal-bin dot:graphviz chromium:chromium git:git make:make; do
		command -v "${pair%:*}" >/dev/null || missing="$missing ${pair#*:}"
	done
	has_pip || missing="$missing python3-pip"
	;;
esac
# shellcheck disable=SC2086 # one word a package
[ -z "$missing" ] || debian_install $missing

CGO_ENABLED=1 go build -o bin/relayplan ./cmd/relayplan

for solver in "$@"; do
	if [ "$solver" != tools ] && loads "$solver"; then
		continue
	fi
	case $solver in
	highs)
		install_highs
		;;
	tools)
		# A system's HiGHS may be the library alone.
		command -v highs >/dev/null || install_highs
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
