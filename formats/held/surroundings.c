/* What a terminal, a page or a spreadsheet puts around the values. */
#include "formats/held/held.h"

#include <ctype.h>

/* A session's prompts and what was typed at them, a spreadsheet's hint, and a label. */
static char *skip_preamble(char *start) {
    static const char *const prompts[] = {
        ">>> ", ">> ", "In [", "octave:", "(gdb) ", "```", "sep="};
    start = skip_spaces(start);
    for (bool skipped = true; skipped;) {
        char *next = skip_spaces(strchrnul(start, '\n'));
        skipped = false;
        for (size_t i = 0; *next && i < COUNT_OF(prompts); i++) {
            skipped |= starts_with(start, prompts[i]);
        }
        start = skipped ? next : start;
    }
    if (starts_with(start, "Out[") && strstr(start, "]:")) {
        return strstr(start, "]:") + 2;
    }
    size_t name = isalpha((unsigned char)*start) ? strspn(start, NAME_LETTERS) : 0;
    bool is_label = name > strspn(start, HEX_DIGITS "_") && start[name] == ':' && start[name + 1] &&
                    strchr(SPACES, start[name + 1]);
    return is_label ? start + name + 1 : start;
}

/* Colour codes go; a typeset space or minus sign becomes the plain one. */
static void make_plain(char *typed) {
    char *kept = typed;
    for (const char *place = typed; *place; place++) {
        size_t code = starts_with(place, "\033[") ? 2 + strspn(place + 2, DIGITS ";") : 0;
        if (code && place[code] == 'm') {
            place += code;
        } else if (starts_with(place, "\xc2\xa0")) {
            *kept++ = ' ';
            place++;
        } else if (starts_with(place, "\xe2\x88\x92")) {
            *kept++ = '-';
            place += 2;
        } else {
            *kept++ = *place;
        }
    }
    *kept = '\0';
}

/* "1","0", as a spreadsheet may save its cells. */
static void unquote_cells(char *typed) {
    size_t count = 0;
    for (const char *cell = typed; *cell; cell += strspn(cell, SPACES ",;"), count++) {
        size_t size = *cell == '"' ? strspn(cell + 1, NAME_LETTERS "+-.") : 0;
        if (!size || cell[1 + size] != '"') {
            return;
        }
        cell += size + 2;
    }
    for (char *quote = typed; count > 1 && (quote = strchr(quote, '"'));) {
        *quote = ' ';
    }
}

char *without_surroundings(char *typed) {
    make_plain(typed);
    char *start = skip_preamble(typed);
    char *fence = strstr(start, "\n```");
    if (fence && !*skip_spaces(fence + 4)) {
        *fence = '\0';
    }
    char *length = strstr(start, "\nunsigned int ");
    if (length && strstr(length, "_len = ") && !strchr(length, '{')) { /* as xxd -i ends */
        *length = '\0';
    }
    unquote_cells(start);
    return start;
}
