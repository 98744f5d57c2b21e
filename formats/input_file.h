/* The one way that a user's file is read. */
#ifndef FORMATS_INPUT_FILE_H
#define FORMATS_INPUT_FILE_H

#include "formats/text.h"

#include <sys/types.h>

/* Both before and after gzip. */
enum { MAX_FILE_BYTES = 256 << 20 };

/* Gives UTF-8 without a BOM, whether the file is gzipped, UTF-16 or plain; "-" is standard input.
 * An error names the file, and leaves `content` empty. */
bool input_file_read(const char *path, text *content, error_info *error);

/* The same in its three steps, for a file that may be binary: the bytes, gzip, and the encoding. */
bool input_file_bytes(const char *path, text *content, error_info *error);
bool input_expand(text *content, error_info *error);
bool input_decode(text *content, error_info *error);

bool input_read_bytes(int descriptor, text *content, error_info *error);
/* As read(2), but it waits on a non-blocking pipe too. */
ssize_t input_read_some(int descriptor, void *bytes, size_t size);

/* For a stream whose first bytes have been read: whether it is gzipped or UTF-16, and the rest. */
bool input_is_encoded(const text *start);
bool input_read_rest(int descriptor, text *content, error_info *error);

#endif
