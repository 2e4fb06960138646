#!/bin/sh
# Fails if the module's exported API would break a program written against the
# release. It needs the release's commit, and so a clone with its history.
set -eu
cd "$(dirname "$0")/.."

release=f4f2515e39e24813168acc5c5e2f75eb6061a6a7
# No other module could use these: the functions took internal types, and the package had only tests.
functions='^- \./heuristics\.(GreedyCover|NTBF|MRCF|BER): changed from func\('
package='^- package .*/benchmarks/targets: removed$'

fail() {
	echo "apidiff: $*" >&2
	exit 1
}

git cat-file -e "$release^{commit}" 2>/dev/null ||
	fail "the released commit $release is not here; in a shallow clone, run: git fetch --unshallow"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/release"
git archive -o "$work/release.tar" "$release"
tar -xf "$work/release.tar" -C "$work/release"

module=$(go list -m)
apidiff=$(go tool -n apidiff) || fail "cannot build the tool"
(cd "$work/release" && "$apidiff" -m -w "$work/old" "$module") || fail "cannot load the release"
"$apidiff" -m -w "$work/new" "$module" || fail "cannot load the working tree"
# apidiff exits with 0 whatever it finds, and lists each internal package that it leaves out.
"$apidiff" -m -incompatible "$work/old" "$work/new" >"$work/changes" 2>"$work/log" ||
	fail "cannot compare the two: $(cat "$work/log")"

if grep -Ev -e "$functions" -e "$package" "$work/changes" >&2; then
	fail "these changes break programs written against the release"
fi
echo "apidiff: programs written against the release still compile"
