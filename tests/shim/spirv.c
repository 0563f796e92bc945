/* Reading and rewriting shaders. */
#include "shim/internal.h"
#include "support/scene.h"

#include <stdlib.h>
#include <string.h>

/* From the SPIR-V specification. */
enum {
    HEADER_BOUND = 3,
    HEADER_WORDS = 5,
    OP_EXECUTION_MODE = 16,
    OP_CAPABILITY = 17,
    OP_TYPE_BOOL = 20,
    OP_TYPE_INT = 21,
    OP_TYPE_FLOAT = 22,
    OP_TYPE_VECTOR = 23,
    OP_TYPE_ARRAY = 28,
    OP_TYPE_STRUCT = 30,
    OP_TYPE_POINTER = 32,
    OP_CONSTANT = 43,
    OP_CONSTANT_COMPOSITE = 44,
    OP_SPEC_CONSTANT = 50,
    OP_SPEC_CONSTANT_COMPOSITE = 51,
    OP_VARIABLE = 59,
    OP_DECORATE = 71,
    OP_PHI = 245,
    OP_LOOP_MERGE = 246,
    OP_LABEL = 248,
    OP_BRANCH = 249,
    MODE_LOCAL_SIZE = 17,
    DECORATION_SPEC_ID = 1,
    DECORATION_BUILT_IN = 11,
    BUILT_IN_WORKGROUP_SIZE = 25,
    STORAGE_WORKGROUP = 4,
    CAPABILITY_ADDRESSES = 5347, /* PhysicalStorageBufferAddresses */
};

typedef struct workgroup {
    uint32_t size[3], size_id;
    uint64_t shared_bytes; /* without padding, or arrays whose length is an expression */
    uint32_t *values;      /* by id: a constant's value, or a type's size */
    bool *specialised;
} workgroup;

static void specialise(workgroup *group, uint32_t id, uint32_t constant,
                       const VkSpecializationInfo *info)
{
    for (uint32_t i = 0; info && i < info->mapEntryCount; i++) {
        if (info->pMapEntries[i].constantID == constant) {
            memcpy(&group->values[id], (const char *)info->pData + info->pMapEntries[i].offset,
                   sizeof(uint32_t));
            group->specialised[id] = true;
        }
    }
}

static void read_instruction(workgroup *group, const uint32_t *word,
                             const VkSpecializationInfo *info)
{
    uint32_t *values = group->values;
    switch (word[0] & 0xffff) {
    case OP_EXECUTION_MODE:
        if (word[2] == MODE_LOCAL_SIZE)
            memcpy(group->size, word + 3, sizeof group->size);
        break;
    case OP_DECORATE:
        if (word[2] == DECORATION_SPEC_ID)
            specialise(group, word[1], word[3], info);
        if (word[2] == DECORATION_BUILT_IN && word[3] == BUILT_IN_WORKGROUP_SIZE)
            group->size_id = word[1];
        break;
    case OP_TYPE_BOOL:
    case OP_TYPE_INT:
    case OP_TYPE_FLOAT: values[word[1]] = 4; break;
    case OP_TYPE_VECTOR: values[word[1]] = values[word[2]] * word[3]; break;
    case OP_TYPE_ARRAY: values[word[1]] = values[word[2]] * values[word[3]]; break;
    case OP_TYPE_POINTER: values[word[1]] = values[word[3]]; break;
    case OP_TYPE_STRUCT:
        for (uint32_t i = 2; i < word[0] >> 16; i++)
            values[word[1]] += values[word[i]];
        break;
    case OP_CONSTANT:
    case OP_SPEC_CONSTANT:
        if (!group->specialised[word[2]])
            values[word[2]] = word[3];
        break;
    case OP_CONSTANT_COMPOSITE:
    case OP_SPEC_CONSTANT_COMPOSITE:
        for (int i = 0; i < 3 && word[2] == group->size_id; i++)
            group->size[i] = values[word[3 + i]];
        break;
    case OP_VARIABLE:
        group->shared_bytes += word[3] == STORAGE_WORKGROUP ? values[word[1]] : 0;
        break;
    default: break;
    }
}

void shim_check_workgroup(const VkPipelineShaderStageCreateInfo *stage)
{
    const shim_object *module = shim_find(VK_OBJECT_TYPE_SHADER_MODULE, stage->module);
    const uint32_t *code = module->copy;
    workgroup group = {.values = test_allocate(code[HEADER_BOUND], sizeof(uint32_t)),
                       .specialised = test_allocate(code[HEADER_BOUND], sizeof(bool))};
    for (size_t at = HEADER_WORDS; at < module->size / sizeof *code; at += code[at] >> 16)
        read_instruction(&group, code + at, stage->pSpecializationInfo);
    const uint64_t invocations = (uint64_t)group.size[0] * group.size[1] * group.size[2];
    if (invocations == 0)
        shim_complain("the size of a workgroup was not found");
    for (int i = 0; i < 3; i++)
        SHIM_CHECK_LIMIT(group.size[i], maxComputeWorkGroupSize[i]);
    SHIM_CHECK_LIMIT(invocations, maxComputeWorkGroupInvocations);
    SHIM_CHECK_LIMIT(group.shared_bytes, maxComputeSharedMemorySize);
    free(group.values);
    free(group.specialised);
}

bool shim_code_uses_addresses(const uint32_t *code, size_t size)
{
    bool found = false;
    for (size_t at = HEADER_WORDS; at < size / sizeof *code; at += code[at] >> 16)
        found |= (code[at] & 0xffff) == OP_CAPABILITY && code[at + 1] == CAPABILITY_ADDRESSES;
    return found;
}

/* ---- Loop headers ---- */

static uint32_t opcode(const uint32_t *word)
{
    return word[0] & 0xffff;
}

static uint32_t length(const uint32_t *word)
{
    return word[0] >> 16;
}

/* By the id of each loop's header: its OpLoopMerge. */
static const uint32_t **find_loops(const uint32_t *code, const uint32_t *end)
{
    const uint32_t **loops = test_allocate(code[HEADER_BOUND], sizeof *loops);
    uint32_t block = 0;
    for (const uint32_t *word = code + HEADER_WORDS; word < end; word += length(word)) {
        if (opcode(word) == OP_LABEL)
            block = word[1];
        else if (opcode(word) == OP_LOOP_MERGE)
            loops[block] = word;
    }
    return loops;
}

static uint32_t *append(uint32_t *to, const uint32_t *word)
{
    memcpy(to, word, length(word) * sizeof *word);
    return to + length(word);
}

static uint32_t *start_body(uint32_t *to, const uint32_t *merge, uint32_t header, uint32_t body)
{
    uint32_t *continue_target = to + 2;
    to = append(to, merge);
    if (*continue_target == header)
        *continue_target = body;
    to = append(to, (const uint32_t[]){2 << 16 | OP_BRANCH, body});
    return append(to, (const uint32_t[]){2 << 16 | OP_LABEL, body});
}

uint32_t *shim_empty_loop_headers(const uint32_t *code, size_t *size)
{
    const uint32_t *end = code + *size / sizeof *code;
    const uint32_t **loops = find_loops(code, end);
    const uint32_t bound = code[HEADER_BOUND]; /* a header's body gets its id plus this */
    uint32_t *changed = memcpy(test_allocate(2, *size), code, HEADER_WORDS * sizeof *code);
    uint32_t *to = changed + HEADER_WORDS;
    uint32_t header = 0; /* while its phis last */
    for (const uint32_t *word = code + HEADER_WORDS; word < end; word += length(word)) {
        if (header && opcode(word) != OP_PHI) {
            to = start_body(to, loops[header], header, header + bound);
            header = 0;
        }
        if (opcode(word) == OP_LOOP_MERGE)
            continue;
        uint32_t *copy = to;
        to = append(to, word);
        if (opcode(word) == OP_LABEL && loops[word[1]])
            header = word[1];
        for (uint32_t i = 4; opcode(word) == OP_PHI && i < length(word); i += 2)
            copy[i] += loops[word[i]] ? bound : 0;
    }
    changed[HEADER_BOUND] = 2 * bound;
    *size = (size_t)(to - changed) * sizeof *to;
    free(loops);
    return changed;
}
