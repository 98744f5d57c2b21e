/* Tries every place of the circular buffer as the start, in a few cases. */
#include "faults/solvable/starts.h"
#include "verifier/diagnosis/causes/causes.h"

enum { CASES_SOLVED = 4, LEAST_SOLVED = 2, MOST_UNSOLVED = 1, TELLING_WEIGHT = 20 };

/* The nearest first, on either side. Gives how late it starts, or 0. */
static int64_t solve_case(search *self, const exhibit *wrong, buffer_entry *seen) {
    *seen = (buffer_entry){0};
    for (int64_t tried = 1; (tried == 1 || tried < seen->size) && search_goes_on(self); tried++) {
        int64_t late = tried % 2 ? (tried + 1) / 2 : seen->size - tried / 2;
        fault played = late_start(late, &seen);
        examiner_take(&self->tester, &played, true);
        if (predict(&self->tester, wrong) == FORESEES_SAME) {
            return late;
        }
    }
    return 0;
}

json_t *find_start(search *self) {
    const evidence *facts = self->facts;
    size_t stride = facts->in_group[GROUP_WRONG] / (3 * (size_t)CASES_SOLVED) + 1;
    size_t met = 0;
    int solved = 0;
    int unsolved = 0;
    text examples = {0};
    double end = budget_narrow(&self->whole->time, 0.5);
    bool is_exact = facts->op->kind == KIND_CODER || facts->op->kind == KIND_RECOVERY;
    for (size_t i = 0; is_exact && i < facts->count && solved < CASES_SOLVED &&
                       unsolved <= (solved ? MOST_UNSOLVED : 0);
         i++) {
        const exhibit *wrong = facts->by_cost[i];
        buffer_entry seen;
        if (wrong->group != GROUP_WRONG || wrong->weight < TELLING_WEIGHT || met++ % stride) {
            continue;
        }
        int64_t late = solve_case(self, wrong, &seen);
        unsolved += !late;
        if (late && solved++ < LEAST_SOLVED) {
            text_printf(&examples, "%s at %s, not %s, in %s", examples.size ? "; and" : "",
                        grouped((seen.right + late) % seen.size).text, grouped(seen.right).text,
                        case_id_of(&wrong->item).text);
        }
    }
    self->whole->time.ends_at = end;
    json_t *finding =
        solved < LEAST_SOLVED || solved <= unsolved
            ? NULL
            : json_pack(
                  "{ss so so}", "solved", "start", "text",
                  json_printf("It enters the circular buffer at a wrong k0:%s.", examples.data),
                  "scope", json_printf("the %d wrong answers that it was worked out for", solved));
    text_free(&examples);
    return finding;
}
