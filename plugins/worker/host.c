#include "plugins/worker/host.h"

#include "plugins/worker/buffers.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* A bit string among the inputs, and the plugin's copy of it in each layout. */
typedef struct {
    const uint64_t *words;
    uint8_t *copies[2];
} input_string;

static const channel_batch NO_BATCH;

static struct {
    const channel_batch *batch;
    uint64_t numbers[CHANNEL_MAX_FIELDS]; /* or a list's length */
    size_t first_string[CHANNEL_MAX_FIELDS];
    input_string *strings;
    size_t string_count, string_capacity;
    uint8_t *items;
    size_t item_bytes, item_limit;
    bool misused; /* the reason is then ours, and stays */
    char reason[CHANNEL_REASON_BYTES];
} current = {.batch = &NO_BATCH};

__attribute__((format(printf, 1, 2))) static void misuse(const char *format, ...) {
    if (!current.misused) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(current.reason, sizeof current.reason, format, arguments);
        va_end(arguments);
        current.misused = true;
    }
}

static void explain_wrong_field(const channel_fields *fields, const char *name, channel_type type) {
    static const char *const types[] = {"number", "bit string", "list"};
    char known[CHANNEL_MAX_FIELDS * 48] = "none";
    size_t used = 0;
    for (uint32_t i = 0; i < fields->count; i++) {
        used += (size_t)snprintf(known + used, sizeof known - used, "%s%s (%s)", i ? ", " : "",
                                 fields->items[i].name, types[fields->items[i].type]);
    }
    const char *side = fields == &current.batch->inputs ? "input" : "output";
    misuse("there is no %s \"%.40s\" that is a %s; the %ss are %s", side, name ? name : "(null)",
           types[type], side, known);
}

/* Inline, as names are a few letters and this runs for every field of every case. */
static bool same_name(const char *left, const char *right) {
    while (*left && *left == *right) {
        left++;
        right++;
    }
    return *left == *right;
}

static int find_field(const channel_fields *fields, const char *name, channel_type type) {
    for (uint32_t i = 0; name && i < fields->count; i++) {
        if (fields->items[i].type == type && same_name(fields->items[i].name, name)) {
            return (int)i;
        }
    }
    explain_wrong_field(fields, name, type);
    return -1;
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

static uint8_t *copy_for_plugin(const uint8_t *bytes, size_t count, uint32_t layout) {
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

/* A `string` of NULL, after a misuse, reads as empty. */
static uint8_t *lend_string(input_string *string, uint32_t layout, uint64_t *bit_count) {
    bool usable = string && known_layout(layout);
    if (bit_count) {
        *bit_count = usable ? string->words[0] : 0;
    }
    if (!usable) {
        return scratch(NULL, 1 << 16);
    }
    if (!string->copies[layout]) {
        string->copies[layout] =
            copy_for_plugin((const uint8_t *)(string->words + 1), (size_t)string->words[0], layout);
    }
    return string->copies[layout];
}

static int64_t get_number(phyproof_call *call, const char *field) {
    (void)call;
    int index = find_field(&current.batch->inputs, field, CHANNEL_NUMBER);
    return index < 0 ? 0 : (int64_t)current.numbers[index];
}

static uint8_t *get_bits(phyproof_call *call, const char *field, uint32_t layout,
                         uint64_t *bit_count) {
    (void)call;
    int index = find_field(&current.batch->inputs, field, CHANNEL_BITS);
    return lend_string(index < 0 ? NULL : &current.strings[current.first_string[index]], layout,
                       bit_count);
}

static uint64_t get_block_count(phyproof_call *call, const char *field) {
    (void)call;
    int index = find_field(&current.batch->inputs, field, CHANNEL_BLOCKS);
    return index < 0 ? 0 : current.numbers[index];
}

static uint8_t *get_block(phyproof_call *call, const char *field, uint64_t block, uint32_t layout,
                          uint64_t *bit_count) {
    (void)call;
    int index = find_field(&current.batch->inputs, field, CHANNEL_BLOCKS);
    if (index >= 0 && block >= current.numbers[index]) {
        misuse("block %" PRIu64 " was asked for, but the list has %" PRIu64 ", counted from 0",
               block, current.numbers[index]);
        index = -1;
    }
    return lend_string(index < 0 ? NULL : &current.strings[current.first_string[index] + block],
                       layout, bit_count);
}

/* NULL when it does not fit. */
static channel_item *add_item(int field, unsigned shift, uint64_t bit_count) {
    size_t size = sizeof(channel_item) + 8 * channel_words(shift + bit_count);
    if (bit_count > UINT32_MAX || size > current.item_limit - current.item_bytes) {
        misuse("the outputs are far larger than any right answer; is a length wrong?");
        return NULL;
    }
    channel_item *item = (channel_item *)(current.items + current.item_bytes);
    current.item_bytes += size;
    *item = (channel_item){(uint16_t)field, (uint16_t)shift, (uint32_t)bit_count, 0, 0};
    return item;
}

static void set_number(phyproof_call *call, const char *field, int64_t number) {
    (void)call;
    int index = find_field(&current.batch->outputs, field, CHANNEL_NUMBER);
    channel_item *item = index < 0 ? NULL : add_item(index, 0, 64);
    if (item) {
        memcpy(item + 1, &number, sizeof number);
    }
}

static void pack(channel_item *item, const uint8_t *bits) {
    uint32_t count = item->count;
    uint8_t *bytes = memset(item + 1, 0, (count + 7) / 8);
    for (uint32_t i = 0; i < count; i++) {
        bytes[i / 8] |= (uint8_t)((bits[i] == 1) << (7 - i % 8));
        if (bits[i] > 1) {
            item->marked_start = item->marked_end ? item->marked_start : i;
            item->marked_end = i + 1;
        }
    }
}

static void add_bits(int index, uint32_t layout, const uint8_t *bits, uint64_t first_bit,
                     uint64_t bit_count) {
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

static void set_bits(phyproof_call *call, const char *field, uint32_t layout, const uint8_t *bits,
                     uint64_t first_bit, uint64_t bit_count) {
    (void)call;
    add_bits(find_field(&current.batch->outputs, field, CHANNEL_BITS), layout, bits, first_bit,
             bit_count);
}

static void append_block(phyproof_call *call, const char *field, uint32_t layout,
                         const uint8_t *bits, uint64_t first_bit, uint64_t bit_count) {
    (void)call;
    add_bits(find_field(&current.batch->outputs, field, CHANNEL_BLOCKS), layout, bits, first_bit,
             bit_count);
}

static void set_reason(phyproof_call *call, const char *reason) {
    (void)call;
    if (reason && !current.misused) {
        size_t length = strnlen(reason, sizeof current.reason - 1);
        memcpy(current.reason, reason, length);
        current.reason[length] = '\0';
    }
}

phyproof_call *host_call(void) {
    static phyproof_call call = {.size = sizeof call,
                                 .abi_version = PHYPROOF_ABI_VERSION,
                                 .get_number = get_number,
                                 .get_bits = get_bits,
                                 .get_block_count = get_block_count,
                                 .get_block = get_block,
                                 .set_number = set_number,
                                 .set_bits = set_bits,
                                 .append_block = append_block,
                                 .set_reason = set_reason,
                                 .scratch = scratch};
    return &call;
}

const char *host_reason(void) {
    return current.reason;
}

static void index_inputs(const uint64_t *word) {
    current.string_count = 0;
    for (uint32_t i = 0; i < current.batch->inputs.count; i++) {
        uint32_t type = current.batch->inputs.items[i].type;
        current.numbers[i] = type == CHANNEL_BITS ? 1 : *word++;
        current.first_string[i] = current.string_count;
        size_t strings = type == CHANNEL_NUMBER ? 0 : (size_t)current.numbers[i];
        if (current.string_count + strings > current.string_capacity) {
            current.string_capacity = 2 * (current.string_count + strings);
            current.strings =
                worker_resize(current.strings, current.string_capacity, sizeof(input_string));
        }
        for (; strings; strings--, word += 1 + channel_words(*word)) {
            current.strings[current.string_count++] = (input_string){.words = word};
        }
    }
}

static int32_t answer_case(const phyproof_operation *op) {
    current.misused = false;
    current.reason[0] = '\0';
    int32_t status = op ? op->run(host_call()) : PHYPROOF_ERROR;
    if (!buffers_take_back()) {
        misuse("it wrote beyond a buffer and its %d spare bytes; --strict-memory stops it there",
               PHYPROOF_SPARE_BYTES);
    }
    if (status < PHYPROOF_DONE || status > PHYPROOF_ERROR) {
        misuse("it returned %d, not PHYPROOF_DONE, _UNSUPPORTED or _ERROR", status);
    }
    status = current.misused ? PHYPROOF_ERROR : status;
    if (status != PHYPROOF_DONE) {
        current.item_bytes = 0;
        size_t length = strlen(current.reason);
        channel_item *item = add_item(CHANNEL_REASON, 0, 8 * length);
        if (item) {
            memcpy(item + 1, current.reason, length);
        }
    }
    return status;
}

void host_answer_batch(const phyproof_operation *op, const channel_batch *batch,
                       channel_answers *answers) {
    current.batch = batch;
    host_call()->operation = op ? op->name : NULL;
    const uint64_t *word = batch->words;
    uint8_t *place = answers->bytes;
    for (uint32_t i = 0; i < batch->case_count; i++) {
        channel_request request;
        memcpy(&request, word++, sizeof request);
        index_inputs(word);
        word += request.words;
        current.items = place + sizeof(channel_answer);
        current.item_bytes = 0;
        current.item_limit = request.item_bytes;
        int32_t status = answer_case(op);
        *(channel_answer *)place =
            (channel_answer){batch->first_stamp + i, status, current.item_bytes};
        place = current.items + current.item_bytes;
        atomic_store_explicit(&answers->answered, i + 1, memory_order_release);
    }
    current.batch = &NO_BATCH;
    host_call()->operation = NULL;
}
