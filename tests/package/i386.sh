# shellcheck shell=bash
# Sourced. Lets 32-bit programs find lavapipe, the validation layer, cmocka and Wine, which are
# unpacked in $i386. Installing them would upgrade a good part of the system to match.
i386=$(scripts/unpack-packages i386 wine32 mesa-vulkan-drivers vulkan-validationlayers \
    libcmocka-dev libvulkan1)
export LD_LIBRARY_PATH=$i386/usr/lib/i386-linux-gnu:$i386/lib/i386-linux-gnu
export VK_ICD_FILENAMES=$PWD/build/lavapipe-i386.json
mkdir -p build
sed "s|\"/usr/|\"$i386/usr/|" "$i386"/usr/share/vulkan/icd.d/lvp_icd*.json >"$VK_ICD_FILENAMES"
