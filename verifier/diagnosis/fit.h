/* How well a fault, or two, would account for an operation's answers. */
#ifndef VERIFIER_DIAGNOSIS_FIT_H
#define VERIFIER_DIAGNOSIS_FIT_H

#include "faults/fault.h"
#include "verifier/diagnosis/budget.h"
#include "verifier/diagnosis/evidence.h"

typedef enum {
    FORESEES_SAME,
    FORESEES_PASS, /* where the implementation fails */
    FORESEES_OTHER_ANSWER,
    FORESEES_NO_ANSWER,
    FORESEES_NOTHING, /* it cannot be played on this case */
    PREDICTION_COUNT
} prediction;

/* Plays a fault against exhibits. */
typedef struct {
    const evidence *facts;
    fault_player *player;
    /* It puts a value in another's place, and says nothing where the model refuses that one. */
    bool as_if;
    arena pool;
    answer played; /* until the next play */
    bool is_open;  /* code with that fault may as well give other sizes */
} examiner;

examiner examiner_open(const evidence *facts);
void examiner_close(examiner *self);
/* Borrows the fault. */
void examiner_take(examiner *self, const fault *suspected, bool as_if);
/* Lets go of the fault, and plays the model. */
void examiner_drop(examiner *self);

/* Leaves the answer in `played`, judged, with only the outputs that the implementation gives. */
play_result examiner_play(examiner *self, const test_case *item);
prediction predict(examiner *self, const exhibit *one);

typedef struct {
    size_t of[GROUP_COUNT][PREDICTION_COUNT];
    size_t checked;
    double bits;  /* the weight of the failures that it foresees */
    bool stopped; /* at a case that the rule does not allow */
} fit;

typedef enum {
    /* The very same outcome in the group, and no false alarm: a failure where there was none, or a
     * wrong answer that is not the one given. */
    FIT_EXACT,
    FIT_CASES,    /* any failure will do for a wrong answer */
    FIT_SOUND,    /* few false alarms, as a second fault may cancel it; whatever else */
    FIT_FAILURES, /* the very same outcome in the group; passes are not tried */
    FIT_ANY,
} fit_rule;

/* Goes from the cheapest case up, while the rule holds and the budget lasts. */
fit measure_fit(examiner *self, outcome_group group, fit_rule rule, budget *time);

/* Of a fit that did not stop: whether it leaves nothing of that group unexplained. */
bool fit_covers(const fit *measured, outcome_group group);
bool fit_covers_all(const fit *measured);

/* Of the cases that the implementation or the fault answers wrongly, the share that both do. */
double fit_agreement(const fit *measured);

#endif
