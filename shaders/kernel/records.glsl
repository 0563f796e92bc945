// A struct and a reader for each record of layout.h. The compiler drops the loads of unused fields.

uvec4 record[VLIT_CONSTANTS_SIZE]; // the longest
uint next_word;

// These are macros, since spirv-opt leaves every call's variables in a module that has addresses.
// clang-format off
#define read_uint() record[next_word / 4][next_word++ % 4]
#define read_float() uintBitsToFloat(read_uint())
#define read_uvec2() uvec2(read_uint(), read_uint())
#define read_vec3() vec3(read_float(), read_float(), read_float())
#define read_vec4() uintBitsToFloat(record[(next_word += 4) / 4 - 1])
#define read_mat3x4() mat3x4(read_vec4(), read_vec4(), read_vec4())
#define read_mat4() mat4(read_vec4(), read_vec4(), read_vec4(), read_vec4())

#define position_rows mat3x4
#define normal_rows mat3x4
#define light_list LightList
#define field_words uint[VLIT_FIELDS]
#define field_addresses uvec2[VLIT_FIELDS]
#define read_position_rows() read_mat3x4()
#define read_normal_rows() read_mat3x4()
#define read_light_list read_LightList
#define TWELVE(x) x, x, x, x, x, x, x, x, x, x, x, x
#define read_field_words() field_words(TWELVE(read_uint()))
#define read_field_addresses() field_addresses(TWELVE(read_uvec2()))
// clang-format on

#define DECLARE(type, name) type name;
#define READ(type, name) result.name = read_##type();
#define RECORD(Type, FIELDS)                                                                       \
    struct Type {                                                                                  \
        FIELDS(DECLARE)                                                                            \
    };                                                                                             \
    Type read_##Type()                                                                             \
    {                                                                                              \
        Type result;                                                                               \
        FIELDS(READ)                                                                               \
        return result;                                                                             \
    }

// Defines `Type name(uint offset)`, which fetches a record's uvec4s one by one.
#define LOADER(Type, name, size, fetch)                                                            \
    Type name(uint offset)                                                                         \
    {                                                                                              \
        UNROLL (i, size)                                                                           \
            record[i] = fetch(offset + i);                                                         \
        next_word = 0;                                                                             \
        return read_##Type();                                                                      \
    }
