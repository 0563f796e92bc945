/* Collects little-endian values, since a call of fwrite for each would be most of the work. */
#ifndef VLIT_CLI_BAKE_WRITER_H
#define VLIT_CLI_BAKE_WRITER_H

#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef struct byte_writer {
    FILE *stream;
    size_t used;
    uint8_t bytes[1 << 16];
} byte_writer;

static inline void writer_flush(byte_writer *writer)
{
    if (!ferror(writer->stream))
        fwrite(writer->bytes, 1, writer->used, writer->stream);
    writer->used = 0;
}

static inline uint8_t *writer_room(byte_writer *writer, size_t size)
{
    if (writer->used + size > sizeof writer->bytes)
        writer_flush(writer);
    writer->used += size;
    return writer->bytes + writer->used - size;
}

/* Integers or floats, of 32 bits each. */
static inline void writer_words(byte_writer *writer, const void *words, size_t count)
{
    uint8_t *at = writer_room(writer, count * 4);
    for (size_t i = 0; i < count; i++) {
        uint32_t word;
        memcpy(&word, (const char *)words + i * 4, 4);
        for (int shift = 0; shift < 32; shift += 8)
            *at++ = (uint8_t)(word >> shift);
    }
}

static inline void writer_doubles(byte_writer *writer, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        writer_words(writer, (uint32_t[]){(uint32_t)bits, (uint32_t)(bits >> 32)}, 2);
    }
}

#endif
