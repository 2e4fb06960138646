#!/bin/sh
# Submits a study as a Slurm job array, one shard a task, and a job that merges
# the shards when the array has ended. Submit it again to resume.
#
#   sh slurm.sh DIR SHARDS BENCH-ARGUMENTS...
#
# Every node must see DIR, the cases and relayplan. SBATCH_PARTITION,
# SBATCH_TIMELIMIT and the like apply as usual; THREADS sets the cores of a run.
set -eu
usage="usage: slurm.sh DIR SHARDS BENCH-ARGUMENTS..."
dir=${1:?$usage}
shards=${2:?$usage}
shift 2
mkdir -p "$dir/logs"

array=$(sbatch --parsable --job-name=relayplan-bench --array="1-$shards" --cpus-per-task="${THREADS:-1}" \
	--output="$dir/logs/shard-%a.log" --open-mode=append /dev/stdin "$@" -o "$dir" <<'JOB'
#!/bin/sh
exec relayplan bench "$@" --jobs 1 --threads "$SLURM_CPUS_PER_TASK" \
	--shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
JOB
)

sbatch --job-name=relayplan-merge --dependency="afterany:${array%%;*}" \
	--output="$dir/logs/merge.log" /dev/stdin "$dir" <<'JOB'
#!/bin/sh
exec relayplan bench merge "$1"
JOB
