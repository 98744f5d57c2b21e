#include "operations/loopback.h"
#include "verifier/run/interop_exchange.h"
#include "verifier/run/judge.h"
#include "verifier/run/run_report.h"
#include "verifier/run/verdict.h"

#include <stdlib.h>

static bool is_verdict(const test_case *asked, answer *given, arena *pool) {
    judge(asked, given, pool);
    return given->outcome == OUTCOME_PASSED || given->outcome == OUTCOME_FAILED;
}

/* The answer has been judged. */
static bool takes_word(const test_case *asked, const answer *given) {
    if (asked->op->kind == KIND_DECODER) {
        return given->outcome == OUTCOME_PASSED;
    }
    const record *got = &given->out;
    int data = field_with_role(asked->op->outputs, ROLE_PAYLOAD);
    return got->values[0].number == asked->out.values[0].number &&
           (data < 0 || !record_has(got, (size_t)data) ||
            bits_agree(asked->out.values[data].bits, got->values[data].bits));
}

static bool model_takes_word(const test_case *asked, arena *pool) {
    test_case item = *asked;
    error_info unused;
    if (!case_complete(&item, pool, &unused)) {
        return false;
    }
    answer given = {.outcome = OUTCOME_PASSED, .out = item.out};
    judge(asked, &given, pool);
    return item.op->kind == KIND_DECODER ? given.outcome == OUTCOME_PASSED
                                         : !case_is_refusal(&item);
}

/* A receiver that declines a word excuses neither its sender nor its own answer to the damage. */
void count_delivery(pair_counts *pair, const delivery *word, arena *pool) {
    const test_case *asked = word->asked;
    answer *verdicts = word->verdicts;
    const size_t count = word->count;
    bool heard[2] = {false, false};
    for (size_t i = 0; i < count; i++) {
        heard[i] = is_verdict(&asked[i], &verdicts[i], pool);
    }
    bool declined = !word->has_receiver || (count && verdicts[0].outcome == OUTCOME_UNSUPPORTED);
    bool not_standard = word->sent == OUTCOME_FAILED;
    bool answered = heard[0] && (count < 2 || heard[1]);
    bool refused = answered && !takes_word(asked, &verdicts[0]);
    bool fooled = heard[1] && loopback_accepted(&verdicts[1].out);
    bool silent = declined ? (outcome_is_failure(word->sent) && !not_standard) ||
                                 (count > 1 && !heard[1] && outcome_is_failure(verdicts[1].outcome))
                           : !answered;
    bool wrong = not_standard || silent || refused || fooled;
    if (word->sent == OUTCOME_UNSUPPORTED || (declined && !wrong)) {
        return;
    }
    pair->cases++;
    pair->exchanged += !declined;
    pair->wrong_cases += wrong;
    pair->not_standard += not_standard;
    pair->no_answer += silent;
    pair->intact_refused += refused;
    pair->damaged_accepted += fooled;
    pair->damaged_refused += answered && count > 1 && !fooled;
    pair->agreed_on_wrong_word +=
        not_standard && answered && !refused && !model_takes_word(asked, pool);
}

/* Its name stands for the pair: a sender may have several decoders. */
static const operation *owner_of_cases(const exchange *self) {
    return self->receiver->kind == KIND_DECODER ? self->receiver : self->sender;
}

/* A check that accepts anything agrees with no one; a decoder shows that it does by the data. */
static json_t *describe_pair(const pair_counts *pair, bool decodes, const char **verdict) {
    bool shared = pair->agreed_on_wrong_word && (pair->damaged_refused || decodes) &&
                  !pair->intact_refused && !pair->no_answer;
    *verdict = !pair->cases         ? "unsupported"
               : !pair->wrong_cases ? "pass"
               : shared             ? "shared_fault"
                                    : "fail";
    const struct {
        int64_t count;
        const char *what;
    } findings[] = {{pair->not_standard, "sent otherwise than the vectors have them"},
                    {pair->intact_refused, "refused or misread though intact"},
                    {pair->damaged_accepted, "accepted though damaged"},
                    {pair->no_answer, "not answered by one of the two"}};
    text sentence = {0};
    text_printf(&sentence, "%s%s word%s",
                shared ? "They agree with each other, not with the standard. " : "",
                grouped(pair->cases).text, plural(pair->cases));
    const char *joint = ": ";
    for (size_t i = 0; i < COUNT_OF(findings); i++) {
        if (findings[i].count) {
            text_printf(&sentence, "%s%s %s", joint, grouped(findings[i].count).text,
                        findings[i].what);
            joint = "; ";
        }
    }
    text_add(&sentence,
             pair->wrong_cases || !pair->cases ? "." : ", all as the standard has them.");
    json_t *result = json_string(sentence.data);
    text_free(&sentence);
    return result;
}

static void describe_operation(exchange *self, json_t *report, totals *all) {
    totals counts = {0};
    for (size_t from = 0; from < self->count; from++) {
        for (size_t to = 0; to < self->count; to++) {
            const pair_counts *pair = &self->pairs[from][to];
            if (!party_offers(self, from, self->sender) ||
                !party_offers(self, to, self->receiver)) {
                continue;
            }
            const char *verdict = NULL;
            json_t *sentence = describe_pair(pair, self->receiver->kind == KIND_DECODER, &verdict);
            json_array_append_new(report_list(report, "pairs"),
                                  json_pack("{si si ss ss so sI sI sI sI sI}", "sender", (int)from,
                                            "receiver", (int)to, "operation",
                                            owner_of_cases(self)->name, "verdict", verdict, "text",
                                            sentence, "cases", (json_int_t)pair->cases,
                                            "not_standard", (json_int_t)pair->not_standard,
                                            "intact_refused", (json_int_t)pair->intact_refused,
                                            "damaged_accepted", (json_int_t)pair->damaged_accepted,
                                            "no_answer", (json_int_t)pair->no_answer));
            counts.of[OUTCOME_PASSED] += pair->cases - pair->wrong_cases;
            counts.of[OUTCOME_FAILED] += pair->wrong_cases;
        }
    }
    totals_add(all, &counts);
    json_array_append_new(report_list(report, "operations"),
                          operation_entry(owner_of_cases(self), &counts));
}

static bool offered_by_any(const exchange *self, const operation *op) {
    bool offered = false;
    for (size_t i = 0; op && i < self->count; i++) {
        offered |= party_offers(self, i, op);
    }
    return offered;
}

static bool is_paired(const exchange *self) {
    const operation_kind kind = self->receiver->kind;
    return offered_by_any(self, self->sender) &&
           (kind == KIND_CHECK ? operation_receiver(self->sender) == self->receiver
                               : kind == KIND_DECODER && offered_by_any(self, self->receiver));
}

static bool play_cases(exchange *self, case_source *source, const selection *wanted,
                       error_info *error) {
    check_round *round = self->receiver->kind == KIND_CHECK ? check_round_new(self) : NULL;
    bool ok = true;
    for (size_t unit = 0; ok && unit < source->unit_count; unit++) {
        if (source->units[unit].op == owner_of_cases(self)) {
            ok = round ? selection_visit_unit(wanted, source, unit, check_round_add, round, error)
                       : selection_visit_unit(wanted, source, unit, exchange_decoded_word, self,
                                              error);
        }
    }
    if (round) {
        check_round_end(round);
    }
    arena_reset(&self->pool);
    return ok;
}

static bool play_operation(exchange *self, case_source *source, const selection *wanted,
                           json_t *report, totals *all, error_info *error) {
    memset(self->pairs, 0, sizeof self->pairs);
    memset(self->wrong_words, 0, sizeof self->wrong_words);
    if (!play_cases(self, source, wanted, error)) {
        return false;
    }
    int64_t cases = 0;
    for (size_t from = 0; from < self->count; from++) {
        for (size_t to = 0; to < self->count; to++) {
            bool across = from != to && self->pairs[from][to].exchanged;
            self->exchanged[from] |= across;
            self->exchanged[to] |= across;
            cases += self->pairs[from][to].cases;
        }
        if (self->wrong_words[from] && !offered_by_any(self, self->receiver)) {
            json_array_append_new(
                report_list(report, "problems"),
                json_printf("[%zu] fails %s case%s of %s, whose receiver nobody offers.", from + 1,
                            grouped(self->wrong_words[from]).text, plural(self->wrong_words[from]),
                            self->sender->name));
        }
    }
    if (cases) {
        describe_operation(self, report, all);
    }
    return true;
}

bool interop_run(case_source *source, const selection *wanted, const implementation_spec *specs,
                 size_t count, json_t *report, error_info *error) {
    exchange *self = memory_zeroed(1, sizeof *self);
    self->advisory = wanted->advisory;
    while (self->count < count &&
           (self->parties[self->count] = implementation_open(&specs[self->count], source, error))) {
        json_array_append(report_list(report, "implementations"),
                          self->parties[self->count++]->identity);
    }
    bool ok = self->count == count;
    totals all = {0};
    for (size_t i = 0; ok && i < operation_count(); i++) {
        self->receiver = operation_at(i);
        self->sender = self->receiver->sender;
        ok = !is_paired(self) || play_operation(self, source, wanted, report, &all, error);
    }
    for (size_t i = 0; i < self->count; i++) {
        ok = ok && (self->exchanged[i] ||
                    FAIL(error,
                         "'%.300s' exchanged no word with another implementation; one must "
                         "offer an .attach that is selected, and the other its .check; or one an "
                         ".encode, and the other a .decode of it that is selected",
                         specs[i].typed));
        implementation_stop(self->parties[i]);
        implementation_describe(self->parties[i], report);
        implementation_free(self->parties[i]);
    }
    json_object_set_new(report, "totals", totals_to_json(&all));
    report_settle(report);
    arena_free(&self->pool);
    free(self);
    return ok;
}
