/* Which file a path means, and whether this command reads or writes it. Files are told apart by
 * what they are, never by how they are spelt. */
#ifndef FORMATS_FILE_ROLES_H
#define FORMATS_FILE_ROLES_H

#include "formats/text.h"

typedef struct {
    const char *path; /* with links followed, also to a file that is not there yet */
    int descriptor;   /* the one of ours that it names or is open as output; else -1 */
    bool foreign;     /* it names a descriptor of another process */
} write_target;

/* "-" is standard output. */
write_target file_target(const char *path, arena *pool);

/* Until this is called nothing is noted, and nothing refused. */
void file_roles_begin(void);
void file_roles_end(void);

/* Each refuses a file that has another role already. From any thread. */
bool file_note_input(const char *path, error_info *error);
/* `writer` names the output to the user, as "--json". It may note its file again. */
bool file_note_output(const char *writer, const char *path, error_info *error);
/* Lets this output replace that input, if they are one file. Call it before either is noted. */
void file_allow_renewal(const char *input, const char *output);

#endif
