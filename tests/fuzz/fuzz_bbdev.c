/* test-bbdev files. What is imported must be read as vectors. */
#include "formats/bbdev/import.h"
#include "formats/vector_reader.h"
#include "tests/fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    arena pool = {0};
    text content = {0};
    text_add_bytes(&content, bytes, size);
    imported_file file;
    error_info error = {""};
    if (bbdev_import("x.data", &content, &pool, &file, &error)) {
        vector_reader reader;
        test_case item;
        REQUIRE(vector_reader_open(&reader, "x.json", &file.vectors, &error));
        /* An id from the file's comment may grow too long where its bytes are escaped. */
        pull_result result = vector_reader_pull(&reader, &pool, &item, &error);
        REQUIRE(result == PULL_CASE || strstr(error.text, "\"id\""));
        vector_reader_close(&reader);
    } else {
        REQUIRE(*error.text != '\0');
    }
    text_free(&file.vectors);
    text_free(&file.remarks);
    text_free(&content);
    arena_free(&pool);
    return 0;
}
