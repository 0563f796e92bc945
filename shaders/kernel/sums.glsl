// Summing any number of lights. They are added plainly a run at a time. Each run then goes into a
// total, and what that addition rounds away starts the next run, so no error builds up.

struct Sums {
    VlitSums run, total;
};

// Kahan's compensated sum.
void fold(inout vec3 total, inout vec3 run)
{
    precise vec3 rounded = total + run;
    precise vec3 lost = run - (rounded - total);
    total = rounded;
    run = lost;
}

void end_run(inout Sums sums)
{
    if (HAS_AMBIENT)
        fold(sums.total.ambient, sums.run.ambient);
    fold(sums.total.diffuse, sums.run.diffuse);
    if (model.specular)
        fold(sums.total.specular, sums.run.specular);
}

VlitSums final_sums(Sums sums)
{
    if (variant.culled)
        vlit_add(sums.run, sums.total);
    return sums.run;
}

// ---- Between passes, a uvec4 holds a total, and in ten bits each what it has lost ----

layout(set = 0, binding = VLIT_BINDING_SCRATCH, std430) coherent buffer Scratch
{
    uvec4 scratch[];
};

#if LAVAPIPE
#define scratch_uvec4(offset) texelFetch(texels[VLIT_TEXELS_SCRATCH], int(offset))
#else
#define scratch_uvec4(offset) scratch[offset]
#endif

vec3 carry_unit(vec3 total)
{
    return max(abs(total) * exp2(-31.0), 1e-37);
}

uvec4 pack_carry(vec3 total, vec3 lost)
{
    ivec3 units = ivec3(clamp(round(lost / carry_unit(total)), -511, 511)) & 1023;
    return uvec4(floatBitsToUint(total), units.x | units.y << 10 | units.z << 20);
}

void unpack_carry(uvec4 words, out vec3 total, out vec3 lost)
{
    total = uintBitsToFloat(words.xyz);
    lost = vec3(ivec3(words.www << uvec3(22, 12, 2)) >> 22) * carry_unit(total);
}

bool carries(uint direction)
{
    return variant.carried && (header.flags & direction) != 0;
}

uint carry_offset(uint block, uint member)
{
    return VLIT_SCRATCH_SUMS + (block * header.block_vertices + member) * VLIT_SUMS_SIZE;
}

Sums start_sums(uint offset)
{
    Sums sums = Sums(vlit_no_light(), vlit_no_light());
    if (carries(VLIT_CARRY_IN)) {
        unpack_carry(scratch_uvec4(offset), sums.total.diffuse, sums.run.diffuse);
        if (model.specular)
            unpack_carry(scratch_uvec4(offset + 1), sums.total.specular, sums.run.specular);
        if (HAS_AMBIENT)
            unpack_carry(scratch_uvec4(offset + 2), sums.total.ambient, sums.run.ambient);
    }
    return sums;
}

void carry_sums(Sums sums, uint offset)
{
    scratch[offset] = pack_carry(sums.total.diffuse, sums.run.diffuse);
    if (model.specular)
        scratch[offset + 1] = pack_carry(sums.total.specular, sums.run.specular);
    if (HAS_AMBIENT)
        scratch[offset + 2] = pack_carry(sums.total.ambient, sums.run.ambient);
}
