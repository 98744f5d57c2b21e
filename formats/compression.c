#include "formats/compression.h"

#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_WINDOW = 15 + 16, BARE_WINDOW = -15, STEP_BYTES = 1 << 16 };

bool gzip_has_magic(const text *content) {
    return content->size >= 2 && memcmp(content->data, "\x1f\x8b", 2) == 0;
}

void gzip_compress(const void *bytes, size_t size, text *packed) {
    z_stream stream = {.next_in = bytes, .avail_in = (uInt)size};
    if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, GZIP_WINDOW, 8,
                     Z_DEFAULT_STRATEGY)) {
        memory_exhausted();
    }
    do {
        stream.next_out = (Bytef *)text_extend(packed, STEP_BYTES);
        stream.avail_out = STEP_BYTES;
    } while (deflate(&stream, Z_FINISH) == Z_OK);
    text_truncate(packed, packed->size - stream.avail_out);
    deflateEnd(&stream);
    text_shrink(packed);
}

static bool expand(z_stream stream, int window, size_t limit, text *content, error_info *error) {
    if (inflateInit2(&stream, window) != Z_OK) {
        memory_exhausted();
    }
    int status = Z_OK;
    while (status == Z_OK && content->size <= limit) {
        stream.next_out = (Bytef *)text_extend(content, STEP_BYTES);
        stream.avail_out = STEP_BYTES;
        status = inflate(&stream, Z_NO_FLUSH);
        text_truncate(content, content->size - stream.avail_out);
        /* Tapes, dd and archives pad to a whole block. */
        for (; status == Z_STREAM_END && stream.avail_in && !*stream.next_in; stream.avail_in--) {
            stream.next_in++;
        }
        if (status == Z_STREAM_END && stream.avail_in) {
            status = inflateReset(&stream); /* a further member */
        }
    }
    const char *cause = stream.msg ? stream.msg : "it is cut short";
    inflateEnd(&stream);
    if (content->size > limit) {
        return FAIL(error, "it expands beyond the limit of %zu MiB; split it into several files",
                    limit >> 20);
    }
    return status == Z_STREAM_END ||
           FAIL(error, "its %s data is damaged (%s); fetch or make the file again",
                window == GZIP_WINDOW ? "gzip" : "compressed", cause);
}

bool gzip_expand(const text *packed, size_t limit, text *content, error_info *error) {
    z_stream stream = {.next_in = (const Bytef *)packed->data, .avail_in = (uInt)packed->size};
    return expand(stream, GZIP_WINDOW, limit, content, error);
}

bool deflate_expand(const void *bytes, size_t size, size_t limit, text *content,
                    error_info *error) {
    return expand((z_stream){.next_in = bytes, .avail_in = (uInt)size}, BARE_WINDOW, limit, content,
                  error);
}

uint32_t file_checksum(const text *content) {
    return (uint32_t)crc32_z(0, (const Bytef *)text_string(content), content->size);
}
