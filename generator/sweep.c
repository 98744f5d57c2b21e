#include "generator/sweep.h"

#include "generator/sweep_cases.h"

#include <inttypes.h>
#include <stdlib.h>

/* Fixed, since shards and baselines depend on them. */
enum {
    CHUNK_POINTS = 1 << 14,
    CHUNK_POINTS_OF_CODER = 1 << 10,
    CHUNK_POINTS_OF_SPELLING = 1 << 6,
    CHUNK_POINTS_OF_HUGE_PART = 1 << 17,
    HUGE_PART_POINTS = 1 << 20,
};

/* What sweep_visit_some reckons with. */
enum { USUAL_CASE_BYTES = 4000 };

typedef struct {
    case_source source;
    arena pool;
    case_unit *units;
    chunk_plan *plans;
    size_t unit_capacity, plan_capacity;
} sweep;

static int64_t last_point(const sweep_part *part) {
    int64_t points = 1;
    for (size_t i = 0; i < part->axis_count; i++) {
        points *= axis_length(&part->axes[i]);
    }
    return part->axis_count ? points - 1 : part->last;
}

static int64_t chunk_points(const sweep_part *part, const operation *op) {
    return part->chunk_points                                       ? part->chunk_points
           : part->payloads == PAYLOADS_BASIS                       ? 1
           : part->payloads == PAYLOADS_SPELLING                    ? CHUNK_POINTS_OF_SPELLING
           : last_point(part) >= HUGE_PART_POINTS                   ? CHUNK_POINTS_OF_HUGE_PART
           : op->edition == EDITION_FIRST || op->kind == KIND_SIZES ? CHUNK_POINTS
                                                                    : CHUNK_POINTS_OF_CODER;
}

static const char *remark_on(const chunk_plan *plan) {
    static const char *const settled[] = {
        [PAYLOADS_DRAWN] = "",
        [PAYLOADS_BASIS] = ", with zero, each single bit and a drawn payload: that settles every "
                           "payload there for any linear implementation",
        [PAYLOADS_SPELLING] = ", with the patterns that spell each position's number and a drawn "
                              "payload: that settles every payload there for any implementation "
                              "that only moves bits"};
    return !plan->second                          ? settled[plan->part->payloads]
           : plan->part->second == WRONG_IDENTITY ? ", received as an identity one bit off"
                                                  : ", with one bit flipped";
}

static void add_chunks(sweep *self, case_unit unit, chunk_plan plan, const char *setting) {
    const sweep_part *part = plan.part;
    const char *kind = !plan.second                     ? ""
                       : part->second == WRONG_IDENTITY ? "-misaddressed"
                                                        : "-damaged";
    unit.id_stem = arena_printf(&self->pool, "%s/sweep/%s%s%s%s/", unit.op->name, part->name, kind,
                                *setting ? "," : "", setting);
    unit.coverage = arena_printf(&self->pool, "%s%s%s%s", part->coverage, *setting ? ", " : "",
                                 setting, remark_on(&plan));
    int64_t stride = part_stride(part);
    int64_t last = (last_point(part) + 1) * stride - 1;
    for (int edition = unit.edition; edition <= EDITION_NEWEST; edition++) {
        uint64_t *digest = &self->source.digests[edition];
        *digest = hash_mix(*digest ^ hash_text(unit.id_stem)) + (uint64_t)last;
    }
    int64_t step = chunk_points(part, unit.op) * stride;
    for (int64_t first = part->first * stride; first <= last; first += step) {
        unit.first_serial = first;
        unit.last_serial = min_of(first + step - 1, last);
        size_t index = self->source.unit_count++;
        self->units = memory_grow(self->units, index, &self->unit_capacity, sizeof unit);
        self->plans = memory_grow(self->plans, index, &self->plan_capacity, sizeof plan);
        self->units[index] = unit;
        self->plans[index] = plan;
    }
}

static void add_part(sweep *self, case_unit unit, const sweep_part *part) {
    const operation *sender = sampled_row(unit.op);
    int index = part->for_each ? field_find(sender->inputs, part->for_each) : -1;
    const field *varied = index < 0 ? NULL : &sender->inputs.items[index];
    size_t settings = !varied ? 1 : varied->choices ? varied->choice_count : 2;
    for (size_t i = 0; i < settings; i++) {
        chunk_plan plan = {part, varied && varied->choices ? varied->choices[i] : (int64_t)i,
                           false};
        const char *setting =
            varied ? arena_printf(&self->pool, "%s=%" PRId64, varied->name, plan.setting) : "";
        add_chunks(self, unit, plan, setting);
        plan.second = true;
        if (unit.op != sender && part->second != NOTHING_MORE) {
            add_chunks(self, unit, plan, setting);
        }
    }
}

static void add_edition(sweep *self, const operation *op, int edition, sweep_level level) {
    for (const case_family *const *family = CASE_FAMILIES; *family; family++) {
        for (size_t i = 0; i < (*family)->part_count; i++) {
            const sweep_part *part = &(*family)->parts[i];
            if (part->level <= level && max_of(part->edition, op->edition) == edition &&
                rows_include(part->rows, sampled_row(op))) {
                add_part(self, (case_unit){.op = op, .edition = edition}, part);
            }
        }
    }
}

static void *open_cursor(case_source *source, size_t unit, error_info *error) {
    const sweep *self = (const sweep *)source;
    if (self->plans[unit].part->axis_count > MAX_AXES) {
        error_set(error, "%s has more than %d axes", self->units[unit].id_stem, MAX_AXES);
        return NULL;
    }
    return chunk_open(&self->units[unit], &self->plans[unit], source->seed);
}

static void destroy_sweep(case_source *source) {
    sweep *self = (sweep *)source;
    free(self->units);
    free(self->plans);
    arena_free(&self->pool);
    free(self);
}

const char *sweep_level_name(sweep_level level) {
    return level == SWEEP_EXHAUSTIVE ? "exhaustive" : "standard";
}

bool sweep_level_named(const char *name, sweep_level *level, error_info *error) {
    *level = *name == 'e' ? SWEEP_EXHAUSTIVE : SWEEP_STANDARD;
    return !*name || strcmp(name, sweep_level_name(*level)) == 0 ||
           FAIL(error, "there is no sweep '%.60s'; give --sweep or --sweep=exhaustive", name);
}

case_source *sweep_open(sweep_level level, uint64_t seed) {
    sweep *self = memory_zeroed(1, sizeof *self);
    self->source = (case_source){.edition = EDITION_NEWEST,
                                 .has_seed = true,
                                 .seed = seed,
                                 .open = open_cursor,
                                 .pull = chunk_pull,
                                 .extend = chunk_extend,
                                 .close = free,
                                 .destroy = destroy_sweep};
    for (int edition = EDITION_FIRST; edition <= EDITION_NEWEST; edition++) {
        self->source.digests[edition] = seed;
    }
    for (size_t i = 0; i < operation_count(); i++) {
        for (int edition = EDITION_FIRST; edition <= EDITION_NEWEST; edition++) {
            add_edition(self, operation_at(i), edition, level);
        }
    }
    self->source.units = self->units;
    return &self->source;
}

/* The chunks from `first` up to `end` are one part's. */
static bool visit_some_of_part(const sweep *self, size_t first, size_t end, int64_t count,
                               case_visitor visit, void *context, error_info *error) {
    random_stream stream = random_for(self->source.seed, self->units[first].id_stem);
    const sweep_part *part = self->plans[first].part;
    count = min_of(count, last_point(part) - part->first + 1);
    size_t bytes = 0;
    arena pool = {0};
    pull_result result = PULL_END;
    for (int64_t i = 0; i < count && bytes < (size_t)count * USUAL_CASE_BYTES; i++) {
        size_t index = (size_t)random_between(&stream, (int64_t)first, (int64_t)end - 1);
        case_unit rest = self->units[index];
        rest.first_serial = random_between(&stream, rest.first_serial, rest.last_serial);
        void *cursor = chunk_open(&rest, &self->plans[index], self->source.seed);
        test_case item;
        result = chunk_pull(cursor, &pool, &item, error);
        if (result == PULL_CASE) {
            bytes += record_bytes(item.op->inputs, &item.in);
            bytes += record_bytes(item.op->outputs, &item.out);
            result = visit(context, &item, error) ? PULL_CASE : PULL_ERROR;
        }
        free(cursor);
        arena_reset(&pool);
        if (result == PULL_ERROR) {
            break;
        }
    }
    arena_free(&pool);
    return result != PULL_ERROR;
}

static bool starts_part(const case_source *source, size_t unit) {
    return !unit || source->units[unit].id_stem != source->units[unit - 1].id_stem;
}

bool sweep_visit_some(case_source *source, const operation *op, int64_t count, case_visitor visit,
                      void *context, error_info *error) {
    int64_t parts = 0;
    for (size_t unit = 0; unit < source->unit_count; unit++) {
        parts += source->units[unit].op == op && starts_part(source, unit);
    }
    bool ok = true;
    for (size_t first = 0, end = 1; ok && first < source->unit_count; first = end++) {
        while (end < source->unit_count && !starts_part(source, end)) {
            end++;
        }
        ok = source->units[first].op != op ||
             visit_some_of_part((const sweep *)source, first, end,
                                ceil_div(count, max_of(parts, 1)), visit, context, error);
    }
    return ok;
}
