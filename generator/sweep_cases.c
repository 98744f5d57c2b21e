#include "generator/sweep_cases.h"

#include "generator/making.h"
#include "operations/call.h"
#include "operations/series.h"

#include <inttypes.h>

/* Powers of ten, so that an id shows the point and the payload. */
enum { BASIS_STRIDE = 100000, SPELLING_STRIDE = 100 };

typedef struct {
    sample base, wanted; /* first, so that no store of a point's copy straddles two pages */
    const case_unit *unit;
    const chunk_plan *chunk;
    const operation *sender;
    const case_plan *plan;
    uint64_t seed;
    int64_t serial, stride;
} sweep_cursor;

typedef enum { CASE_MADE, CASE_SKIPPED, POINT_DONE, PART_BROKEN } progress;

int64_t part_stride(const sweep_part *part) {
    return part->payloads == PAYLOADS_BASIS      ? BASIS_STRIDE
           : part->payloads == PAYLOADS_SPELLING ? SPELLING_STRIDE
                                                 : 1;
}

int64_t axis_length(const sweep_axis *axis) {
    return axis->values ? (int64_t)axis->value_count : axis->last - axis->first + 1;
}

void *chunk_open(const case_unit *unit, const chunk_plan *plan, uint64_t seed) {
    const sweep_part *part = plan->part;
    sweep_cursor *cursor = memory_zeroed(1, sizeof *cursor);
    *cursor = (sweep_cursor){.unit = unit,
                             .chunk = plan,
                             .sender = sampled_row(unit->op),
                             .plan = plan_find(unit->op, unit->edition),
                             .seed = random_for(seed, unit->id_stem).state,
                             .serial = unit->first_serial,
                             .stride = part_stride(part)};
    cursor->plan = cursor->plan ? cursor->plan : plan_find(unit->op, unit->op->edition);
    if (part->varies) {
        sample_at(&cursor->base, part->varies);
    }
    cursor->base = sample_with(cursor->base, part->fixed, part->fixed_count);
    if (part->for_each) {
        sample_set(&cursor->base, part->for_each, plan->setting);
    }
    return cursor;
}

/* chunk_open puts the input that varies first. */
static bool serial_is_payload(const sweep_cursor *cursor) {
    return cursor->base.inputs[0].payload == PAYLOAD_NUMBER && cursor->base.inputs[0].number > 0;
}

static bool sample_point(sweep_cursor *cursor, int64_t number, random_stream *stream) {
    const sweep_part *part = cursor->chunk->part;
    sample *wanted = &cursor->wanted;
    /* In pieces of a fixed size, which need no call: this runs for every point. */
    memcpy(wanted, &cursor->base, offsetof(sample, inputs));
    for (size_t i = 0; i < MAX_FIELDS + 1 && i < wanted->count; i++) {
        wanted->inputs[i] = cursor->base.inputs[i];
    }
    if (part->varies) {
        sample_input *varied = &wanted->inputs[0];
        *(serial_is_payload(cursor) ? &varied->detail : &varied->number) = number;
    }
    sweep_point point;
    point.op = cursor->sender;
    point.serial = number;
    point.stream = stream;
    for (size_t i = part->axis_count; i-- > 0;) {
        const sweep_axis *axis = &part->axes[i];
        int64_t index = number % axis_length(axis);
        number /= axis_length(axis);
        point.at[i] = axis->values ? axis->values[index] : axis->first + index;
        if (axis->input) {
            sample_set(wanted, axis->input, point.at[i]);
        }
    }
    bool made = !part->make || part->make(&point, wanted);
    wanted->open_end = cursor->unit->edition > EDITION_FIRST;
    return made;
}

static bool is_random_string(const operation *op, const sample_input *input) {
    int index = sample_field(op, input->name);
    return index >= 0 && !field_is_number(&op->inputs.items[index]) && !input->given &&
           input->payload == PAYLOAD_RANDOM;
}

/* The patterns come first: of a basis, bit `number` alone and then zero. One draw follows them. */
static progress choose_payload(sweep_cursor *cursor, int64_t number, error_info *error) {
    sample *wanted = &cursor->wanted;
    int64_t bits = 0;
    for (size_t i = 0; i < wanted->count; i++) {
        bits += is_random_string(cursor->sender, &wanted->inputs[i]) ? wanted->inputs[i].number : 0;
    }
    bool is_basis = cursor->chunk->part->payloads == PAYLOADS_BASIS;
    /* No position's number is all zeros or all ones, so a constant bit passes for none. */
    int64_t patterns = is_basis ? bits + 1 : floor_log2(bits + 1) + 1;
    if (patterns >= cursor->stride || wanted->channel || !bits) {
        error_set(error, "its patterns need 1 to %d random bits of the row's own",
                  BASIS_STRIDE - 2);
        return PART_BROKEN;
    }
    int64_t offset = 0;
    for (size_t i = 0; i < wanted->count && number < patterns; i++) {
        sample_input *input = &wanted->inputs[i];
        if (is_random_string(cursor->sender, input)) {
            bool holds_the_bit = number >= offset && number < offset + input->number;
            input->payload = !is_basis       ? PAYLOAD_SPELLING
                             : holds_the_bit ? PAYLOAD_ONE_BIT
                                             : PAYLOAD_ZEROS;
            input->detail = is_basis ? number - offset : number;
            input->offset = offset;
            offset += input->number;
        }
    }
    return number <= patterns ? CASE_MADE : POINT_DONE;
}

static void misaddress(test_case *item, random_stream *stream) {
    size_t index = 1;
    while (item->op->inputs.items[index].type != FIELD_WORD) {
        index++;
    }
    item->in.values[index].number ^= INT64_C(1) << random_between(stream, 0, 15);
}

static bool receive(const sweep_cursor *cursor, random_stream *stream, arena *pool, test_case *item,
                    error_info *error) {
    case_receive(item, cursor->unit->op);
    if (cursor->chunk->second && cursor->chunk->part->second == ONE_BIT_FLIPPED) {
        return case_damage(item, stream, pool);
    }
    if (cursor->chunk->second) {
        misaddress(item, stream);
    }
    return case_complete(item, pool, error);
}

static progress make_case(sweep_cursor *cursor, arena *pool, test_case *item, error_info *error) {
    int64_t point = cursor->stride > 1 ? cursor->serial / cursor->stride : cursor->serial;
    /* All payloads of a point share what `make` draws. */
    random_stream stream = {hash_mix(cursor->seed + (uint64_t)point)};
    if (!sample_point(cursor, point, &stream)) {
        return POINT_DONE;
    }
    if (cursor->stride > 1) {
        progress chosen = choose_payload(cursor, cursor->serial % cursor->stride, error);
        if (chosen != CASE_MADE) {
            return chosen;
        }
    }
    bool scheduled = false;
    item->op = cursor->sender;
    making result =
        case_make(&cursor->wanted, cursor->plan, &stream, pool, item, &scheduled, error);
    if (result == MISNAMED || (result == OUTSIDE_DOMAIN && !cursor->chunk->part->skips_refused)) {
        return PART_BROKEN;
    }
    if (result != MADE) {
        return POINT_DONE;
    }
    if (cursor->unit->op != cursor->sender && !receive(cursor, &stream, pool, item, error)) {
        return CASE_SKIPPED;
    }
    case_add_flags(item, cursor->plan, NULL, scheduled, pool);
    return CASE_MADE;
}

/* From a serial that made no case. */
static int64_t distance_to_next(const sweep_cursor *cursor, progress made) {
    if (cursor->stride > 1) {
        return made == POINT_DONE ? cursor->stride - cursor->serial % cursor->stride : 1;
    }
    return cursor->chunk->part->whole_bytes ? 8 - cursor->serial % 8 : 1;
}

pull_result chunk_pull(void *opened, arena *pool, test_case *item, error_info *error) {
    sweep_cursor *cursor = opened;
    const arena before = *pool;
    while (cursor->serial <= cursor->unit->last_serial) {
        progress made = make_case(cursor, pool, item, error);
        if (made == CASE_MADE) {
            item->id_stem = cursor->unit->id_stem;
            item->serial = cursor->serial++;
            return PULL_CASE;
        }
        if (made == PART_BROKEN) {
            error_prefix(error, "the sweep holds %s%" PRId64 ", which makes no case",
                         cursor->unit->id_stem, cursor->serial);
            return PULL_ERROR;
        }
        if (pool->used != before.used) {
            arena_rewind(pool, &before);
        }
        cursor->serial += distance_to_next(cursor, made);
    }
    return PULL_END;
}

/* The input that takes the serial, if no other differs from case to case; else -1. */
static int counting_input(const sweep_cursor *cursor) {
    const sweep_part *part = cursor->chunk->part;
    const operation *op = cursor->sender;
    if (!part->varies || part->make || part->axis_count || cursor->unit->op != op ||
        operation_is_coded(op) || (cursor->plan && cursor->plan->conform)) {
        return -1;
    }
    int counting = sample_field(op, part->varies);
    for (size_t i = 0; i < op->inputs.count; i++) {
        bool counts = (int)i == counting && serial_is_payload(cursor);
        if (!field_is_number(&op->inputs.items[i]) && !counts) {
            return -1;
        }
    }
    return counting;
}

/* The fast path: the series' first case, with each serial in turn in that input. */
__attribute__((flatten)) static void count_on(sweep_cursor *cursor, size_t input, arena *pool,
                                              case_series *series) {
    const series_slot slot = series->inputs[input];
    const size_t input_words = series->input_words;
    const case_plan *plan = cursor->plan;
    const int64_t end =
        min_of(cursor->unit->last_serial + 1, series->first.serial + (int64_t)series->capacity);
    test_case item = series->first;
    error_info unused;
    model_call call = model_call_for(item.op, &item.in, &item.out, pool, &unused);
    int64_t serial = cursor->serial;
    for (; serial < end; serial++) {
        uint64_t *row = series_next_row(series);
        for (size_t i = 0; i < input_words; i += 2) { /* an odd one's neighbour is written anew */
            memcpy(row + i, series->rows + i, 2 * sizeof *row);
        }
        uint64_t *counter = row + slot.word + slot.is_string;
        if (slot.is_string) {
            *counter = host_to_big_endian((uint64_t)serial << (64 - slot.bits));
            item.in.values[input].bits = bits_view((const uint8_t *)counter, slot.bits);
        } else {
            *counter = (uint64_t)serial;
            item.in.values[input].number = serial;
        }
        arena_reset(pool);
        if (!(slot.is_string ? model_run_in_range(&call) : model_run(&call)) ||
            !case_take_remarks(&item, &call)) {
            break;
        }
        case_add_flags(&item, plan, NULL, plan_schedules(plan, &item), pool);
        if (!series_add_outputs(series, &item)) {
            break;
        }
    }
    cursor->serial = serial;
}

static void make_on(sweep_cursor *cursor, arena *pool, case_series *series) {
    test_case item;
    error_info unused;
    for (bool added = true; added && cursor->serial <= cursor->unit->last_serial;
         cursor->serial += added) {
        added = make_case(cursor, pool, &item, &unused) == CASE_MADE && series_add(series, &item);
        arena_reset(pool);
    }
}

void chunk_extend(void *opened, case_series *series) {
    int counting = counting_input(opened);
    arena pool = {0};
    if (counting >= 0) {
        count_on(opened, (size_t)counting, &pool, series);
    } else {
        make_on(opened, &pool, series);
    }
    arena_free(&pool);
}
