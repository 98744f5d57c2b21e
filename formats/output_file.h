/* The one way that a file is written: whole or not at all. */
#ifndef FORMATS_OUTPUT_FILE_H
#define FORMATS_OUTPUT_FILE_H

#include "formats/text.h"

/* Written under a hidden name beside its target, and renamed at the end. "-" is standard output;
 * a descriptor, a pipe or a device is written directly. A read-only file is refused. From one
 * thread only. */
typedef struct output_file output_file;

output_file *output_open(const char *path, error_info *error);
/* A failure is kept for output_commit to tell. */
void output_write(output_file *file, const void *bytes, size_t size);
/* Both free the file. */
bool output_commit(output_file *file, error_info *error);
void output_abandon(output_file *file);

bool output_save(const char *path, const text *content, error_info *error);
/* Tells before a long run that its result could not be written. */
bool output_check_writable(const char *path, error_info *error);

/* Files that appear in a folder together, or not at all. */
typedef struct output_folder output_folder;

/* Makes the folder and its parents as needed. */
output_folder *folder_open(const char *path, error_info *error);
bool folder_add(output_folder *folder, const char *name, const text *content, error_info *error);
/* Has the commit delete a file that an earlier run wrote. */
void folder_retire(output_folder *folder, const char *name);
/* Both free the folder. Files appear in the order of adding. */
bool folder_commit(output_folder *folder, error_info *error);
void folder_abandon(output_folder *folder);

/* Deletes all that is not yet committed. Safe in a signal handler. */
void output_discard_pending(void);

#endif
