#include "verifier/diagnosis/search.h"

#include <stdlib.h>

enum {
    MOST_NOTED = 500,
    LEAST_CHECKED = 24, /* where the budget cuts a trial short */
    SURE_BITS = 10,     /* beyond what the tries would match by chance */
};

void suspicions_add(suspicion_list *list, suspicion *one) {
    list->items = (suspicion **)memory_grow((void *)list->items, list->count, &list->capacity,
                                            sizeof(void *));
    list->items[list->count++] = one;
}

bool suspicions_have(const suspicion_list *list, const suspicion *one) {
    for (size_t i = 0; i < list->count; i++) {
        const suspicion *other = list->items[i];
        if (other->findings == one->findings ||
            (one->fault.id && other->fault.id == one->fault.id)) {
            return true;
        }
    }
    return false;
}

void suspicions_sort(suspicion_list *list, double (*merit)(const suspicion *one)) {
    for (size_t i = 1; i < list->count; i++) {
        suspicion *moved = list->items[i];
        size_t place = i;
        for (; place && merit(list->items[place - 1]) < merit(moved); place--) {
            list->items[place] = list->items[place - 1];
        }
        list->items[place] = moved;
    }
}

void suspicions_prefer(suspicion_list *list, bool (*wanted)(const suspicion *, const void *),
                       const void *context) {
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (wanted(list->items[i], context)) {
            list->items[kept++] = list->items[i];
        }
    }
    list->count = kept ? kept : list->count;
}

bool is_unrefuted(const suspicion *one, const void *context) {
    (void)context;
    return !one->refuted;
}

search search_open(inquiry *whole, const evidence *facts, outcome_group group) {
    return (search){whole, facts, group, .tester = examiner_open(facts)};
}

void search_close(search *self) {
    examiner_close(&self->tester);
    free((void *)self->found.items);
    free((void *)self->noted.items);
    free((void *)self->showing.items);
    free((void *)self->near.items);
    for (size_t i = 0; i < self->taken_count; i++) {
        arena_free(&self->taken_over[i]);
    }
    free(self->taken_over);
    arena_free(&self->pool);
}

void search_take_over(search *self, search *other) {
    const suspicion_list own = self->found;
    self->found = other->found;
    other->found = own;
    self->taken_over =
        memory_grow(self->taken_over, self->taken_count, &self->taken_capacity, sizeof(arena));
    self->taken_over[self->taken_count++] = other->pool;
    other->pool = (arena){0};
}

void search_set_facts(search *self, const evidence *facts) {
    self->facts = self->tester.facts = facts;
}

void search_set_base(search *self, const suspicion *base) {
    self->base = base;
    examiner_drop(&self->tester);
    fault_player_pair(self->tester.player, base ? &base->fault : NULL);
}

bool search_aim(search *self, double share) {
    const evidence *facts = self->facts;
    size_t skipped = (size_t)(share * (double)facts->in_group[self->group]);
    const exhibit *best = NULL;
    examiner_drop(&self->tester);
    for (size_t i = 0; i < facts->count; i++) {
        const exhibit *one = facts->by_cost[i];
        /* A few more bytes are worth an answer that tells more, or is known whole. */
        if (best && one->cost > 2 * best->cost + 64) {
            break;
        }
        if (one->group != self->group || one->weight == 0 || (skipped && skipped--)) {
            continue;
        }
        bool better =
            !best || one->weight * (one->got ? 2 : 1) > best->weight * (best->got ? 2 : 1);
        if (better && (!self->base || predict(&self->tester, one) != FORESEES_SAME)) {
            best = one;
        }
    }
    self->target = best;
    return best != NULL;
}

prediction search_screen(search *self, const fault *suspected, suspicion_source source) {
    if (suspected->steps.remembers) {
        return self->judge ? FORESEES_NOTHING : FORESEES_SAME;
    }
    examiner_take(&self->tester, suspected, source == SOURCE_ACCOUNT);
    if (self->judge) {
        bool gives = self->judge->gives_target(self->judge, self->tester.player);
        return gives ? FORESEES_SAME : FORESEES_NOTHING;
    }
    return predict(&self->tester, self->target);
}

suspicion *search_keep(search *self, suspicion offered) {
    if (!json_is_array(offered.findings)) {
        offered.findings = json_pack("[o]", offered.findings);
    }
    json_array_append_new(self->whole->findings, offered.findings);
    offered.base = self->base;
    return arena_copy(&self->pool, &offered, sizeof offered);
}

suspicion *search_accept(search *self, suspicion offered) {
    suspicion *kept = search_keep(self, offered);
    suspicions_add(&self->found, kept);
    return kept;
}

void search_take(search *self, const suspicion *one) {
    bool as_if =
        one->source == SOURCE_ACCOUNT || (self->base && self->base->source == SOURCE_ACCOUNT);
    examiner_take(&self->tester, &one->fault, as_if);
}

fit search_measure(search *self, const suspicion *one, fit_rule rule) {
    search_take(self, one);
    return measure_fit(&self->tester, self->group, rule, &self->whole->time);
}

static bool explains_group(const search *self, const suspicion *one) {
    const fit *measured = &one->measured;
    const size_t *passes = measured->of[GROUP_PASSED];
    const size_t *own = measured->of[self->group];
    bool far_enough = measured->checked == self->facts->count ||
                      (measured->checked >= LEAST_CHECKED && own[FORESEES_SAME] > 1);
    double tries = one->tries + (self->base ? self->base->tries : 0);
    return !measured->stopped && far_enough && own[FORESEES_SAME] &&
           fit_covers(measured, self->group) &&
           passes[FORESEES_NOTHING] <= passes[FORESEES_SAME] + own[FORESEES_SAME] &&
           (tries == 0 || measured->bits >= tries + SURE_BITS);
}

static bool offer_to_proxy(search *self, suspicion offered) {
    examiner_take(&self->tester, &offered.fault, false);
    offered.measured.bits = (double)self->judge->explains(self->judge, self->tester.player);
    if (offered.measured.bits > 0) {
        return search_accept(self, offered) != NULL;
    }
    json_decref(offered.findings);
    return false;
}

bool search_offer(search *self, suspicion offered) {
    if (self->judge) {
        return offer_to_proxy(self, offered);
    }
    if (offered.fault.steps.remembers && !self->facts->complete) {
        /* A sample has gaps, so only the trial of all answers can tell. */
        offered.measured.checked = self->facts->count;
        return search_accept(self, offered) != NULL;
    }
    offered.measured = search_measure(self, &offered, FIT_EXACT);
    return search_offer_measured(self, offered);
}

bool search_offer_measured(search *self, suspicion offered) {
    if (explains_group(self, &offered)) {
        return search_accept(self, offered) != NULL;
    }
    if (!self->base && self->noted.count < MOST_NOTED) {
        suspicions_add(&self->noted, search_keep(self, offered));
    } else {
        json_decref(offered.findings);
    }
    return false;
}

site_list sites_of(const test_case *item, arena *pool) {
    site_list sites = {.count = 0};
    traced_step *whole = arena_alloc(pool, sizeof *whole);
    error_info unused;
    *whole = (traced_step){item->op, item->in, .depth = 0};
    model_call call = model_call_for(item->op, &item->in, &whole->out, pool, &unused);
    if (!model_trace(&call, &sites.first)) {
        return (site_list){.count = 0};
    }
    for (const traced_step *step = sites.first; step; step = step->next) {
        size_t known = 0;
        while (known < sites.count && sites.items[known]->op != step->op) {
            known++;
        }
        if (known == sites.count && sites.count + 1 < MOST_SITES) {
            sites.items[sites.count++] = step;
        }
    }
    sites.items[sites.count++] = whole;
    return sites;
}
