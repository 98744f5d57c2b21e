/* Finds the one wrong entry of a table (faults/solvable/dials.h).
 *
 * Only entries on which the target's answer depends can be wrong. Those that spoil the very bits
 * that are wrong come first, and for each the likely slips of a typist before all other values. */
#include "faults/solvable/dials.h"
#include "verifier/diagnosis/affine.h"
#include "verifier/diagnosis/causes/causes.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    FEW_ENTRIES = 8,
    SMALL_TABLE = 200, /* each entry's slips are tried, as a changed size may move other cases */
    MOST_FITS = 8,     /* enough to know that the answers do not tell */
    MOST_DIGITS = 24,
};

/* Once a dial fits, others that fit too are sought for so many seconds. */
#define SECONDS_FOR_RIVALS 0.25

typedef struct {
    const dial *turned;
    size_t entry;
    double likeness; /* below 0 where the target does not depend on it */
    size_t place;
} lead;

typedef struct {
    search *hunt;
    lead *leads;
    size_t count, capacity;
    uint64_t plain_digest; /* of the target's answer with no dial turned */
    record plain;
    double tries;
    double rivals_end;
    lead at_hand;
    fault played;
} solver;

static bool goes_on(solver *self) {
    search *hunt = self->hunt;
    if (hunt->found.count && self->rivals_end == 0) {
        self->rivals_end = budget_clock(&hunt->whole->time) + SECONDS_FOR_RIVALS;
    }
    return hunt->found.count ? hunt->found.count < MOST_FITS &&
                                   budget_clock(&hunt->whole->time) < self->rivals_end
                             : search_goes_on(hunt);
}

static const record *play(solver *self, fault played, const exhibit *on) {
    examiner *tester = &self->hunt->tester;
    self->played = played;
    examiner_take(tester, &self->played, false);
    bool answered = examiner_play(tester, &on->item) == PLAY_ANSWERED && !tester->player->clashed;
    return answered ? &tester->played.out : NULL;
}

/* Counts the bytes that both spoil, and those that either does. */
static void count_overlap(bit_string plain, bit_string one, bit_string other, double counts[2]) {
    size_t bytes = bytes_for((size_t)min_of(plain.count, min_of(one.count, other.count)));
    for (size_t i = 0; i < bytes; i++) {
        bool first = one.bytes[i] != plain.bytes[i];
        bool second = other.bytes[i] != plain.bytes[i];
        counts[0] += first && second;
        counts[1] += first || second;
    }
}

static double likeness_of(solver *self, fault played) {
    const exhibit *target = self->hunt->target;
    const record *out = play(self, played, target);
    if (out && answer_digest(&target->item, out, &self->hunt->tester.pool) == self->plain_digest) {
        return -1;
    }
    field_list outputs = target->item.op->outputs;
    double counts[2] = {0, 1};
    for (size_t i = 0; out && target->got && i < outputs.count; i++) {
        if (outputs.items[i].type == FIELD_BITS &&
            (out->present & target->got->present & self->plain.present) >> i & 1) {
            count_overlap(self->plain.values[i].bits, out->values[i].bits,
                          target->got->values[i].bits, counts);
        }
    }
    return counts[0] / counts[1];
}

static void find_leads(solver *self, const dial *one) {
    if (one->count > FEW_ENTRIES && likeness_of(self, dial_shaken(one)) < 0 &&
        (one->form != DIAL_ORDER || likeness_of(self, dial_turned(one, one->count - 1, 0)) < 0)) {
        return;
    }
    for (size_t entry = 0; entry < one->count && goes_on(self); entry++) {
        int64_t own = dial_value(one, entry);
        double likeness =
            likeness_of(self, dial_turned(one, entry, own == one->least ? own + 1 : own - 1));
        if (likeness < 0 && one->form != DIAL_WORD) {
            int64_t far = own - one->least > one->most - own ? one->least : one->most;
            likeness = likeness_of(self, dial_turned(one, entry, far));
        }
        if (likeness >= 0 || (one->count > FEW_ENTRIES && one->count <= SMALL_TABLE)) {
            self->leads = memory_grow(self->leads, self->count, &self->capacity, sizeof(lead));
            self->leads[self->count] = (lead){one, entry, likeness, self->count};
            self->count++;
        }
    }
}

static int by_likeness(const void *one, const void *other) {
    const lead *left = one;
    const lead *right = other;
    if (left->likeness != right->likeness) {
        return left->likeness > right->likeness ? -1 : 1;
    }
    return left->place < right->place ? -1 : 1;
}

typedef struct {
    char text[MOST_DIGITS];
} digits;

static digits spelt(const dial *one, int64_t number) {
    digits made;
    if (one->form == DIAL_WORD) {
        snprintf(made.text, sizeof made.text, "0x%0*" PRIX64, floor_log2(one->most) / 4 + 1,
                 number);
    } else if (one->form == DIAL_OCTAL) {
        snprintf(made.text, sizeof made.text, "%" PRIo64, number);
    } else {
        snprintf(made.text, sizeof made.text, "%" PRId64, number);
    }
    return made;
}

/* One digit changed, lost or added; two exchanged; off by one; or a neighbour's value. */
static bool is_slip(const lead *at, int64_t typed) {
    const dial *one = at->turned;
    int64_t own = dial_value(one, at->entry);
    digits right = spelt(one, own);
    digits wrong = spelt(one, typed);
    const char *a = right.text;
    const char *b = wrong.text;
    for (; *a && *a == *b; a++, b++) {
    }
    bool exchanged = *a && *b && a[0] == b[1] && a[1] == b[0] && strcmp(a + 2, b + 2) == 0;
    return exchanged || llabs(typed - own) == 1 || (*a && *b && strcmp(a + 1, b + 1) == 0) ||
           (*a && strcmp(a + 1, b) == 0) || (*b && strcmp(a, b + 1) == 0) ||
           (at->entry && dial_value(one, at->entry - 1) == typed) ||
           (at->entry + 1 < one->count && dial_value(one, at->entry + 1) == typed);
}

/* "Entry 5 of the table is 21" */
static void add_entry(text *said, const dial *one, size_t entry, int64_t typed) {
    if (one->place) {
        text_add(said, one->place(one, entry).text);
    } else if (one->count > 1) {
        text_printf(said, "Entry %zu of %s is", entry, one->title);
    } else {
        text_printf(said, "For %s it has", one->title);
    }
    text_printf(said, " %s, not %s%s.", spelt(one, typed).text,
                spelt(one, dial_value(one, entry)).text,
                one->form == DIAL_OCTAL ? ", in octal" : "");
}

/* `other` is the entry with which it changed places, or the count. */
static json_t *dial_finding(const lead *at, int64_t typed, size_t other) {
    const dial *one = at->turned;
    int64_t own = dial_value(one, at->entry);
    text said = {0};
    if (other < one->count && !one->place) {
        text_printf(&said, "In %s, %s and %s have changed places: entries %zu and %zu.", one->title,
                    spelt(one, own).text, spelt(one, typed).text, at->entry, other);
    } else {
        add_entry(&said, one, at->entry, typed);
    }
    if (other < one->count && one->place) {
        text_add(&said, " ");
        add_entry(&said, one, other, own);
    }
    json_t *finding =
        json_pack("{ss ss so ss sI sI sI}", "solved", one->name, "text", said.data, "mend",
                  other < one->count ? json_string("Exchange them.")
                                     : json_printf("Make it %s.", spelt(one, own).text),
                  "table", one->title, "entry", (json_int_t)at->entry, "standard", (json_int_t)own,
                  "used", (json_int_t)typed);
    text_free(&said);
    return finding;
}

static bool was_found(const solver *self, const fault *tried) {
    for (size_t i = 0; i < self->hunt->found.count; i++) {
        const alteration *known = self->hunt->found.items[i]->fault.changes;
        if (known[1].member.step && known[0].member.step == tried->changes[1].member.step &&
            known[0].member.offset == tried->changes[1].member.offset &&
            known[1].member.offset == tried->changes[0].member.offset) {
            return true;
        }
    }
    return false;
}

static void try_change(solver *self, const lead *at, int64_t typed, size_t other) {
    const dial *one = at->turned;
    if (!goes_on(self)) {
        return;
    }
    fault tried = other < one->count ? dial_swapped(one, at->entry, other)
                                     : dial_turned(one, at->entry, typed);
    self->tries++;
    if (search_screen(self->hunt, &tried, SOURCE_SOLVED) == FORESEES_SAME &&
        !was_found(self, &tried)) {
        search_offer(self->hunt,
                     (suspicion){tried, SOURCE_SOLVED, dial_finding(at, typed, other),
                                 .tries = is_slip(at, typed) ? 1 : log2(self->tries + 1)});
    }
}

static void try_value(solver *self, const lead *at, int64_t typed) {
    const dial *one = at->turned;
    size_t other = one->form == DIAL_ORDER ? dial_entry_with(one, typed) : one->count;
    if (other < one->count) {
        try_change(self, at, typed, other);
    }
    try_change(self, at, typed, one->count);
}

/* In any table, neighbours may change places: along a row, or down a column. */
static void try_neighbours(solver *self, const lead *at) {
    const dial *one = at->turned;
    const size_t others[] = {at->entry + 1, at->entry - 1, at->entry + one->columns,
                             at->entry - one->columns};
    for (size_t i = 0; one->form != DIAL_ORDER && !one->byte_table && i < COUNT_OF(others); i++) {
        if (others[i] < one->count && dial_value(one, others[i]) != dial_value(one, at->entry)) {
            try_change(self, at, dial_value(one, others[i]), others[i]);
        }
    }
}

static const record *answer_with_flips(void *context, uint64_t flips) {
    solver *self = context;
    const lead *at = &self->at_hand;
    return play(
        self,
        dial_turned(at->turned, at->entry, dial_value(at->turned, at->entry) ^ (int64_t)flips),
        self->hunt->target);
}

static void try_word(solver *self, const lead *at, bool slips) {
    const dial *one = at->turned;
    unsigned width = (unsigned)floor_log2(one->most) + 1;
    int64_t own = dial_value(one, at->entry);
    uint64_t flips = 0;
    self->at_hand = *at;
    for (unsigned bit = 0; slips && bit < width; bit++) {
        try_value(self, at, own ^ INT64_C(1) << bit);
        if (bit + 1 < width) {
            try_value(self, at, own ^ INT64_C(3) << bit);
        }
    }
    if (!slips && self->hunt->target->got &&
        solve_flips(self->hunt->target, width, answer_with_flips, self, &flips, NULL)) {
        uint64_t lowest = flips & -flips;
        if (flips != lowest && flips != 3 * lowest) {
            try_value(self, at, own ^ (int64_t)flips);
        }
    }
}

static void try_entry(solver *self, const lead *at, bool slips) {
    const dial *one = at->turned;
    if (!slips && at->likeness >= 0 && !self->hunt->found.count) {
        try_neighbours(self, at);
    }
    if (one->form == DIAL_WORD) {
        if (at->likeness >= 0) {
            try_word(self, at, slips);
        }
        return;
    }
    int64_t own = dial_value(one, at->entry);
    for (int64_t typed = one->least; typed <= one->most && (slips || at->likeness >= 0); typed++) {
        if (typed != own && is_slip(at, typed) == slips) {
            try_value(self, at, typed);
        }
    }
}

void solve_dials(search *hunt) {
    solver self = {hunt, .count = 0};
    const record *plain = play(&self, (fault){0}, hunt->target);
    if (!plain) {
        return;
    }
    record_clone(&hunt->pool, hunt->facts->op->outputs, plain, &self.plain);
    self.plain_digest = answer_digest(&hunt->target->item, plain, &hunt->pool);
    size_t count = 0;
    const dial *dials = all_dials(&count);
    for (size_t i = 0; i < count && goes_on(&self); i++) {
        find_leads(&self, &dials[i]);
    }
    if (self.count) {
        qsort(self.leads, self.count, sizeof(lead), by_likeness);
    }
    for (int slips = 1; slips >= 0; slips--) {
        for (size_t i = 0; i < self.count && goes_on(&self); i++) {
            try_entry(&self, &self.leads[i], slips);
        }
    }
    free(self.leads);
}
