/* Changing bytes seldom leaves JSON valid. So in an input that is JSON, mostly a whole member is
 * removed, or replaced by an awkward value or by another member. */
#include "tests/fuzz/support.h"

#include <stdlib.h>

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed);

static const char AWKWARD[] =
    "[null, true, false, 0, 1, -1, 2, 7, 24, 64, 65, 6145, 0.5, -0.5, 1e300, -1e300, 1e-300,"
    " 67108864, 4294967296, 1099511627776, 9223372036854775807, -9223372036854775808, \"\","
    " \"0x\", \"%s%n\", \"a\\u0000b\", \"\\u001b<&\\n\\u00e9\", \"..\", \"pass\", \"fail\","
    " \"matrix\", \"interop\", \"audit\", [], {}, [[]], [{}], [0, 0, 0, 0],"
    " {\"bits\": 0, \"hex\": \"\"}]";

typedef struct {
    json_t *parent, *item;
    const char *key; /* NULL in a list */
    size_t index;
} member;

/* Each member that is seen is as likely to end up chosen. */
static void choose(json_t *parent, member *chosen, int *seen, unsigned *seed) {
    void *at = json_object_iter(parent);
    for (size_t i = 0; at || i < json_array_size(parent); i++) {
        json_t *item = at ? json_object_iter_value(at) : json_array_get(parent, i);
        if (rand_r(seed) % ++*seen == 0) {
            *chosen = (member){parent, item, json_object_iter_key(at), i};
        }
        choose(item, chosen, seen, seed);
        at = json_object_iter_next(parent, at);
    }
}

static member any_member(json_t *root, unsigned *seed) {
    member chosen = {0};
    int seen = 0;
    choose(root, &chosen, &seen, seed);
    return chosen;
}

static void change_member(json_t *root, unsigned *seed) {
    static json_t *awkward;
    awkward = awkward ? awkward : json_loads(AWKWARD, JSON_ALLOW_NUL, NULL);
    member target = any_member(root, seed);
    int way = rand_r(seed) % 6;
    json_t *successor = json_deep_copy(any_member(way < 4 ? awkward : root, seed).item);
    if (!way) {
        json_object_del(target.parent, target.key);
        json_array_remove(target.parent, target.index);
    } else if (target.key) {
        json_object_set(target.parent, target.key, successor);
    } else if (way == 5) {
        json_array_append_new(target.parent, json_deep_copy(target.item));
    } else {
        json_array_set(target.parent, target.index, successor);
    }
    json_decref(successor);
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed) {
    error_info ignored;
    json_t *root = rand_r(&seed) % 4 ? json_parse((const char *)bytes, size, &ignored) : NULL;
    size_t written = 0;
    if (root) {
        change_member(root, &seed);
        written = json_dumpb(root, (char *)bytes, room, JSON_ENCODE_ANY);
        json_decref(root);
    }
    return written && written <= room ? written : LLVMFuzzerMutate(bytes, size, room);
}
