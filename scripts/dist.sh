#!/bin/sh
# Usage: scripts/dist.sh VERSION FOLDER [OS/ARCH]...
# Builds an archive for this machine and for each other platform named, a .deb where
# dpkg-deb is found, and their checksums. All hold the same tree: bin/ and share/.
# CROSS_GCFLAGS are compiler flags for the other platforms.
set -eu
umask 022
version=$1
case $version in
'' | [!0-9]* | *[!0-9A-Za-z.+~-]*)
	echo "dist: the version must be like 1.2.0, not '$version'" >&2
	exit 2
	;;
esac
mkdir -p "$2"
out=$(cd "$2" && pwd)
shift 2
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
host=$(go env GOHOSTOS)/$(go env GOHOSTARCH)
files=

# notices prints the licences of Go and of every module in the command.
notices() {
	{
		echo "Go $(go env GOROOT)"
		go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/relayplan | sort -u
	} | while read -r module dir; do
		find "$dir/" -maxdepth 2 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -iname 'ftl.txt' \) ! -name '*.go' |
			sort | while read -r file; do
			printf '\n==== %s: %s\n\n' "$module" "${file#"$dir"/}"
			cat "$file"
		done
	done
}

# cross_compiler prints the C compiler for another platform, if it is installed.
cross_compiler() {
	case $1 in
	windows/amd64) command -v x86_64-w64-mingw32-gcc ;;
	linux/arm64) command -v aarch64-linux-gnu-gcc ;;
	linux/amd64) command -v x86_64-linux-gnu-gcc ;;
	*) false ;;
	esac
}

tree_of() { echo "$work/relayplan-$version-${1%/*}-${1#*/}"; }

# build OS/ARCH writes the command and its notices. Without cgo it can load no solver.
build() (
	tree=$(tree_of "$1")
	gcflags=${CROSS_GCFLAGS:-}
	export GOOS="${1%/*}" GOARCH="${1#*/}" CGO_ENABLED=1
	if [ "$1" = "$host" ]; then
		gcflags=
	elif compiler=$(cross_compiler "$1"); then
		export CC="$compiler"
	else
		CGO_ENABLED=0
		echo "dist: there is no C compiler for $1, so that build will load no solver" >&2
	fi
	go build -trimpath ${gcflags:+"-gcflags=all=$gcflags"} -ldflags "-s -w -X main.version=$version" \
		-o "$tree/bin/relayplan$(go env GOEXE)" ./cmd/relayplan
	mkdir -p "$tree/share/doc/relayplan"
	notices >"$tree/share/doc/relayplan/THIRD-PARTY"
)

# completion SHELL PATH writes a script that is the same on every platform.
completion() {
	mkdir -p "$(dirname "$tree/share/$2")"
	"$(tree_of "$host")/bin/relayplan" completion "$1" >"$tree/share/$2"
}

# pack OS/ARCH completes the tree and archives it.
pack() {
	tree=$(tree_of "$1")
	name=${tree##*/}
	doc=$tree/share/doc/relayplan
	mkdir -p "$doc/schemas"
	cp -R README.md LICENSE docs examples "$doc"
	cp schemas/*.json "$doc/schemas"
	completion bash bash-completion/completions/relayplan
	completion zsh zsh/vendor-completions/_relayplan
	completion fish fish/vendor_completions.d/relayplan.fish
	chmod -R u+w,go+rX,go-w "$tree"
	if [ "${1%/*}" = windows ] && command -v python3 >/dev/null; then
		(cd "$work" && python3 -m zipfile -c "$name.zip" "$name")
		files="$files $name.zip"
	else
		tar -C "$work" --owner=0 --group=0 --numeric-owner -czf "$work/$name.tar.gz" "$name"
		files="$files $name.tar.gz"
	fi
}

build "$host"
for platform in "$@"; do
	if [ "$platform" != "$host" ]; then
		build "$platform"
		pack "$platform"
	fi
done
# This comes last, as the .deb is made of its tree.
pack "$host"

if command -v dpkg-deb >/dev/null; then
	# To dpkg, 1.2.0~rc1 comes before 1.2.0.
	debian_version=$(echo "$version" | tr - '~')
	architecture=$(dpkg --print-architecture)
	libc=$(objdump -T "$tree/bin/relayplan" | sed -n 's/.*GLIBC_\([0-9.]*\).*/\1/p' | sort -V | tail -n 1)
	cp LICENSE "$doc/copyright"
	mkdir -p "$work/deb/DEBIAN"
	mv "$tree" "$work/deb/usr"
	(cd "$work/deb" && find usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)
	cat >"$work/deb/DEBIAN/control" <<-CONTROL
		Package: relayplan
		Version: $debian_version
		Architecture: $architecture
		Maintainer: ${MAINTAINER:-The relayplan authors <relayplan@example.invalid>}
		Installed-Size: $(du -sk "$work/deb/usr" | cut -f 1)
		Depends: libc6 (>= $libc)
		Recommends: lp-solve
		Suggests: python3-pip, graphviz
		Section: science
		Priority: optional
		Description: relay placement for wireless sensor networks
		 Places the fewest relays that carry every sensor's data to a base station,
		 and proves how far from optimal the answer can be.
	CONTROL
	deb=relayplan_${debian_version}_$architecture.deb
	dpkg-deb --root-owner-group -Zgzip --build "$work/deb" "$work/$deb" >/dev/null
	files="$files $deb"
else
	echo "dist: there is no dpkg-deb, so no .deb was built" >&2
fi

cd "$work"
# shellcheck disable=SC2086 # one word a file
sha256sum $files >SHA256SUMS
for file in $files SHA256SUMS; do
	mv "$file" "$out"
	echo "$out/$file"
done
