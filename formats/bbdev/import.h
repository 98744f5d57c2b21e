/* A test-bbdev file as a vector file: a case for each of its code blocks. */
#ifndef FORMATS_BBDEV_IMPORT_H
#define FORMATS_BBDEV_IMPORT_H

#include "formats/bbdev/file.h"
#include "operations/case.h"

/* Free both texts, whatever the outcome. */
typedef struct {
    const char *name; /* the file's, without its folder and endings */
    const operation *op;
    size_t case_count;
    text vectors;
    text remarks;    /* what the file asks for and the cases do not hold */
    bool is_foreign; /* it was refused as a sound file of another kind of operation */
} imported_file;

/* An error does not name the file. */
bool bbdev_import(const char *path, const text *content, arena *pool, imported_file *result,
                  error_info *error);

#endif
