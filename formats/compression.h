/* gzip, in memory. */
#ifndef FORMATS_COMPRESSION_H
#define FORMATS_COMPRESSION_H

#include "formats/text.h"

bool gzip_has_magic(const text *content);
void gzip_compress(const void *bytes, size_t size, text *packed);
/* Refuses a stream that is cut short, is damaged, or expands beyond `limit` bytes. */
bool gzip_expand(const text *packed, size_t limit, text *content, error_info *error);
/* The same for a member of a zip archive. */
bool deflate_expand(const void *bytes, size_t size, size_t limit, text *content, error_info *error);

/* The CRC-32 of gzip and zip. */
uint32_t file_checksum(const text *content);

#endif
