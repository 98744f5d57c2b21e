#include "formats/adapter_template.h"

void adapter_add_with_name(text *out, const char *pattern, const char *name) {
    for (; *pattern; pattern++) {
        text_add_bytes(out, *pattern == '$' ? name : pattern, *pattern == '$' ? strlen(name) : 1);
    }
}

static void add_path(text *out, const char *path, const char *special, char escape) {
    for (; *path; path++) {
        text_add_bytes(out, &escape, strchr(special, *path) != NULL);
        text_add_bytes(out, path, 1);
    }
}

static bool take(const char **rest, const char *mark) {
    bool found = strncmp(*rest, mark, strlen(mark)) == 0;
    *rest += found ? strlen(mark) : 0;
    return found;
}

static bool take_part(const char **rest, const adapter_request *request, text *out) {
    const adapter_part *part = request->language->parts;
    while (part->mark && !take(rest, part->mark)) {
        part++;
    }
    for (size_t i = 0; part->mark && i < operation_count(); i++) {
        if (request->chosen[i] || part->for_unchosen_too) {
            part->add(out, operation_at(i));
        }
    }
    return part->mark != NULL;
}

void adapter_fill_template(const char *template_text, const adapter_request *request, text *out) {
    for (const char *rest = template_text; *rest;) {
        if (take(&rest, "@INCLUDE@")) {
            add_path(out, request->include_folder, "\"\\$", '\\');
        } else if (take(&rest, "@INCLUDE_FOR_MAKE@")) {
            add_path(out, request->include_folder, "$", '$');
        } else if (!take_part(&rest, request, out)) {
            text_add_bytes(out, rest++, 1);
        }
    }
}
