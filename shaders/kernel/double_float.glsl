// Four numbers, each the sum of two floats, which is about as exact as a double. After Dekker, "A
// floating-point technique for extending the available precision" (1971).
//
// Keep these out of loops that are unrolled: spirv-opt drops `precise` from the copies it makes.

struct Double4 {
    vec4 high, low;
};

#define SWIZZLE(a, order) Double4((a).high.order, (a).low.order)

// `large` must be at least as large as `small`.
Double4 renormalize(vec4 large, vec4 small)
{
    precise vec4 sum = large + small;
    precise vec4 lost = small - (sum - large);
    return Double4(sum, lost);
}

Double4 add(Double4 a, Double4 b)
{
    precise vec4 sum = a.high + b.high, taken = sum - a.high;
    precise vec4 lost = ((a.high - (sum - taken)) + (b.high - taken)) + (a.low + b.low);
    return renormalize(sum, lost);
}

Double4 subtract(Double4 a, Double4 b)
{
    return add(a, Double4(-b.high, -b.low));
}

// Halves of twelve bits multiply exactly.
Double4 multiply(Double4 a, Double4 b)
{
    vec4 a1 = uintBitsToFloat(floatBitsToUint(a.high) & 0xfffff000);
    vec4 b1 = uintBitsToFloat(floatBitsToUint(b.high) & 0xfffff000);
    precise vec4 a2 = a.high - a1, b2 = b.high - b1, product = a.high * b.high;
    precise vec4 lost = (((a1 * b1 - product) + a1 * b2) + a2 * b1) + a2 * b2;
    precise vec4 rest = lost + (a.high * b.low + a.low * b.high);
    return Double4(product, rest);
}
