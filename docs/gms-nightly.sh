#!/bin/sh
# gms-nightly.sh run|finish JOB [FLAG...]
# Each job has a folder of its own, outside the workspace, for its journal and its reports.
set -u
step=$1 job=$2
shift 2
runs=${GMS_RUNS:-$HOME/gms-runs}

# Removes from the GMS what any job has left. A folder stays until that has worked.
clean_up() {
    for folder in "$runs"/*/; do
        [ -d "$folder" ] || continue
        gms-conformance cleanup --profile gms.yaml --out "$folder" && rm -r "$folder"
    done
}

case $step in
run)
    rm -rf reports-*
    clean_up
    [ -f known-failures.yaml ] && set -- --known-failures known-failures.yaml "$@"
    # At the limit the run cleans up and writes its reports. Keep it below the job's time-out.
    exec timeout --preserve-status --kill-after 5m "${GMS_LIMIT:-45m}" \
        gms-conformance run --profile gms.yaml --out "$runs/$job" "$@"
    ;;
finish)
    mkdir -p "reports-$job"
    for name in report.html junit.xml results.json summary.md; do
        [ -f "$runs/$job/$name" ] && cp "$runs/$job/$name" "reports-$job/"
    done
    clean_up
    exit 0
    ;;
*)
    echo "usage: $0 run|finish JOB [FLAG...]" >&2
    exit 2
    ;;
esac
