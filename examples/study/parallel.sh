#!/bin/sh
# Runs a study in shards under GNU parallel, one shard a core, and merges them.
# Run it again to resume.
#
#   sh parallel.sh DIR SHARDS BENCH-ARGUMENTS...
set -eu
usage="usage: parallel.sh DIR SHARDS BENCH-ARGUMENTS..."
dir=${1:?$usage}
shards=${2:?$usage}
shift 2

seq -f "%.0f/$shards" "$shards" |
	parallel --quote --line-buffer -I '<shard>' relayplan bench "$@" -o "$dir" --jobs 1 --shard '<shard>'
relayplan bench merge "$dir"
