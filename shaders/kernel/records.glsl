// A struct and a reader for each record of layout.h. The compiler drops the loads of unused fields.

uvec4 record[VLIT_CONSTANTS_SIZE]; // the longest
uint next_word;

uint read_uint()
{
    uint word = next_word++;
    return record[word / 4][word % 4];
}

// clang-format off
float read_float() { return uintBitsToFloat(read_uint()); }
uvec2 read_uvec2() { return uvec2(read_uint(), read_uint()); }
vec3 read_vec3() { return vec3(read_float(), read_float(), read_float()); }
vec4 read_vec4() { return vec4(read_vec3(), read_float()); }
mat3x4 read_mat3x4() { return mat3x4(read_vec4(), read_vec4(), read_vec4()); }
mat4 read_mat4() { return mat4(read_vec4(), read_vec4(), read_vec4(), read_vec4()); }

#define position_rows mat3x4
#define normal_rows mat3x4
#define light_list LightList
#define field_words uint[VLIT_FIELDS]
#define field_addresses uvec2[VLIT_FIELDS]
#define read_position_rows read_mat3x4
#define read_normal_rows read_mat3x4
#define read_light_list read_LightList
#define TWELVE(x) x, x, x, x, x, x, x, x, x, x, x, x
field_words read_field_words() { return field_words(TWELVE(read_uint())); }
field_addresses read_field_addresses() { return field_addresses(TWELVE(read_uvec2())); }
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
