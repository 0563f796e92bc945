# shellcheck shell=sh disable=SC2034,SC2154 # the variables are shared with `run`
# What the steps are. Each runs one program through `limited`, and sets $summary.

# list_steps: a line for each, with its share of the time, its log, its name and its command.
list_steps() {
    if [ "$size" = quick ]; then
        echo "14 verify verify-validated check_suite verify-validated --validate --only paths/"
        echo "5 verify verify check_suite verify --only paths/"
        echo "8 bench bench measure --ratios floor --vertices 65536 --rounds 1 --time 0"
    else
        echo "40 verify verify-validated check_suite verify-validated --validate"
        echo "15 verify verify check_suite verify"
        echo "30 bench bench measure --ratios floor,port"
    fi
    grep '^test_' tests | while read -r program share when arguments; do
        case $size:$when:${is_gpu:-} in
        full:gpu:false) printf ' %s' "$program" >>"$work/left-out" ;;
        full:* | quick:quick:*) echo "$share tests $program check_program $program $arguments" ;;
        esac
    done
}

# Lavapipe compiles in half the time if it does not optimise. Other drivers ignore this.
unoptimised=GALLIVM_PERF=nopt

check_suite() {
    json=$work/$1.json
    shift
    set -- bin/vlit verify --device "$device" --json "$json" "$@"
    [ "$size" = full ] || set -- env $unoptimised "$@"
    limited "$@"
    summary=$(sed -n 's/^\([0-9]* passed, [^;]*\);.*/\1/p' "$output")
}

measure() {
    limited bin/vlit bench --device "$device" --json "$work/bench.json" "$@"
    cp "$output" "$work/figures"
    summary=$(grep -c '^|.*[0-9]' "$output" | sed '/^0$/d; s/$/ ratios, below/')
}

# A program whose tests were all filtered out or skipped has checked nothing.
check_program() {
    program=bin/$1
    shift
    limited env $unoptimised "$program" "$@"
    summary="$(grep -c '^\[ *OK \]' "$output") of $(grep -c '^\[ RUN ' "$output") passed"
    case $outcome:$summary in
    "passed:0 of"*) outcome="FAILED: no test ran" ;;
    esac
}
