# shellcheck shell=sh disable=SC2034,SC2154 # the variables are shared with `run`
# Runs steps in turn, within the time, whatever becomes of each.

output=$work/output
step_process=''

seconds_left() { echo $((started + seconds - $(date +%s))); }

# `timeout` leads a process group, which also holds whatever the step has started.
stop_step() {
    [ -z "$step_process" ] || kill -s KILL -- "-$step_process" 2>/dev/null
    step_process=''
}

# limited COMMAND...: runs it for at most $limit seconds, into $output, and sets $outcome and $took.
# The signal ends `timeout` too, so nothing waits for a process that is stuck in the driver. And the
# file is a new one, which such a process cannot write to later.
limited() {
    rm -f "$output"
    printf '$ %s\n' "$*" | sed 's/ --json .*\.json//' >"$work/command"
    took=$(date +%s)
    timeout -s KILL "$limit" "$@" </dev/null >"$output" 2>&1 &
    step_process=$!
    wait $step_process 2>/dev/null
    status=$?
    stop_step
    took=$(($(date +%s) - took))
    if [ $status = 0 ]; then
        outcome=passed
    elif { [ $status = 124 ] || [ $status = 137 ]; } && [ $took -ge "$limit" ]; then
        outcome="TIMED OUT after $limit s"
    elif [ $status -gt 128 ] && [ $status -lt 160 ]; then
        outcome="CRASHED with SIG$(kill -l $status)"
    else
        outcome="FAILED with status $status"
    fi
}

# keep_output LOG: a flood of messages loses its middle.
keep_output() {
    {
        cat "$work/command"
        head -c 500000 "$output"
        if [ "$(wc -c <"$output")" -gt 1000000 ]; then printf '\n[...]\n'; fi
        tail -c +500001 "$output" | tail -c 500000
        printf '%s\n\n' "$outcome"
    } >>"$results/$1.log"
}

# run_steps LIST: the shares divide the time that is left. A step may take as much as if its share
# were three times as large, so one that is slow can finish and one that hangs leaves time over.
run_steps() {
    later=0
    while read -r share _; do later=$((later + share)); done <"$1"
    while read -r share log name command; do
        later=$((later - share))
        limit=$(($(seconds_left) * 3 * share / (3 * share + later)))
        outcome="NOT RUN: no time was left" took=0 summary=''
        write_report running
        printf '%-24s' "$name"
        if [ "$(seconds_left)" -gt 0 ]; then
            [ $limit -gt 0 ] || limit=1
            set -f
            $command
            set +f
            keep_output "$log"
        fi
        printf '%s\n' "$outcome"
        report_step "$log"
    done <"$1"
}
