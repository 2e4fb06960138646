#!/bin/sh
# Usage: scripts/dist.sh VERSION FOLDER
# Builds an archive for this machine, a .deb where dpkg-deb is found, and their
# checksums. Both hold the same tree: bin/ and share/.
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
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
name=relayplan-$version-$(go env GOOS)-$(go env GOARCH)
tree=$work/$name
doc=$tree/share/doc/relayplan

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

completion() {
	mkdir -p "$(dirname "$tree/share/$2")"
	"$tree/bin/relayplan" completion "$1" >"$tree/share/$2"
}

# Without cgo no solver could be loaded.
CGO_ENABLED=1 go build -trimpath -ldflags "-s -w -X main.version=$version" -o "$tree/bin/relayplan" ./cmd/relayplan
mkdir -p "$doc/schemas"
cp -R README.md LICENSE docs examples "$doc"
cp schemas/*.json "$doc/schemas"
notices >"$doc/THIRD-PARTY"
completion bash bash-completion/completions/relayplan
completion zsh zsh/vendor-completions/_relayplan
completion fish fish/vendor_completions.d/relayplan.fish
chmod -R u+w,go+rX,go-w "$tree"
tar -C "$work" --owner=0 --group=0 --numeric-owner -czf "$work/$name.tar.gz" "$name"
files=$name.tar.gz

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
