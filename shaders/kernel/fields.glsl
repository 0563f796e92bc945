// Reaching attributes and outputs at any offset and stride, by descriptor or by device address.

layout(set = 0, binding = VLIT_BINDING_INPUTS, std430) readonly buffer Input
{
    uint words[];
}
inputs[INPUT_BINDINGS];

layout(set = 0, binding = VLIT_BINDING_OUTPUTS, std430) writeonly buffer Output
{
    uint words[];
}
outputs[OUTPUT_BINDINGS];

// Where a vertex's element of a field lies: a device address, or in x the bytes into its binding.
uvec2 locate(Range range, uint field, uint index)
{
    return add_bytes(range.starts[field], index * header.strides[field]);
}

// These are macros, since indexing descriptors by a variable would need a feature.
#define BOUND(array, count, field, at, word)                                                       \
    array[field < count ? field : count - 1].words[at.x / 4 + word]
#define BOUND_INPUT(field, at, word) BOUND(inputs, INPUT_BINDINGS, field, at, word)
#define BOUND_OUTPUT(field, at, word) BOUND(outputs, OUTPUT_BINDINGS, field, at, word)

#if ADDRESSES
#define INPUT_WORD(field, at, word, needed)                                                        \
    (!variant.inputs_by_address ? BOUND_INPUT(field, at, word)                                     \
     : needed                   ? WordPointer(at).words[word]                                      \
                                : 0)
#define STORE_WORD(field, at, word, value)                                                         \
    if (variant.outputs_by_address)                                                                \
        WordPointer(at).words[word] = value;                                                       \
    else                                                                                           \
        BOUND_OUTPUT(field, at, word) = value
#else
#define INPUT_WORD(field, at, word, needed) BOUND_INPUT(field, at, word)
#define STORE_WORD(field, at, word, value) BOUND_OUTPUT(field, at, word) = value
#endif

// `at` holds the location of each of the vertex's inputs, or of its outputs. Words that are not
// `needed` may come back as anything.
#define ATTRIBUTE_WORD(field, at, word, needed) INPUT_WORD(field, at[field], word, needed)
#define ATTRIBUTE(field, format, at, needed)                                                       \
    uvec4(word_count(format) > 0 ? ATTRIBUTE_WORD(field, at, 0, needed) : 0,                       \
          word_count(format) > 1 ? ATTRIBUTE_WORD(field, at, 1, needed) : 0,                       \
          word_count(format) > 2 ? ATTRIBUTE_WORD(field, at, 2, needed) : 0,                       \
          word_count(format) > 3 ? ATTRIBUTE_WORD(field, at, 3, needed) : 0)

#define STORE(field, format, at, words)                                                            \
    UNROLL (word, 4) {                                                                             \
        if (word < word_count(format)) {                                                           \
            STORE_WORD(field, at[field], word, words[word]);                                       \
        }                                                                                          \
    }
