#include "generator/sweep.h"

#include "generator/reasons.h"
#include "generator/schedule.h"
#include "generator/sweep_parts.h"

#include <inttypes.h>
#include <stdlib.h>

/* Fixed, since shards and baselines depend on them. */
enum { CHUNK_SERIALS = 1 << 14, CHUNK_SERIALS_OF_HUGE_PART = 1 << 17, HUGE_PART_SERIALS = 1 << 20 };

typedef struct {
    const sweep_part *part;
    const operation *sender;
    sample base;
    bool second; /* the damaged or misaddressed word */
} chunk_plan;

typedef struct {
    case_source source;
    arena pool;
    case_unit *units;
    chunk_plan *plans;
    size_t unit_capacity, plan_capacity;
} sweep;

typedef struct {
    const case_unit *unit;
    const chunk_plan *plan;
    uint64_t seed;
    int64_t serial;
    enum { NEVER, BY_SIZE, ALWAYS } scheduled;
} sweep_cursor;

static void add_chunks(sweep *self, const operation *op, chunk_plan plan, const char *setting) {
    const sweep_part *part = plan.part;
    bool misaddressed = part->second == WRONG_IDENTITY;
    const char *kind = !plan.second ? "" : misaddressed ? "-misaddressed" : "-damaged";
    const char *remark = !plan.second   ? ""
                         : misaddressed ? ", received as an identity one bit off"
                                        : ", with one bit flipped";
    case_unit unit = {.op = op,
                      .edition = operation_edition(op),
                      .id_stem = arena_printf(&self->pool, "%s/sweep/%s%s%s%s/", op->name,
                                              part->name, kind, *setting ? "," : "", setting),
                      .coverage = arena_printf(&self->pool, "%s%s%s%s", part->coverage,
                                               *setting ? ", " : "", setting, remark)};
    for (int edition = unit.edition; edition <= EDITION_NEWEST; edition++) {
        uint64_t *digest = &self->source.digests[edition];
        *digest = hash_mix(*digest ^ hash_text(unit.id_stem)) + (uint64_t)part->last;
    }
    int64_t step = part->last >= HUGE_PART_SERIALS ? CHUNK_SERIALS_OF_HUGE_PART : CHUNK_SERIALS;
    for (int64_t first = part->first; first <= part->last; first += step) {
        unit.first_serial = first;
        unit.last_serial = first + step - 1 < part->last ? first + step - 1 : part->last;
        size_t index = self->source.unit_count++;
        self->units = memory_grow(self->units, index, &self->unit_capacity, sizeof unit);
        self->plans = memory_grow(self->plans, index, &self->plan_capacity, sizeof plan);
        self->units[index] = unit;
        self->plans[index] = plan;
    }
}

static void add_part(sweep *self, const operation *op, chunk_plan plan) {
    int index = plan.part->for_each ? field_find(plan.sender->inputs, plan.part->for_each) : -1;
    const field *varied = index < 0 ? NULL : &plan.sender->inputs.items[index];
    size_t settings = !varied ? 1 : varied->choices ? varied->choice_count : 2;
    for (size_t i = 0; i < settings; i++) {
        const char *setting = "";
        if (varied) {
            plan.base.others[index - 1] = varied->choices ? varied->choices[i] : (int64_t)i;
            setting =
                arena_printf(&self->pool, "%s=%" PRId64, varied->name, plan.base.others[index - 1]);
        }
        plan.second = false;
        add_chunks(self, op, plan, setting);
        plan.second = true;
        if (op != plan.sender && plan.part->second != NOTHING_MORE) {
            add_chunks(self, op, plan, setting);
        }
    }
}

static void *open_cursor(case_source *source, size_t unit, error_info *error) {
    (void)error;
    const sweep *self = (const sweep *)source;
    sweep_cursor *cursor = memory_zeroed(1, sizeof *cursor);
    const operation *op = self->units[unit].op;
    *cursor = (sweep_cursor){
        &self->units[unit], &self->plans[unit],
        random_for(source->seed, self->units[unit].id_stem).state, self->units[unit].first_serial,
        operation_matches(op, "lte.*pbch.*")                                   ? ALWAYS
        : operation_matches(op, "crc.24a.* lte.segment.* nr.segment.* *.tb.*") ? BY_SIZE
                                                                               : NEVER};
    return cursor;
}

static void misaddress(test_case *item, random_stream *stream) {
    size_t index = 1;
    while (item->op->inputs.items[index].type != FIELD_WORD) {
        index++;
    }
    item->in.values[index].number ^= INT64_C(1) << random_between(stream, 0, 15);
}

static bool make_case(const sweep_cursor *cursor, arena *pool, test_case *item, error_info *error) {
    static const char *const scheduled[] = {FLAG_SCHEDULED, NULL};
    static const char *const scheduled_zeros[] = {FLAG_SCHEDULED, FLAG_ALL_ZERO, NULL};
    const chunk_plan *plan = cursor->plan;
    random_stream stream = {hash_mix(cursor->seed + (uint64_t)cursor->serial)};
    sample wanted = plan->base;
    item->op = plan->sender;
    if (!plan->part->make(plan->sender, cursor->serial, &stream, &wanted) ||
        !sample_inputs(&wanted, plan->sender, &stream, pool, &item->in) ||
        !case_complete(item, pool, error)) {
        return false;
    }
    if (cursor->unit->op != plan->sender) {
        sample_receive(item, cursor->unit->op);
        bool damaged = plan->second && plan->part->second == ONE_BIT_FLIPPED;
        if (plan->second && !damaged) {
            misaddress(item, &stream);
        }
        if (!(damaged ? sample_damage(item, &stream, pool) : case_complete(item, pool, error))) {
            return false;
        }
    }
    if (cursor->scheduled == ALWAYS ||
        (cursor->scheduled == BY_SIZE && sample_is_scheduled(&wanted, plan->sender))) {
        item->flags = item->flags[0] ? scheduled_zeros : scheduled;
    }
    return true;
}

static pull_result pull_case(void *opened, arena *pool, test_case *item, error_info *error) {
    sweep_cursor *cursor = opened;
    for (; cursor->serial <= cursor->unit->last_serial; cursor->serial++) {
        if (make_case(cursor, pool, item, error)) {
            item->id_stem = cursor->unit->id_stem;
            item->serial = cursor->serial++;
            return PULL_CASE;
        }
    }
    return PULL_END;
}

static void destroy_sweep(case_source *source) {
    sweep *self = (sweep *)source;
    free(self->units);
    free(self->plans);
    arena_free(&self->pool);
    free(self);
}

case_source *sweep_open(sweep_level level, uint64_t seed) {
    sweep *self = memory_zeroed(1, sizeof *self);
    self->source = (case_source){.edition = EDITION_NEWEST,
                                 .has_seed = true,
                                 .seed = seed,
                                 .open = open_cursor,
                                 .pull = pull_case,
                                 .close = free,
                                 .destroy = destroy_sweep};
    for (int edition = EDITION_FIRST; edition <= EDITION_NEWEST; edition++) {
        self->source.digests[edition] = seed;
    }
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        const operation *op = operation_at(i);
        const operation *sender = operation_sender(op) ? operation_sender(op) : op;
        for (const sweep_part *part = SWEEP_PARTS; part < SWEEP_PARTS + SWEEP_PART_COUNT; part++) {
            if (part->level <= level && operation_matches(sender, part->senders)) {
                add_part(self, op, (chunk_plan){part, sender, part->base, false});
            }
        }
    }
    self->source.units = self->units;
    return &self->source;
}
