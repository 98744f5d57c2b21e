/* Finding a batch's fields by the names that a plugin gives. */
#ifndef PLUGINS_WORKER_FIELDS_H
#define PLUGINS_WORKER_FIELDS_H

#include "plugins/worker/channel.h"

/* The inputs or the outputs. */
typedef struct {
    const channel_fields *fields;
    size_t count;
    /* The fast path: a name that was found at an address whose text cannot change. */
    struct {
        const char *name;
        uint32_t shape;
    } known[CHANNEL_MAX_FIELDS];
} field_side;

void fields_take(field_side *side, const channel_fields *fields);
int fields_search(field_side *side, const char *name, uint32_t shape);

/* The index of the field with that name and shape, or -1. */
static inline int fields_find(field_side *side, const char *name, uint32_t shape) {
    for (size_t i = 0; i < side->count; i++) {
        if (side->known[i].name == name && side->known[i].shape == shape) {
            return (int)i;
        }
    }
    return fields_search(side, name, shape);
}

#endif
