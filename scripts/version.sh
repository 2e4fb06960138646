#!/bin/sh
# Prints the version of the checkout: 1.2.0 at the tag v1.2.0, or else the last
# tag (0.0.0 if none) with the number of commits since and the commit, as in
# 1.2.0+14.gabc1234. Uncommitted changes add .dirty.
set -eu
cd "$(dirname "$0")/.."

if [ ! -e .git ]; then
	echo 0.0.0+unknown
	exit
fi
if tag=$(git describe --tags --abbrev=0 --match 'v[0-9]*' 2>/dev/null); then
	since=$(git rev-list --count "$tag..HEAD")
else
	tag=v0.0.0 since=$(git rev-list --count HEAD)
fi
dirty=
git diff --quiet HEAD || dirty=.dirty
if [ "$since$dirty" = 0 ]; then
	echo "${tag#v}"
else
	echo "${tag#v}+$since.g$(git rev-parse --short HEAD)$dirty"
fi
