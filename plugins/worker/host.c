#include "plugins/worker/host.h"

#include "plugins/worker/buffers.h"
#include "plugins/worker/fields.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { PREFETCH_BYTES = 512 };

/* A string among the inputs, and the plugin's copy of it in each layout. */
typedef struct {
    size_t start; /* in words, within the inputs */
    uint8_t *copies[2];
    uint64_t copied_in[2]; /* the reading that each copy belongs to */
} input_string;

static const channel_batch NO_BATCH;

static struct {
    const channel_batch *batch;
    field_side inputs, outputs;
    const uint64_t *request;           /* of the case at hand */
    uint32_t cases_left;               /* with that one */
    const uint64_t *words;             /* of the inputs that are being read */
    uint64_t reading;                  /* counts the times that those changed */
    size_t starts[CHANNEL_MAX_FIELDS]; /* of each input, within them */
    size_t first_string[CHANNEL_MAX_FIELDS];
    input_string *strings;
    size_t string_count, string_capacity;
    uint8_t *items;
    size_t item_bytes, item_limit; /* marks raise both */
    bool misused;                  /* the reason is then ours, and stays */
    char reason[CHANNEL_REASON_BYTES];
} current = {
    .batch = &NO_BATCH, .inputs.fields = &NO_BATCH.inputs, .outputs.fields = &NO_BATCH.outputs};

__attribute__((cold, format(printf, 1, 2))) static void misuse(const char *format, ...) {
    if (!current.misused) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(current.reason, sizeof current.reason, format, arguments);
        va_end(arguments);
        current.misused = true;
    }
}

static const char *shape_name(uint32_t shape) {
    static const char *const alone[] = {
        [CHANNEL_NUMBER] = "number", [CHANNEL_BITS] = "bit string", [CHANNEL_SOFT] = "soft string"};
    static const char *const lists[] = {[CHANNEL_NUMBER] = "list of integers",
                                        [CHANNEL_BITS] = "list",
                                        [CHANNEL_SOFT] = "list of soft strings"};
    return (shape & CHANNEL_LIST ? lists : alone)[shape % CHANNEL_LIST];
}

__attribute__((cold)) static void explain_wrong_field(const channel_fields *fields,
                                                      const char *name, const char *wanted) {
    char known[CHANNEL_MAX_FIELDS * 56] = "none";
    size_t used = 0;
    for (uint32_t i = 0; i < fields->count; i++) {
        used += (size_t)snprintf(known + used, sizeof known - used, "%s%s (%s)", i ? ", " : "",
                                 fields->items[i].name, shape_name(fields->items[i].shape));
    }
    const char *side = fields == &current.batch->inputs ? "input" : "output";
    misuse("there is no %s \"%.40s\" that is a %s; the %ss are %s", side, name ? name : "(null)",
           wanted, side, known);
}

static inline int find_field(field_side *side, const char *name, uint32_t shape) {
    int index = fields_find(side, name, shape);
    if (index < 0) {
        explain_wrong_field(side->fields, name, shape_name(shape));
    }
    return index;
}

static const uint64_t *input_at(int index) {
    return current.words + current.starts[index];
}

static bool known_layout(uint32_t layout) {
    if (layout > PHYPROOF_UNPACKED) {
        misuse("the layout %u is neither PHYPROOF_PACKED nor PHYPROOF_UNPACKED", layout);
    }
    return layout <= PHYPROOF_UNPACKED;
}

static uint8_t *scratch(phyproof_call *call, uint64_t byte_count) {
    (void)call;
    if (byte_count > UINT32_MAX) {
        misuse("%" PRIu64 " bytes of scratch are over the limit of 4 GiB", byte_count);
        byte_count = 0;
    }
    return memset(buffers_lend((size_t)byte_count), 0, (size_t)byte_count);
}

__attribute__((noinline)) static uint8_t *copy_for_plugin(const uint8_t *bytes, size_t count,
                                                          uint32_t layout) {
    if (layout == PHYPROOF_UNPACKED) {
        uint8_t *bits = buffers_lend(count);
        for (size_t i = 0; i < count; i++) {
            bits[i] = bytes[i / 8] >> (7 - i % 8) & 1;
        }
        return bits;
    }
    uint8_t *copy = memcpy(buffers_lend((count + 7) / 8), bytes, (count + 7) / 8);
    if (count % 8 && buffers_are_guarded()) {
        copy[count / 8] |= (uint8_t)(0xff >> count % 8);
    }
    return copy;
}

/* After a misuse, a string reads as empty. */
__attribute__((cold)) static uint8_t *lend_nothing(uint64_t *count) {
    if (count) {
        *count = 0;
    }
    return scratch(NULL, 1 << 16);
}

static inline uint8_t *lend_string(int index, uint64_t item, unsigned symbol_bits, uint32_t layout,
                                   uint64_t *count) {
    if (index < 0 || !known_layout(layout)) {
        return lend_nothing(count);
    }
    input_string *string = &current.strings[current.first_string[index] + item];
    const uint64_t *words = current.words + string->start;
    if (count) {
        *count = words[0];
    }
    if (string->copied_in[layout] != current.reading) {
        size_t bits = (size_t)words[0] * symbol_bits;
        uint8_t *copy = layout == PHYPROOF_PACKED && bits && bits <= 64
                            ? buffers_lend_word(words[1], (bits + 7) / 8)
                            : NULL;
        string->copied_in[layout] = current.reading;
        string->copies[layout] =
            copy ? copy : copy_for_plugin((const uint8_t *)(words + 1), bits, layout);
    }
    return string->copies[layout];
}

/* The index of an input list that has this item, or -1. */
static int find_list(const char *field, uint32_t shape, uint64_t item) {
    int index = find_field(&current.inputs, field, CHANNEL_LIST | shape);
    if (index >= 0 && item >= *input_at(index)) {
        misuse("%s %" PRIu64 " was asked for, but the list has %" PRIu64 ", counted from 0",
               shape == CHANNEL_BITS ? "block" : "item", item, *input_at(index));
        return -1;
    }
    return index;
}

static int64_t get_number(phyproof_call *call, const char *field) {
    (void)call;
    int index = find_field(&current.inputs, field, CHANNEL_NUMBER);
    return index < 0 ? 0 : (int64_t)*input_at(index);
}

static uint8_t *get_bits(phyproof_call *call, const char *field, uint32_t layout,
                         uint64_t *bit_count) {
    (void)call;
    int index = find_field(&current.inputs, field, CHANNEL_BITS);
    return lend_string(index, 0, CHANNEL_BITS, layout, bit_count);
}

static int8_t *get_soft(phyproof_call *call, const char *field, uint64_t *count) {
    (void)call;
    int index = find_field(&current.inputs, field, CHANNEL_SOFT);
    return (int8_t *)lend_string(index, 0, CHANNEL_SOFT, PHYPROOF_PACKED, count);
}

static uint64_t get_list_count(phyproof_call *call, const char *field) {
    (void)call;
    const channel_fields *fields = &current.batch->inputs;
    for (uint32_t i = 0; field && i < fields->count; i++) {
        if (fields->items[i].shape & CHANNEL_LIST && strcmp(fields->items[i].name, field) == 0) {
            return *input_at((int)i);
        }
    }
    explain_wrong_field(fields, field, "list");
    return 0;
}

static uint8_t *get_block(phyproof_call *call, const char *field, uint64_t item, uint32_t layout,
                          uint64_t *bit_count) {
    (void)call;
    int index = find_list(field, CHANNEL_BITS, item);
    return lend_string(index, item, CHANNEL_BITS, layout, bit_count);
}

static int8_t *get_soft_item(phyproof_call *call, const char *field, uint64_t item,
                             uint64_t *count) {
    (void)call;
    int index = find_list(field, CHANNEL_SOFT, item);
    return (int8_t *)lend_string(index, item, CHANNEL_SOFT, PHYPROOF_PACKED, count);
}

static int64_t get_integer_item(phyproof_call *call, const char *field, uint64_t item) {
    (void)call;
    int index = find_list(field, CHANNEL_NUMBER, item);
    return index < 0 ? 0 : (int64_t)input_at(index)[1 + item];
}

/* NULL when it does not fit. */
static inline channel_item *add_item(int field, unsigned shift, uint64_t bit_count) {
    size_t size = sizeof(channel_item) + 8 * channel_words(shift + bit_count);
    if (bit_count > UINT32_MAX || size > current.item_limit - current.item_bytes) {
        misuse("the outputs are far larger than any right answer; is a length wrong?");
        return NULL;
    }
    channel_item *item = (channel_item *)(current.items + current.item_bytes);
    current.item_bytes += size;
    *item = (channel_item){(uint16_t)field, (uint16_t)shift, (uint32_t)bit_count, 0};
    return item;
}

static inline void add_number(const char *field, uint32_t shape, int64_t number) {
    int index = find_field(&current.outputs, field, shape);
    channel_item *item = index < 0 ? NULL : add_item(index, 0, 64);
    if (item) {
        memcpy(item + 1, &number, sizeof number);
    }
}

static void set_number(phyproof_call *call, const char *field, int64_t number) {
    (void)call;
    add_number(field, CHANNEL_NUMBER, number);
}

static void append_integer(phyproof_call *call, const char *field, int64_t number) {
    (void)call;
    add_number(field, CHANNEL_LIST | CHANNEL_NUMBER, number);
}

/* For the newest item. */
static void add_marks(channel_item *item, const uint8_t *bits) {
    size_t size = 8 * channel_words(item->count);
    uint8_t *marks = memset(current.items + current.item_bytes, 0, size);
    for (uint32_t i = 0; i < item->count; i++) {
        marks[i / 8] |= (uint8_t)((bits[i] > 1) << (7 - i % 8));
    }
    item->marked = 1;
    current.item_bytes += size;
    current.item_limit += size;
}

static void pack(channel_item *item, const uint8_t *bits) {
    uint32_t count = item->count;
    uint8_t *bytes = memset(item + 1, 0, (count + 7) / 8);
    uint8_t seen = 0;
    for (uint32_t i = 0; i < count; i++) {
        bytes[i / 8] |= (uint8_t)((bits[i] == 1) << (7 - i % 8));
        seen |= bits[i];
    }
    if (seen > 1) {
        add_marks(item, bits);
    }
}

__attribute__((noinline)) static void add_any_bits(int index, uint32_t layout, const uint8_t *bits,
                                                   uint64_t first_bit, uint64_t bit_count) {
    if (!bits && bit_count) {
        misuse("an output of %" PRIu64 " bits was given as a null pointer", bit_count);
        return;
    }
    unsigned shift = layout == PHYPROOF_PACKED && bit_count ? first_bit % 8 : 0;
    channel_item *item =
        index >= 0 && known_layout(layout) ? add_item(index, shift, bit_count) : NULL;
    if (!item || !bit_count) {
        return;
    }
    if (layout == PHYPROOF_PACKED) {
        memcpy(item + 1, bits + first_bit / 8, (size_t)(shift + bit_count + 7) / 8);
    } else {
        pack(item, bits + first_bit);
    }
}

static inline void add_bits(int index, uint32_t layout, const uint8_t *bits, uint64_t first_bit,
                            uint64_t bit_count) {
    if (index < 0 || layout != PHYPROOF_PACKED || !bits || first_bit || bit_count <= 24 ||
        bit_count > 64) {
        add_any_bits(index, layout, bits, first_bit, bit_count);
        return;
    }
    /* The fast path: four to eight bytes, in two copies that overlap and need no call. */
    channel_item *item = add_item(index, 0, bit_count);
    if (item) {
        size_t second = (size_t)(bit_count + 7) / 8 - 4;
        memcpy(item + 1, bits, 4);
        memcpy((uint8_t *)(item + 1) + second, bits + second, 4);
    }
}

static void set_bits(phyproof_call *call, const char *field, uint32_t layout, const uint8_t *bits,
                     uint64_t first_bit, uint64_t bit_count) {
    (void)call;
    add_bits(find_field(&current.outputs, field, CHANNEL_BITS), layout, bits, first_bit, bit_count);
}

static void append_block(phyproof_call *call, const char *field, uint32_t layout,
                         const uint8_t *bits, uint64_t first_bit, uint64_t bit_count) {
    (void)call;
    add_bits(find_field(&current.outputs, field, CHANNEL_LIST | CHANNEL_BITS), layout, bits,
             first_bit, bit_count);
}

static void add_soft(const char *field, uint32_t shape, const int8_t *values, uint64_t count) {
    if (!values && count) {
        misuse("an output of %" PRIu64 " soft values was given as a null pointer", count);
    }
    /* A wild count must stay too large, not wrap round. */
    add_bits(find_field(&current.outputs, field, shape), PHYPROOF_PACKED, (const uint8_t *)values,
             0, count > UINT32_MAX ? count : 8 * count);
}

static void set_soft(phyproof_call *call, const char *field, const int8_t *values, uint64_t count) {
    (void)call;
    add_soft(field, CHANNEL_SOFT, values, count);
}

static void append_soft(phyproof_call *call, const char *field, const int8_t *values,
                        uint64_t count) {
    (void)call;
    add_soft(field, CHANNEL_LIST | CHANNEL_SOFT, values, count);
}

static void set_reason(phyproof_call *call, const char *reason) {
    (void)call;
    if (reason && !current.misused) {
        size_t length = strnlen(reason, sizeof current.reason - 1);
        memcpy(current.reason, reason, length);
        current.reason[length] = '\0';
    }
}

static void index_inputs(void) {
    const uint64_t *word = current.words;
    current.string_count = 0;
    for (uint32_t i = 0; i < current.batch->inputs.count; i++) {
        uint32_t shape = current.batch->inputs.items[i].shape;
        uint32_t symbol_bits = shape % CHANNEL_LIST;
        current.starts[i] = (size_t)(word - current.words);
        size_t strings = shape & CHANNEL_LIST ? (size_t)*word++ : 1;
        if (!symbol_bits) {
            word += strings;
            continue;
        }
        current.first_string[i] = current.string_count;
        if (current.string_count + strings > current.string_capacity) {
            current.string_capacity = 2 * (current.string_count + strings);
            current.strings =
                worker_resize(current.strings, current.string_capacity, sizeof(input_string));
        }
        for (; strings; strings--, word += 1 + channel_words(*word * symbol_bits)) {
            current.strings[current.string_count++] =
                (input_string){.start = (size_t)(word - current.words)};
        }
    }
}

static inline void read_inputs_at(const uint64_t *words) {
    current.words = words;
    current.reading++;
    if (!current.batch->alike || words == current.batch->words + 1) {
        index_inputs();
    }
}

static channel_request request_at(const uint64_t *word) {
    channel_request request;
    memcpy(&request, word, sizeof request);
    return request;
}

static int32_t look_ahead(phyproof_call *call, uint64_t distance) {
    (void)call;
    if (distance >= current.cases_left) {
        return 0;
    }
    /* A case that does not fit is never run, so none behind it may be promised. */
    const uint64_t *word = current.request;
    for (; distance && request_at(word).words; distance--) {
        word += 1 + request_at(word).words;
    }
    if (!request_at(word).words) {
        return 0;
    }
    read_inputs_at(word + 1);
    return 1;
}

phyproof_call *host_call(void) {
    static phyproof_call call = {.size = sizeof call,
                                 .abi_version = PHYPROOF_ABI_VERSION,
                                 .get_number = get_number,
                                 .get_bits = get_bits,
                                 .get_block_count = get_list_count,
                                 .get_block = get_block,
                                 .set_number = set_number,
                                 .set_bits = set_bits,
                                 .append_block = append_block,
                                 .set_reason = set_reason,
                                 .scratch = scratch,
                                 .get_soft = get_soft,
                                 .get_soft_item = get_soft_item,
                                 .get_integer_item = get_integer_item,
                                 .set_soft = set_soft,
                                 .append_soft = append_soft,
                                 .append_integer = append_integer,
                                 .look_ahead = look_ahead};
    return &call;
}

const char *host_reason(void) {
    return current.reason;
}

/* Gives the status to report, and puts the reason in the place of the outputs. */
__attribute__((noinline)) static int32_t explain_status(int32_t status, bool intact) {
    if (!intact && buffers_are_guarded()) {
        misuse("it wrote beyond a buffer");
    } else if (!intact) {
        misuse("it wrote beyond a buffer and its %d spare bytes; --strict-memory stops it there",
               PHYPROOF_SPARE_BYTES);
    }
    if (status < PHYPROOF_DONE || status > PHYPROOF_ERROR) {
        misuse("it returned %d, not PHYPROOF_DONE, _UNSUPPORTED or _ERROR", status);
    }
    current.item_bytes = 0;
    status = current.misused ? PHYPROOF_ERROR : status;
    size_t length = strlen(current.reason);
    channel_item *item = add_item(CHANNEL_REASON, 0, 8 * length);
    if (item) {
        memcpy(item + 1, current.reason, length);
    }
    return status;
}

static int32_t answer_case(const phyproof_operation *op, const uint64_t *inputs) {
    current.misused = false;
    current.reason[0] = '\0';
    if (inputs) {
        read_inputs_at(inputs);
    } else {
        misuse("the case's inputs are over the %d MiB that a plugin can be given",
               CHANNEL_REQUEST_BYTES >> 20);
    }
    int32_t status = op && inputs ? op->run(host_call()) : PHYPROOF_ERROR;
    bool intact = buffers_take_back();
    return intact && status == PHYPROOF_DONE && !current.misused ? status
                                                                 : explain_status(status, intact);
}

static void take_batch(const channel_batch *batch) {
    current.batch = batch;
    fields_take(&current.inputs, &batch->inputs);
    fields_take(&current.outputs, &batch->outputs);
}

void host_answer_batch(const phyproof_operation *op, const channel_batch *batch,
                       channel_answers *answers) {
    take_batch(batch);
    host_call()->operation = op ? op->name : NULL;
    const uint64_t *word = batch->words;
    uint8_t *place = answers->bytes;
    for (uint32_t i = 0; i < batch->case_count; i++) {
        __builtin_prefetch((const uint8_t *)word + PREFETCH_BYTES); /* another core used both */
        __builtin_prefetch(place + PREFETCH_BYTES, 1);
        current.request = word;
        current.cases_left = batch->case_count - i;
        const channel_request request = request_at(word++);
        current.items = place + sizeof(channel_answer);
        current.item_bytes = 0;
        current.item_limit = request.item_bytes;
        int32_t status = answer_case(op, request.words ? word : NULL);
        word += request.words;
        *(channel_answer *)place =
            (channel_answer){batch->first_stamp + i, status, current.item_bytes};
        place = current.items + current.item_bytes;
        atomic_store_explicit(&answers->answered, i + 1, memory_order_release);
    }
    take_batch(&NO_BATCH);
    current.cases_left = 0;
    host_call()->operation = NULL;
}
