// Lavapipe pays for each fetch and each store, however wide. So vertices are read as texels, 16
// bytes at a time if they are interleaved, and two packed colours side by side are stored as one.

// The compiler merges the fetches for the words of one texel.
uint vertex_word(uvec2 position, uint word)
{
    uint texel = position.x / 16 - tuning.word_0 / 4 + word / 4;
    return texelFetch(texels[VLIT_TEXELS_VERTICES], int(texel))[word % 4];
}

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
