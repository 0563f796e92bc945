# shellcheck shell=sh disable=SC2034,SC2154 # the variables are shared with `run`
# What the steps are. Each runs one program through `limited`, and sets $summary.

# list_steps: a line for each, with its share of the time, its log, its name and its command.
list_steps() {
    if [ "$size" = quick ]; then
        echo "10 verify verify-validated check_suite verify-validated --validate --only paths/"
        echo "5 verify verify check_suite verify --only paths/"
        echo "8 bench bench measure --vertices 65536 --rounds 1 --time 0"
    else
        echo "30 verify verify-validated check_suite verify-validated --validate"
        echo "15 verify verify check_suite verify"
        echo "30 bench bench measure"
    fi
    grep '^test_' tests | while read -r program share when arguments; do
        if [ "$size" = full ] || [ "$when" = quick ]; then
            echo "$share tests $program check_program $program $arguments"
        fi
    done
}

check_suite() {
    json=$work/$1.json
    shift
    limited bin/vlit verify --device "$device" --json "$json" "$@"
    summary=$(sed -n 's/^\([0-9]* passed, [^;]*\);.*/\1/p' "$output")
}

measure() {
    limited bin/vlit bench --device "$device" --json "$work/bench.json" --ratios floor "$@"
    cp "$output" "$work/figures"
    summary=$(grep -c '^|.*[0-9]' "$output" | sed '/^0$/d; s/$/ ratios, below/')
}

# A program whose tests were all filtered out or skipped has checked nothing.
check_program() {
    program=bin/$1
    shift
    # Lavapipe compiles in half the time if it does not optimise, as it has for the other steps.
    limited env GALLIVM_PERF=nopt "$program" "$@"
    summary="$(grep -c '^\[ *OK \]' "$output") of $(grep -c '^\[ RUN ' "$output") passed"
    case $outcome:$summary in
    "passed:0 of"*) outcome="FAILED: no test ran" ;;
    esac
}
