# shellcheck shell=bash
# Sourced by the other scripts, which then run from the top of the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

cores=$(getconf _NPROCESSORS_ONLN)
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$cores}
export CTEST_PARALLEL_LEVEL=${CTEST_PARALLEL_LEVEL:-$cores}
export XDG_SESSION_TYPE=x11 # or GLFW 3.4 looks for Wayland, and misses the tests' own X server

# configure [CMAKE OPTION...]: a build folder that exists keeps its generator.
configure() {
    if command -v ninja >/dev/null; then
        export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}
    fi
    cmake -S . -B build "$@"
}

# prepare_tests [GROUP...]: installs what the tests need, and these groups of packages.
prepare_tests() {
    scripts/install-packages build test "$@"
    if [[ ! -d build/node/node_modules/gltf-validator ]]; then
        npm install --prefix build/node --no-audit --no-fund --ignore-scripts \
            gltf-validator@2.0.0-dev.3.10
    fi
}
