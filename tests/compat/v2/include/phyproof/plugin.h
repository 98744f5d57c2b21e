/* The phyproof plugin ABI, version 1. Valid as C99 and C++; a plugin links nothing of ours.
 *
 * A whole adapter:
 *
 *     #include <phyproof/plugin.h>
 *
 *     static int32_t crc24a(phyproof_call *call) {
 *         uint64_t bit_count;
 *         uint8_t *data = phyproof_get_bits(call, "data", PHYPROOF_PACKED, &bit_count);
 *         phyproof_set_number(call, "crc", my_crc24a(data, bit_count));
 *         return PHYPROOF_DONE;
 *     }
 *
 *     static const phyproof_operation operations[] = {{"crc.24a.compute", crc24a}};
 *     PHYPROOF_PLUGIN("my-phy", "1.0", operations)
 *
 * `phyproof list OP` gives an operation's fields. A wrong field name or type makes the case
 * errored, with a message that lists the right ones; the call itself then reads an empty value.
 *
 * Threads: a plugin is called from one thread, in a process of its own.
 * Memory: the host owns all that it hands out, until the function returns, and copies all that it
 * is given.
 * Versions: structs grow only at the end. A plugin built against this header runs in every later
 * phyproof. It runs in an earlier one too, which just lacks the later operations; there
 * phyproof_host_has_soft is false. */
#ifndef PHYPROOF_PLUGIN_H
#define PHYPROOF_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define PHYPROOF_EXPORT extern "C" __attribute__((visibility("default")))
#else
#define PHYPROOF_EXPORT __attribute__((visibility("default")))
#endif

#define PHYPROOF_ABI_VERSION 1

/* What a function returns. */
#define PHYPROOF_DONE 0
#define PHYPROOF_UNSUPPORTED 1 /* this input is not offered; not a failure */
#define PHYPROOF_ERROR 2       /* a failure */

/* How bits lie in memory. Either way, the first in memory is the first sent. */
#define PHYPROOF_PACKED 0U /* eight to a byte, top bit first */
/* One to a byte, 0 or 1. An output may hold any other value where a NULL filler belongs. */
#define PHYPROOF_UNPACKED 1U

/* Each input is a private, writable copy, aligned to 64 bytes, with this many zero bytes behind it
 * to append in or read ahead. With --strict-memory it ends at a guard page instead, wherever that
 * makes it start, and the spare bits of its last byte are set. (Past the first 8,192 buffers of one
 * case, only a write beyond the end is found.) */
#define PHYPROOF_SPARE_BYTES 64

typedef struct phyproof_call phyproof_call;

/* Use the functions below rather than these pointers. */
struct phyproof_call {
    uint32_t size;
    uint32_t abi_version;
    const char *operation; /* the name from the plugin's own list; NULL in set-up and tear-down */
    void *state;           /* the plugin's own; kept from set-up to tear-down */
    int64_t (*get_number)(phyproof_call *call, const char *name);
    uint8_t *(*get_bits)(phyproof_call *call, const char *name, uint32_t layout,
                         uint64_t *bit_count);
    uint64_t (*get_block_count)(phyproof_call *call, const char *name);
    uint8_t *(*get_block)(phyproof_call *call, const char *name, uint64_t index, uint32_t layout,
                          uint64_t *bit_count);
    void (*set_number)(phyproof_call *call, const char *name, int64_t number);
    void (*set_bits)(phyproof_call *call, const char *name, uint32_t layout, const uint8_t *bits,
                     uint64_t first_bit, uint64_t bit_count);
    void (*append_block)(phyproof_call *call, const char *name, uint32_t layout,
                         const uint8_t *bits, uint64_t first_bit, uint64_t bit_count);
    void (*set_reason)(phyproof_call *call, const char *reason);
    uint8_t *(*scratch)(phyproof_call *call, uint64_t byte_count);
    /* Only where `size` reaches them. */
    int8_t *(*get_soft)(phyproof_call *call, const char *name, uint64_t *count);
    int8_t *(*get_soft_item)(phyproof_call *call, const char *name, uint64_t index,
                             uint64_t *count);
    int64_t (*get_integer_item)(phyproof_call *call, const char *name, uint64_t index);
    void (*set_soft)(phyproof_call *call, const char *name, const int8_t *values, uint64_t count);
    void (*append_soft)(phyproof_call *call, const char *name, const int8_t *values,
                        uint64_t count);
    void (*append_integer)(phyproof_call *call, const char *name, int64_t number);
    int32_t (*look_ahead)(phyproof_call *call, uint64_t distance);
};

typedef struct {
    const char *name;
    int32_t (*run)(phyproof_call *call);
} phyproof_operation;

/* Must outlive the entry function. The host reads the name, the version and the operations after
 * set-up, which may change them. */
typedef struct {
    uint32_t size;        /* sizeof(phyproof_plugin) */
    uint32_t abi_version; /* PHYPROOF_ABI_VERSION */
    const char *name;
    const char *version;
    const phyproof_operation *operations;
    uint64_t operation_count;
    /* Optional. Runs in each new process, with the --config text or "". Anything but
     * PHYPROOF_DONE stops the run. */
    int32_t (*set_up)(phyproof_call *call, const char *config);
    /* Optional. Does not run after a crash. */
    void (*tear_down)(phyproof_call *call);
} phyproof_plugin;

/* The one function that a plugin exports. */
PHYPROOF_EXPORT const phyproof_plugin *phyproof_plugin_entry(void);

/* Define that function, from an array of phyproof_operation. */
#define PHYPROOF_PLUGIN(name, version, operations)                                                 \
    PHYPROOF_PLUGIN_WITH_SET_UP(name, version, operations, 0, 0)
#define PHYPROOF_PLUGIN_WITH_SET_UP(name, version, operations, set_up, tear_down)                  \
    PHYPROOF_EXPORT const phyproof_plugin *phyproof_plugin_entry(void) {                           \
        static phyproof_plugin phyproof_kept;                                                      \
        const phyproof_plugin phyproof_described = {sizeof(phyproof_plugin),                       \
                                                    PHYPROOF_ABI_VERSION,                          \
                                                    name,                                          \
                                                    version,                                       \
                                                    operations,                                    \
                                                    sizeof(operations) / sizeof((operations)[0]),  \
                                                    set_up,                                        \
                                                    tear_down};                                    \
        phyproof_kept = phyproof_described;                                                        \
        return &phyproof_kept;                                                                     \
    }

/* An integer, a word, or a boolean as 0 or 1. */
static inline int64_t phyproof_get_number(phyproof_call *call, const char *name) {
    return call->get_number(call, name);
}

/* Never NULL, even for no bits. Asking again gives the same copy. `bit_count` may be NULL.
 * NULL fillers come as 0. */
static inline uint8_t *phyproof_get_bits(phyproof_call *call, const char *name, uint32_t layout,
                                         uint64_t *bit_count) {
    return call->get_bits(call, name, layout, bit_count);
}

static inline uint64_t phyproof_get_block_count(phyproof_call *call, const char *name) {
    return call->get_block_count(call, name);
}

/* As phyproof_get_bits, for one block of a list. */
static inline uint8_t *phyproof_get_block(phyproof_call *call, const char *name, uint64_t index,
                                          uint32_t layout, uint64_t *bit_count) {
    return call->get_block(call, name, index, layout, bit_count);
}

/* An integer, or a right-aligned word. One too wide is a wrong answer; it is not cut to fit. */
static inline void phyproof_set_number(phyproof_call *call, const char *name, int64_t number) {
    call->set_number(call, name, number);
}

static inline void phyproof_set_boolean(phyproof_call *call, const char *name, int64_t truth) {
    call->set_number(call, name, truth != 0);
}

/* Copies `bit_count` bits, from bit number `first_bit` of `bits`. */
static inline void phyproof_set_bits(phyproof_call *call, const char *name, uint32_t layout,
                                     const uint8_t *bits, uint64_t first_bit, uint64_t bit_count) {
    call->set_bits(call, name, layout, bits, first_bit, bit_count);
}

/* The same, as the next block of a list. A list starts empty. */
static inline void phyproof_append_block(phyproof_call *call, const char *name, uint32_t layout,
                                         const uint8_t *bits, uint64_t first_bit,
                                         uint64_t bit_count) {
    call->append_block(call, name, layout, bits, first_bit, bit_count);
}

/* Zeroed working memory, aligned and guarded like an input. */
static inline uint8_t *phyproof_scratch(phyproof_call *call, uint64_t byte_count) {
    return call->scratch(call, byte_count);
}

/* Whether this phyproof has soft strings and lists of integers. Set-up may ask. */
static inline int phyproof_host_has_soft(const phyproof_call *call) {
    return call->size >= offsetof(phyproof_call, append_integer) + sizeof call->append_integer;
}

/* For the functions below: where the host lacks them, the case is errored and they read nothing. */
static inline int phyproof_lacks_soft(phyproof_call *call, uint64_t *count) {
    if (phyproof_host_has_soft(call)) {
        return 0;
    }
    call->get_bits(call, "(soft values need a newer phyproof)", PHYPROOF_PACKED, count);
    return 1;
}

/* The items of any list. */
static inline uint64_t phyproof_get_list_count(phyproof_call *call, const char *name) {
    return call->get_block_count(call, name);
}

/* A soft string: a signed byte for each bit, from -128 to 127. Positive means 0, zero means that
 * nothing is known, and the unit is a quarter of ln(P(0) / P(1)). NULL fillers come as 127. The
 * copy is lent as a bit string is. */
static inline int8_t *phyproof_get_soft(phyproof_call *call, const char *name, uint64_t *count) {
    return phyproof_lacks_soft(call, count) ? (int8_t *)call->scratch(call, 0)
                                            : call->get_soft(call, name, count);
}

/* The same, for one string of a list. */
static inline int8_t *phyproof_get_soft_item(phyproof_call *call, const char *name, uint64_t index,
                                             uint64_t *count) {
    return phyproof_lacks_soft(call, count) ? (int8_t *)call->scratch(call, 0)
                                            : call->get_soft_item(call, name, index, count);
}

static inline int64_t phyproof_get_integer_item(phyproof_call *call, const char *name,
                                                uint64_t index) {
    return phyproof_lacks_soft(call, NULL) ? 0 : call->get_integer_item(call, name, index);
}

/* Any value may stand where a NULL filler belongs. */
static inline void phyproof_set_soft(phyproof_call *call, const char *name, const int8_t *values,
                                     uint64_t count) {
    if (!phyproof_lacks_soft(call, NULL)) {
        call->set_soft(call, name, values, count);
    }
}

/* These two give the next item of a list. */
static inline void phyproof_append_soft(phyproof_call *call, const char *name, const int8_t *values,
                                        uint64_t count) {
    if (!phyproof_lacks_soft(call, NULL)) {
        call->append_soft(call, name, values, count);
    }
}

static inline void phyproof_append_integer(phyproof_call *call, const char *name, int64_t number) {
    if (!phyproof_lacks_soft(call, NULL)) {
        call->append_integer(call, name, number);
    }
}

/* For code that is faster on many inputs at once. If a case is already waiting `distance` places
 * after this one, it gives 1, and the inputs that are read from then on are that case's, in new
 * copies; 0 places is this case again. Otherwise it gives 0 and changes nothing.
 *
 * Outputs always answer this case. The function is still called for each waiting case, in order and
 * for the same operation, unless the process ends first; so it may keep their answers until then.
 */
static inline int phyproof_look_ahead(phyproof_call *call, uint64_t distance) {
    return call->size >= offsetof(phyproof_call, look_ahead) + sizeof call->look_ahead &&
           call->look_ahead(call, distance);
}

/* To return with a reason, which may be NULL: `return phyproof_unsupported(call, "why");` */
static inline int32_t phyproof_unsupported(phyproof_call *call, const char *reason) {
    call->set_reason(call, reason);
    return PHYPROOF_UNSUPPORTED;
}

static inline int32_t phyproof_error(phyproof_call *call, const char *reason) {
    call->set_reason(call, reason);
    return PHYPROOF_ERROR;
}

#endif
