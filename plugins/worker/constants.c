#include "plugins/worker/constants.h"

#include <link.h>
#include <stdint.h>

enum { MOST_SEGMENTS = 8 };

typedef struct {
    struct {
        uintptr_t start, size;
    } segments[MOST_SEGMENTS];
    size_t count;
} segment_list;

static segment_list constants;

static bool list_holds(const segment_list *list, const void *address) {
    for (size_t i = 0; i < list->count; i++) {
        if ((uintptr_t)address - list->segments[i].start < list->segments[i].size) {
            return true;
        }
    }
    return false;
}

static int take_if_plugin(struct dl_phdr_info *object, size_t size, void *entry) {
    (void)size;
    segment_list own = {0};
    for (size_t i = 0; i < object->dlpi_phnum && own.count < MOST_SEGMENTS; i++) {
        const ElfW(Phdr) *header = &object->dlpi_phdr[i];
        if (header->p_type == PT_LOAD && !(header->p_flags & PF_W)) {
            own.segments[own.count].start = object->dlpi_addr + header->p_vaddr;
            own.segments[own.count++].size = header->p_memsz;
        }
    }
    bool is_plugin = list_holds(&own, entry);
    if (is_plugin) {
        constants = own;
    }
    return is_plugin;
}

void constants_find(const void *entry) {
    dl_iterate_phdr(take_if_plugin, (void *)entry);
}

bool constants_hold(const char *text) {
    return list_holds(&constants, text);
}
