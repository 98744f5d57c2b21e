#include "plugins/worker/fields.h"

#include "plugins/worker/constants.h"

#include <string.h>

void fields_take(field_side *side, const channel_fields *fields) {
    side->fields = fields;
    side->count = fields->count;
    for (uint32_t i = 0; i < fields->count; i++) {
        side->known[i].shape = UINT32_MAX; /* which nothing asks for */
    }
}

__attribute__((noinline)) int fields_search(field_side *side, const char *name, uint32_t shape) {
    const channel_fields *fields = side->fields;
    for (uint32_t i = 0; name && i < fields->count; i++) {
        if (fields->items[i].shape == shape && fields->items[i].name[0] == name[0] &&
            strcmp(fields->items[i].name, name) == 0) {
            if (constants_hold(name)) {
                side->known[i].name = name;
                side->known[i].shape = shape;
            }
            return (int)i;
        }
    }
    return -1;
}
