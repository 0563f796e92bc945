// Lavapipe pays for each fetch and each store, however wide. So interleaved vertices are read 16
// bytes at a time as texels, or 8 by address, and two packed colours side by side are stored as
// one.

// `position` is where the vertex's position lies. The compiler merges the fetches for the words of
// one texel, or of one pair.
uint word_of_texel(uvec2 position, uint word)
{
    uint texel = position.x / 16 - tuning.word_0 / 4 + word / 4;
    return texelFetch(texels[VLIT_TEXELS_VERTICES], int(texel))[word % 4];
}

#if ADDRESSES
// An address is the one type of 64 bits that needs no further feature. This one is never followed.
layout(buffer_reference, std430, buffer_reference_align = 8) readonly buffer WidePointer
{
    WordPointer bits;
};

uint word_of_pair(uvec2 position, uint word)
{
    uint before = 4 * tuning.word_0; // the position need not come first
    uvec2 vertex = uvec2(position.x - before, position.y - uint(position.x < before));
    return uvec2(WidePointer(add_bytes(vertex, word / 2 * 8)).bits)[word % 2];
}
#define vertex_word(position, word)                                                                \
    (variant.inputs_by_address ? word_of_pair(position, word) : word_of_texel(position, word))
#else
#define vertex_word word_of_texel
#endif

#undef BOUND_INPUT
#define BOUND_INPUT(field, at, word)                                                               \
    (tuning.fetch == VLIT_FETCH_STORAGE ? BOUND(inputs, INPUT_BINDINGS, field, at, word)           \
                                        : texelFetch(texels[field], int(at.x / 4 + word)).x)
#undef ATTRIBUTE_WORD
#define ATTRIBUTE_WORD(field, at, word, needed)                                                    \
    (tuning.fetch == VLIT_FETCH_VERTICES ? vertex_word(at[0], tuning.word_##field + word)          \
                                         : INPUT_WORD(field, at[field], word, needed))

layout(set = 0, binding = VLIT_BINDING_PAIRS, std430) writeonly buffer Pairs
{
    uvec2 pairs[];
};

#if ADDRESSES
layout(buffer_reference, std430, buffer_reference_align = 4) buffer PairPointer
{
    uvec2 pair;
};
#endif

void store_pair(uvec2 at, uvec2 pair)
{
#if ADDRESSES
    if (variant.outputs_by_address)
        PairPointer(at).pair = pair;
    else
#endif
        pairs[at.x / 8] = pair;
}
