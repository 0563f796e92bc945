# shellcheck shell=sh disable=SC2034,SC2154 # the variables are shared with `run`
# Finds the machine's libraries, its driver and the device.

device_name='' device_driver='' supplied='' found_by=''

# The dynamic linker is asked about a program that needs only the C library.
machine_has() {
    ! env LD_PRELOAD="$1" true 2>&1 | grep -q .
}

set_environment() {
    # shellcheck disable=SC3045 # dash and BusyBox have it
    ulimit -c 0
    libraries=lib
    for folder in spare/*; do
        if ! machine_has "${folder#spare/}"; then
            libraries=$libraries:$folder
            supplied="$supplied ${folder#spare/}"
        fi
    done
    export LD_LIBRARY_PATH="$libraries${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
    export VK_LAYER_PATH=layer VLIT_TEST_VULKAN="$device"
    # The drivers' shader caches serve later steps, and go when the run ends.
    export XDG_CACHE_HOME="$work" XDG_RUNTIME_DIR="${XDG_RUNTIME_DIR:-$work}"
    # Each of these would change what a step checks or times.
    unset VK_INSTANCE_LAYERS VK_LOADER_LAYERS_ENABLE VK_LAYER_SETTINGS_PATH VK_LAYER_DISABLES \
        VK_LAYER_ENABLES VLIT_DEVICE VLIT_VALIDATE VLIT_TEST_DEVICE VLIT_TEST_LONG GALLIVM_PERF \
        CMOCKA_MESSAGE_OUTPUT
}

# ask_vlit NAME=VALUE... bin/vlit WORD...: a driver may take seconds to wake its GPU.
ask_vlit() {
    limit=$(($(seconds_left) / 3))
    [ $limit -gt 0 ] || limit=1
    limited env "$@"
    keep_output devices
}

lists_gpu() {
    ask_vlit "$@" bin/vlit devices
    grep -q '^  *GPU, Vulkan' "$output"
}

# A container is often given NVIDIA's libraries without the files that lead the loader to them, or
# with both under /usr/local/nvidia. The environment stays as it is unless a GPU then appears.
try_nvidia() {
    set -- VK_DRIVER_FILES="$1" VK_ICD_FILENAMES="$1" __EGL_VENDOR_LIBRARY_FILENAMES="$2" \
        LD_LIBRARY_PATH="$LD_LIBRARY_PATH:/usr/local/nvidia/lib64"
    lists_gpu "$@" || return
    # shellcheck disable=SC2163 # they are assignments
    export "$@"
    found_by=$VK_DRIVER_FILES
}

find_driver() {
    lists_gpu && return
    [ "$outcome" = passed ] || [ "$outcome" = "FAILED with status 3" ] || return
    if [ -z "${VK_DRIVER_FILES:-}${VK_ICD_FILENAMES:-}" ]; then
        share=/usr/local/nvidia/share
        [ -f $share/vulkan/icd.d/nvidia_icd.json ] &&
            try_nvidia $share/vulkan/icd.d/nvidia_icd.json $share/glvnd/egl_vendor.d/10_nvidia.json &&
            return
        try_nvidia nvidia/vulkan.json nvidia/egl.json && return
    fi
    ask_vlit VK_LOADER_DEBUG=error,warn bin/vlit devices # for the log: why no GPU's driver loads
}

# json_value KEY: of the device in a report of verify's.
json_value() {
    sed -n "/^  \"device\": {/,/^  }/s/^    \"$1\": \"\{0,1\}\(.*[^\",]\)\"\{0,1\},\{0,1\}$/\1/p" \
        "$work/device"
}

# The case without vertices opens the device that later steps will, and compiles nothing. If that
# crashes or hangs they are tried all the same; only when there is no device are they left out.
find_device() {
    find_driver
    ask_vlit bin/vlit verify --device "$device" --only counts/0 --json "$work/device"
    name=device summary=''
    if [ -f "$work/device" ]; then
        device_name=$(json_value name)
        device_driver="$(json_value driver), Vulkan $(json_value vulkan)"
        is_gpu=$(json_value gpu)
    fi
    report_step devices
    [ -n "$device_name" ] || [ "$outcome" != "FAILED with status 3" ]
}
