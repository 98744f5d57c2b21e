/* The search for the cause of one group of an operation's failures.
 *
 * Each way of finding causes (in causes/) tries its faults on one failing case, the target, and
 * offers those that give that very answer. The search then tries them on all the others. */
#ifndef VERIFIER_DIAGNOSIS_SEARCH_H
#define VERIFIER_DIAGNOSIS_SEARCH_H

#include "operations/trace.h"
#include "verifier/diagnosis/fit.h"

typedef enum {
    SOURCE_CATALOGUE,
    SOURCE_SOLVED,  /* its numbers were worked out from the answers */
    SOURCE_ACCOUNT, /* it says only what the answers are, as in "the right ones for A plus 16" */
} suspicion_source;

/* A wrong number may be made wrongly by one step, or be used wrongly by a later one. */
typedef enum {
    ORIGIN_PLAIN,   /* no such doubt */
    ORIGIN_UNASKED, /* the step that makes it cannot be asked alone */
    ORIGIN_CLEARED, /* asked alone, that step answers rightly */
} origin_doubt;

typedef struct suspicion suspicion;
struct suspicion {
    fault fault;
    suspicion_source source;
    json_t *findings; /* a list, for the diagnosis */
    double tries;     /* among how many it was picked, in bits; its fit must outweigh that */
    bool in_own_code; /* the step whose result it changes is not to blame */

    const suspicion *base; /* NULL, or a fault that the implementation has as well */
    fit measured;
    const char *scope; /* NULL, or the answers that it was checked against */
    json_t *range;     /* NULL, or the values of its threshold that fit as well */
    bool tried_on_all; /* the answers, also those that the evidence lacks */
    int mentions;      /* in the diagnoses of other operations */
    bool confirmed;    /* a receiver took a word that only this fault would take */
    /* It is the fault of a sender that the receiver undoes, in a step that this one undoes. */
    bool in_sender;
    const operation *undoing_step; /* may be NULL */
    const char *when; /* NULL, or the condition under which the implementation has it */
    bool only_cases;  /* it fails the same cases, with other values */
    origin_doubt origin;
    bool refuted;     /* by the answer to an input that no case has */
    suspicion *rival; /* NULL, or the first of those that fit too and are told only beside it */
};

typedef struct {
    suspicion **items;
    size_t count, capacity;
} suspicion_list;

/* What lasts from one operation to the next. */
typedef struct {
    const run *result;
    error_info *error;
    bool failed; /* `error` says why */
    budget time;
    bool keeps_shallow;   /* to single faults that are known, or follow by algebra */
    suspicion_list leads; /* the causes so far */
    json_t *findings;     /* owns those of all suspicions */
    arena pool;
} inquiry;

/* Judges faults in the place of the evidence, as a receiver's answers judge those of a sender. */
typedef struct proxy proxy;
struct proxy {
    bool (*gives_target)(proxy *self, fault_player *player);
    /* How much of the failures it explains; 0 for one that does not fit. */
    size_t (*explains)(proxy *self, fault_player *player);
    bool is_lenient; /* faults that differ a little may all fit */
};

typedef struct {
    inquiry *whole;
    const evidence *facts;
    outcome_group group;
    proxy *judge; /* may be NULL */
    const suspicion *base;
    const exhibit *target;
    examiner tester;

    suspicion_list found;   /* each explains the whole group, with the base */
    suspicion_list noted;   /* each gives the answer to some target, but not all others */
    suspicion_list showing; /* each fails the first target, with some other answer */
    suspicion_list near;    /* each gives much of some target's answer (nearness.h) */
    bool notes_showing;
    double ends_at; /* of the deep search as a whole, or 0 */
    arena pool;
    arena *taken_over; /* the pools of other searches */
    size_t taken_count, taken_capacity;
} search;

search search_open(inquiry *whole, const evidence *facts, outcome_group group);
void search_close(search *self);
/* Its causes become those of the other, whose memory it keeps. */
void search_take_over(search *self, search *other);
/* Goes on with other evidence of the same operation. */
void search_set_facts(search *self, const evidence *facts);
void search_set_base(search *self, const suspicion *base);

/* The cheapest case of the group that the base leaves unexplained, or one that lies that share of
 * the way from it to the dearest. False if there is none. */
bool search_aim(search *self, double share);

static inline bool search_goes_on(search *self) {
    return !self->whole->failed && budget_lasts(&self->whole->time);
}

/* On the target. A fault that remembers cannot be tried on one case, and always comes through. */
prediction search_screen(search *self, const fault *suspected, suspicion_source source);

/* Takes the finding, or list of findings. True if it explains the whole group. */
bool search_offer(search *self, suspicion offered);
/* The same, for one that was measured by FIT_EXACT. */
bool search_offer_measured(search *self, suspicion offered);
/* The same, for one that is known to explain it. */
suspicion *search_accept(search *self, suspicion offered);
/* A copy that lasts as long as the search. It takes the findings. */
suspicion *search_keep(search *self, suspicion offered);
/* Has the tester play it, with the base. */
void search_take(search *self, const suspicion *one);
fit search_measure(search *self, const suspicion *one, fit_rule rule);

enum { MOST_SITES = 40 };

/* The steps that the target goes through, each once and in the order in which they end, and last
 * the operation itself. */
typedef struct {
    const traced_step *items[MOST_SITES];
    size_t count;
    const traced_step *first; /* of the whole trace */
} site_list;

site_list sites_of(const test_case *item, arena *pool);

void suspicions_add(suspicion_list *list, suspicion *one);
bool suspicions_have(const suspicion_list *list, const suspicion *one);
/* Keeps the order among equals. */
void suspicions_sort(suspicion_list *list, double (*merit)(const suspicion *one));
/* Keeps those that are wanted, or all if none is. */
void suspicions_prefer(suspicion_list *list, bool (*wanted)(const suspicion *, const void *),
                       const void *context);
bool is_unrefuted(const suspicion *one, const void *context);

#endif
