# shellcheck shell=sh disable=SC2034,SC2154 # the variables are shared with `run`
# Writes report.md. It is rewritten before each step, in case that one takes the machine down.

steps=0 failures=0 name=device
: >"$work/rows"
: >"$work/failures"

# Indented, so that nothing that a program printed can be read as Markdown.
quote() { tr -d '\000-\010\013-\037' | cut -c 1-400 | sed 's/^/    /'; }

# report_step LOG: notes the step that has just ended.
report_step() {
    steps=$((steps + 1))
    echo "| \`$name\` | $outcome | $took | $summary |" >>"$work/rows"
    for file in verify.json verify-validated.json bench.json; do
        [ ! -f "$work/$file" ] || mv -- "$work/$file" "$results/$file"
    done
    [ "$outcome" != passed ] || return 0
    failures=$((failures + 1))
    [ "${outcome#NOT RUN}" = "$outcome" ] || return 0
    grep -a -v -E '^(PASS |\[ RUN |\[ *OK \]|\[=+\]|\[  PASSED|$)' "$output" >"$work/complaints"
    {
        printf '\n### %s: %s\n\n' "$name" "$outcome"
        { cat "$work/command" && head -n 12 "$work/complaints"; } | quote
        printf '\nIts last lines, from %s.log:\n\n' "$1"
        { tail -n 3 "$output" | grep -a . || echo "(none)"; } | quote
    } >>"$work/failures"
}

# decide STATE
decide() {
    case $1:$failures in
    running:*) verdict="INCOMPLETE: the run ended, or is still going, in the step $name." ;;
    interrupted:*) verdict="INCOMPLETE: the run was interrupted in the step $name." ;;
    complete:0) verdict="PASSED: all $steps steps passed." ;;
    complete:*) verdict="FAILED: $failures of $steps steps did not pass." ;;
    esac
    if [ -z "$device_name" ]; then
        verdict="$verdict No Vulkan device could be opened."
    elif [ "$is_gpu" != true ]; then
        verdict="$verdict This is a software driver, not a GPU: its times say nothing about one."
    fi
}

# first_value FILE PREFIX
first_value() {
    sed -n "s/^$2//p" "$1" 2>/dev/null | head -n 1 | tr -d '"' | grep . || echo unknown
}

describe_machine() {
    {
        printf 'device      %s\n' "${device_name:-none}"
        printf 'driver      %s\n' "${device_driver:-none}${found_by:+, through $found_by}"
        printf 'processor   %s, %s cores\n' "$(first_value /proc/cpuinfo 'model name[^:]*: ')" "$(nproc)"
        printf 'system      %s, %s\n' "$(first_value /etc/os-release PRETTY_NAME=)" "$(uname -sr)"
        printf 'program     %s\n' "$(cat version)"
        printf 'validation  %s\n' "$(first_value layer/validation.json ' *"api_version": ' | tr -d ,)"
        printf 'supplied   %s\n' "${supplied:- no library that the machine lacked}"
        printf 'run         %s, %s s of %s\n' "$size" $(($(date +%s) - started)) "$seconds"
    } | quote
    [ "${is_gpu:-}" != true ] || return 0
    for node in /dev/nvidiactl /dev/dri/renderD*; do
        [ -e "$node" ] || continue
        printf '\nThis machine has %s, but no GPU was used. See devices.log.\n' "$node"
        break
    done
}

# write_report STATE
write_report() {
    decide "$1"
    {
        printf '# vlit on a Vulkan device\n\n**%s**\n\n' "$verdict"
        describe_machine
        printf '\n## Steps\n\n| step | outcome | seconds | checks |\n| --- | --- | ---: | --- |\n'
        cat "$work/rows"
        if [ -s "$work/left-out" ]; then
            printf '\nLeft out on a software driver, for time:%s\n' "$(cat "$work/left-out")"
        fi
        if [ -s "$work/failures" ]; then
            printf '\n## Failures\n'
            cat "$work/failures"
        fi
        if [ -s "$work/figures" ]; then
            printf '\n## Benchmarks\n\n'
            [ "$size" = full ] || printf 'A quick run is too small for these figures to mean much.\n\n'
            grep '^|' "$work/figures" && echo
            grep -a -v -e '^|' -e '^groups of ratios' "$work/figures" | head -n 150 | quote
        fi
    } >"$results/report.md"
}
