/* Tries every account (faults/solvable/accounts.h) at every step, and at the operation itself. */
#include "faults/solvable/accounts.h"
#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/causes/wording.h"
#include "verifier/diagnosis/live.h"

#include <inttypes.h>

enum { MOST_FIXED = 40, ACCOUNT_BITS = 6, MOST_CALLS_ASKED = 32 };

typedef struct {
    search *hunt;
    const traced_step *site;
    bool is_whole;     /* the site is the operation itself */
    bool bare_verdict; /* almost any harm gives the target's answer */
    bool site_done;
    origin_doubt origin;
} survey;

static bool gives_target(survey *self, const fault *tried) {
    return !self->site_done && search_goes_on(self->hunt) &&
           search_screen(self->hunt, tried, SOURCE_ACCOUNT) == FORESEES_SAME;
}

/* One account of a site is enough: any other that fits says the same in other words, unless
 * the judge bears small differences. */
static void offer(survey *self, fault tried, const char *name, json_t *sentence) {
    json_t *finding = json_pack("{ss so}", "account", name, "text", sentence);
    const proxy *judged_by = self->hunt->judge;
    self->site_done =
        search_offer(self->hunt, (suspicion){tried, SOURCE_ACCOUNT, finding, .tries = ACCOUNT_BITS,
                                             .origin = self->origin}) &&
        !(judged_by && judged_by->is_lenient);
}

static void offer_field(survey *self, fault tried, const char *name, field_site at,
                        const char *how) {
    offer(self, tried, name, field_sentence(self->hunt->facts->op, at, how));
}

/* "plus 8 (or 16, or 24)", where the cases do not tell those amounts apart. */
static const char *distortion_phrase(survey *self, field_site at, const distortion *how, size_t k) {
    search *hunt = self->hunt;
    if (!how->amounts[k]) {
        return how->phrase;
    }
    const char *others = "";
    for (size_t i = k + 1; i < MOST_AMOUNTS && how->amounts[i]; i++) {
        suspicion rival = {distorted_field(at, how, how->amounts[i]), SOURCE_ACCOUNT, .tries = 0};
        if (gives_target(self, &rival.fault) && !search_measure(hunt, &rival, FIT_EXACT).stopped) {
            others = arena_printf(&hunt->pool, "%s%sor %" PRId64, others, *others ? ", " : " (",
                                  how->amounts[i]);
        }
    }
    return arena_printf(&hunt->pool, "%s %" PRId64 "%s%s%s%s", how->phrase, how->amounts[k], others,
                        *others ? ")" : "", *how->phrase_end ? " " : "", how->phrase_end);
}

static void try_distortion(survey *self, field_site at, field_type type, const distortion *how) {
    for (size_t k = 0; distortion_suits(how, type) && k < MOST_AMOUNTS && (!k || how->amounts[k]);
         k++) {
        fault tried = distorted_field(at, how, how->amounts[k]);
        if (gives_target(self, &tried)) {
            offer_field(self, tried, how->name, at, distortion_phrase(self, at, how, k));
        }
    }
}

static void try_distortions(survey *self, field_site at, field_type type) {
    size_t count = 0;
    const distortion *all = all_distortions(&count);
    for (const distortion *how = all; how < all + count; how++) {
        bool only_harms = FIELD_TYPES[type].symbol && (how->length || how->phrase_end);
        if (!self->bare_verdict || !only_harms) {
            try_distortion(self, at, type, how);
        }
    }
}

static void try_fixed(survey *self, field_site at, int64_t number) {
    fault tried = fixed_number(at, number);
    if (gives_target(self, &tried)) {
        offer_field(self, tried, "ignored", at,
                    arena_printf(&self->hunt->pool, "as %" PRId64 ", whatever it is", number));
    }
}

/* The target's answer gives the cap of an output; that of an input is sought near powers of 2. */
static void try_caps(survey *self, field_site at, int64_t own) {
    const record *got = self->hunt->target->got;
    bool is_given = self->is_whole && at.side == SIDE_OUTPUT && got && record_has(got, at.index);
    for (int64_t most = 1; most < own; most += most < MOST_FIXED || most % 2 ? 1 : most - 1) {
        most = most == MOST_FIXED ? 63 : most;
        int64_t cap = is_given ? got->values[at.index].number : most;
        fault tried = capped_number(at, cap);
        if (gives_target(self, &tried)) {
            offer_field(self, tried, "capped", at,
                        arena_printf(&self->hunt->pool, "capped at %" PRId64, cap));
        }
        if (is_given) {
            return;
        }
    }
}

static void try_values(survey *self, field_site at, int64_t own) {
    const field *described = field_at(at);
    for (size_t i = 0; i < described->choice_count; i++) {
        try_fixed(self, at, described->choices[i]);
    }
    bool has_range = described->max > described->min;
    for (int64_t i = 0; !described->choice_count && i < MOST_FIXED; i++) {
        if (!has_range || described->min + i <= described->max) {
            try_fixed(self, at, described->min + i);
        }
    }
    /* No code takes a size as millions, and playing that would outlast the budget. */
    if (described->max >= described->min + MOST_FIXED && described->max < MAX_SIZE_BITS / 64) {
        try_fixed(self, at, described->max);
    }
    if (described->type == FIELD_INTEGER) {
        try_caps(self, at, own);
    }
}

static void try_combinations(survey *self, field_site at) {
    size_t count = 0;
    const distortion *all = all_distortions(&count);
    for (size_t i = 0; field_at(at)->type == FIELD_INTEGER && i < at.op->inputs.count; i++) {
        const field *other = &at.op->inputs.items[i];
        for (const distortion *how = all; how < all + count; how++) {
            fault tried = combined_number(at, how, i);
            if (how->takes_any_amount && other != field_at(at) && gives_target(self, &tried)) {
                offer_field(self, tried, how->name, at,
                            arena_printf(&self->hunt->pool, "%s %s%s", how->phrase,
                                         field_is_number(other) ? "" : "the length of ",
                                         other->name));
            }
        }
    }
}

static void try_other_fields(survey *self, field_site at) {
    field_list fields = fields_on(at.op, at.side);
    for (size_t i = 0; i < fields.count; i++) {
        bool alike = fields.items[i].type == field_at(at)->type ||
                     (field_is_number(&fields.items[i]) && field_is_number(field_at(at)));
        if (i == at.index || !alike) {
            continue;
        }
        fault tried = exchanged_fields(at, i);
        if (i > at.index && gives_target(self, &tried)) {
            offer_field(self, tried, "exchanged", at,
                        arena_printf(&self->hunt->pool, "and %s exchanged", fields.items[i].name));
        }
        tried = copied_field(at, i);
        if (gives_target(self, &tried)) {
            offer_field(
                self, tried, "copied", at,
                arena_printf(&self->hunt->pool, "with the value of %s", fields.items[i].name));
        }
    }
}

static void try_side(survey *self, field_side side) {
    const operation *op = self->site->op;
    field_list fields = fields_on(op, side);
    const record *values = side == SIDE_INPUT ? &self->site->in : &self->site->out;
    for (size_t i = 0; i < fields.count; i++) {
        field_site at = {op, side, i};
        if (!record_has(values, i) || fields.items[i].role == ROLE_VERDICT) {
            continue;
        }
        if (field_is_number(&fields.items[i])) {
            try_values(self, at, values->values[i].number);
        }
        try_other_fields(self, at);
        try_distortions(self, at, fields.items[i].type);
        try_combinations(self, at);
    }
    if (fields.count > 1 && !field_is_number(&fields.items[0]) &&
        fields.items[1].type == fields.items[0].type) {
        try_distortions(self, (field_site){op, side, EVERY_FIELD}, fields.items[0].type);
    }
}

static void try_mishaps(survey *self) {
    static const char *const WAYS[STEP_MISHAP_COUNT][2] = {
        [STEP_SKIPPED] = {"skipped", "were left out: its input goes on as it is"},
        [STEP_TWICE] = {"twice", "were done twice"},
        [STEP_BACKWARDS] = {"backwards", "moved its bits the other way, as a receiver does"}};
    for (step_mishap how = 0; is_filter(self->site->op) && how < STEP_MISHAP_COUNT; how++) {
        fault tried = mishandled_step(self->site->op, how);
        if (gives_target(self, &tried)) {
            offer(self, tried, WAYS[how][0],
                  json_printf("It answers as if %s %s.", self->site->op->name, WAYS[how][1]));
        }
    }
}

static json_t *other_sentence(survey *self, const operation *other) {
    const operation *site = self->site->op;
    const char *unused = "";
    for (size_t i = 0; i < site->inputs.count; i++) {
        const char *name = site->inputs.items[i].name;
        if (field_find(other->inputs, name) < 0) {
            unused = arena_printf(&self->hunt->pool, "%s%s%s", unused,
                                  *unused ? " or " : ", with no use of ", name);
        }
    }
    return self->is_whole ? json_printf("Its answers are those of %s%s.", other->name, unused)
                          : json_printf("It answers as if %s stood in the place of %s%s.",
                                        other->name, site->name, unused);
}

static void try_other_operations(survey *self) {
    for (size_t i = 0; i < operation_count(); i++) {
        const operation *other = operation_at(i);
        fault tried = other_operation(self->site->op, other);
        if (can_stand_in(other, self->site->op) && gives_target(self, &tried)) {
            offer(self, tried, "other-operation", other_sentence(self, other));
        }
    }
}

static void try_stale(survey *self) {
    static const char *const WAYS[STALENESS_COUNT] = {
        [STALE_ALONE] = "is the right one for the case before.",
        [STALE_ORED] = "is ORed into what earlier cases left: it is never cleared.",
        [STALE_XORED] = "is XORed into what earlier cases left: it is never cleared."};
    const field *first = &self->site->op->outputs.items[0];
    for (staleness how = 0; how < STALENESS_COUNT; how++) {
        fault tried = stale_output(self->site->op, how);
        if ((first->type == FIELD_BITS || field_is_number(first)) && self->hunt->facts->complete &&
            gives_target(self, &tried)) {
            offer(self, tried, "earlier-case", json_printf("Each %s %s", first->name, WAYS[how]));
        }
    }
}

static bool try_site(survey *self) {
    const size_t before = self->hunt->found.count;
    self->site_done = false;
    try_mishaps(self);
    try_other_operations(self);
    try_side(self, SIDE_OUTPUT);
    try_side(self, SIDE_INPUT);
    if (self->is_whole) {
        try_stale(self);
    }
    return self->hunt->found.count > before;
}

static origin_doubt doubt_origin(search *hunt, const site_list *sites, const operation *step) {
    origin_doubt doubt = ORIGIN_UNASKED;
    size_t asked = 0;
    for (const traced_step *call = sites->first; call && asked < MOST_CALLS_ASKED;
         call = call->next) {
        test_case item;
        answer result;
        if (call->op == step && ++asked &&
            ask(hunt->whole, step, &call->in, &hunt->pool, &item, &result)) {
            if (result.outcome == OUTCOME_FAILED) {
                return ORIGIN_PLAIN;
            }
            doubt = ORIGIN_CLEARED;
        }
    }
    return doubt;
}

/* A step that is found tells more than the steps around it, which would say the same; and a size
 * that is wrong alone too, more than the steps that take it. One that is right alone comes last. */
void try_accounts(search *hunt) {
    site_list sites = sites_of(&hunt->target->item, &hunt->pool);
    survey self = {hunt, .bare_verdict =
                             operation_has_verdict(hunt->facts->op) && hunt->target->weight < 2};
    operation_set found = {0};
    origin_doubt doubts[MOST_SITES];
    const size_t before = hunt->found.count;
    for (size_t i = 0; i < sites.count; i++) {
        self.site = sites.items[i];
        self.is_whole = i + 1 == sites.count;
        bool gives_sizes = self.site->op->kind == KIND_SIZES;
        doubts[i] = gives_sizes && !self.is_whole ? doubt_origin(hunt, &sites, self.site->op)
                                                  : ORIGIN_PLAIN;
        self.origin = doubts[i];
        if (self.origin != ORIGIN_CLEARED && !set_reaches(&found, self.site->op) &&
            try_site(&self)) {
            if (gives_sizes && self.origin == ORIGIN_PLAIN) {
                return;
            }
            set_add(&found, self.site->op);
        }
    }
    self.is_whole = false;
    self.origin = ORIGIN_CLEARED;
    for (size_t i = 0; i < sites.count && hunt->found.count == before; i++) {
        self.site = sites.items[i];
        if (doubts[i] == ORIGIN_CLEARED) {
            try_site(&self);
        }
    }
}
