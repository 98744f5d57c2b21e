#include "formats/json_lists.h"

#include "formats/text.h"

/* The keys that hold a list wherever they stand in such a document, each between spaces. */
static const struct {
    const char *kind, *keys;
} LISTS[] = {
    {"manifest", " files "},
    {"claims", " claims receivers "},
    {"baseline", " accepted operations only flags skip_flags optional_given "
                 "optional_left_out older_digests "},
    {"report", " not_offered problems notes log operations claims curves implementations pairs "
               "reports only flags skip_flags changes ids points optional_given "
               "optional_never_given optional_omitted coverage by_size diagnosis failures outputs "
               "journals older_digests equivalent masks "},
};

void json_restore_list(json_t *owner, const char *key) {
    json_t *member = json_object_get(owner, key);
    if (member && !json_is_array(member) && !json_is_null(member)) {
        json_object_set_new(owner, key, json_pack("[O]", member));
    }
}

static bool is_among(const char *key, const char *keys) {
    size_t size = strlen(key);
    for (const char *at = strchr(keys, ' '); at[1]; at = strchr(at + 1, ' ')) {
        if (strncmp(at + 1, key, size) == 0 && at[size + 1] == ' ') {
            return true;
        }
    }
    return false;
}

static void restore_within(json_t *owner, const char *keys) {
    for (size_t i = 0; i < json_array_size(owner); i++) {
        restore_within(json_array_get(owner, i), keys);
    }
    const char *key;
    json_t *member;
    json_object_foreach(owner, key, member) {
        /* Within these the keys are names of fields and variables. */
        if (!is_among(key, " in out expected got for let seconds ")) {
            restore_within(member, keys);
        }
        if (is_among(key, keys)) {
            json_restore_list(owner, key);
        }
    }
}

void json_restore_lists(json_t *root, const char *kind) {
    for (size_t i = 0; i < COUNT_OF(LISTS); i++) {
        if (strcmp(LISTS[i].kind, kind) == 0) {
            restore_within(root, LISTS[i].keys);
        }
    }
}
