#include "verifier/run/interop.h"

#include "base/random.h"
#include "operations/loopback.h"
#include "verifier/run/judge.h"
#include "verifier/run/run_report.h"
#include "verifier/run/verdict.h"

#include <stdlib.h>

enum { ROUND_CASES = 128, DAMAGE_TRIES = 64 };

typedef struct {
    int64_t cases, wrong_cases;
    int64_t exchanged; /* those that the receiver did not decline */
    int64_t not_standard, intact_refused, damaged_accepted, no_answer;
    int64_t agreed_on_wrong_word; /* accepted, though the standard's receiver refuses it */
    int64_t damaged_refused;
} pair_counts;

/* A case of the sender, and what the standard's receiver makes of it. */
typedef struct {
    test_case sent;
    test_case intact;
    bool has_receiver;
    int64_t damage; /* a bit whose flip must be noticed, or -1 */
} errand;

typedef struct {
    implementation *parties[MAX_PARTIES];
    size_t count;
    bool advisory;
    const operation *sender, *receiver;
    pair_counts pairs[MAX_PARTIES][MAX_PARTIES];
    int64_t wrong_words[MAX_PARTIES];
    bool exchanged[MAX_PARTIES]; /* a word with another party, in any operation */
    errand errands[ROUND_CASES];
    size_t errand_count, bytes;
    test_case asked[2 * ROUND_CASES];
    answer words[ROUND_CASES], verdicts[2 * ROUND_CASES];
    arena pool;
} exchange;

static bool model_accepts(test_case item, arena *pool) {
    error_info unused;
    return case_complete(&item, pool, &unused) && loopback_accepted(&item.out);
}

static int64_t choose_damage(const test_case *intact, arena *pool) {
    random_stream stream = random_for(0, intact->id_stem);
    int64_t size = case_size(intact);
    error_info unused;
    for (int tries = 0; size && tries < DAMAGE_TRIES; tries++) {
        test_case item = *intact;
        int64_t position = random_between(&stream, 0, size - 1);
        if (loopback_flip(item.op, &item.in, (size_t)position, pool) &&
            case_complete(&item, pool, &unused) && !loopback_accepted(&item.out)) {
            return position;
        }
    }
    return -1;
}

/* Returns how many cases the receivers get for it: none, the intact word, or also the damaged. */
static size_t address(exchange *self, const errand *task, const answer *word, test_case *asked) {
    test_case as_sent = task->sent;
    as_sent.out = word->out;
    if (!task->has_receiver ||
        (word->outcome != OUTCOME_PASSED && word->outcome != OUTCOME_FAILED) ||
        case_bytes(&as_sent) > 2 * case_bytes(&task->sent) + 4096) {
        return 0;
    }
    asked[0] = task->intact;
    asked[0].in.values[0] = word->out.values[0];
    asked[1] = asked[0];
    asked[1].serial = 1;
    return 1U + (task->damage >= 0 &&
                 loopback_flip(self->receiver, &asked[1].in, (size_t)task->damage, &self->pool));
}

static bool is_verdict(const test_case *asked, answer *given, arena *pool) {
    judge(asked, given, pool);
    return given->outcome == OUTCOME_PASSED || given->outcome == OUTCOME_FAILED;
}

static bool takes_word(const test_case *asked, const record *got) {
    int data = field_with_role(asked->op->outputs, ROLE_PAYLOAD);
    return got->values[0].number == asked->out.values[0].number &&
           (data < 0 || !record_has(got, (size_t)data) ||
            bits_agree(asked->out.values[data].bits, got->values[data].bits));
}

/* A receiver that declines a word excuses neither its sender nor its own answer to the damage. */
static void count_errand(exchange *self, pair_counts *pair, const errand *task, const answer *word,
                         const test_case *asked, answer *verdicts, size_t count) {
    bool heard[2] = {false, false};
    for (size_t i = 0; i < count; i++) {
        heard[i] = is_verdict(&asked[i], &verdicts[i], &self->pool);
    }
    bool declined = !task->has_receiver || (count && verdicts[0].outcome == OUTCOME_UNSUPPORTED);
    bool not_standard = word->outcome == OUTCOME_FAILED;
    bool answered = heard[0] && (count < 2 || heard[1]);
    bool refused = answered && !takes_word(asked, &verdicts[0].out);
    bool fooled = heard[1] && loopback_accepted(&verdicts[1].out);
    bool silent = declined ? (outcome_is_failure(word->outcome) && !not_standard) ||
                                 (count > 1 && !heard[1] && outcome_is_failure(verdicts[1].outcome))
                           : !answered;
    bool wrong = not_standard || silent || refused || fooled;
    if (word->outcome == OUTCOME_UNSUPPORTED || (declined && !wrong)) {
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
        not_standard && answered && !refused && !model_accepts(asked[0], &self->pool);
}

static void play_sender(exchange *self, size_t from) {
    size_t starts[ROUND_CASES + 1] = {0};
    for (size_t i = 0; i < self->errand_count; i++) {
        self->asked[i] = self->errands[i].sent;
    }
    implementation_ask(self->parties[from], self->asked, self->errand_count, &self->pool,
                       self->words);
    for (size_t i = 0; i < self->errand_count; i++) {
        judge(&self->errands[i].sent, &self->words[i], &self->pool);
        self->wrong_words[from] += outcome_is_failure(self->words[i].outcome);
        starts[i + 1] =
            starts[i] + address(self, &self->errands[i], &self->words[i], &self->asked[starts[i]]);
    }
    for (size_t to = 0; to < self->count; to++) {
        if (!self->parties[to]->offers[operation_index(self->receiver)]) {
            continue;
        }
        if (starts[self->errand_count]) {
            implementation_ask(self->parties[to], self->asked, starts[self->errand_count],
                               &self->pool, self->verdicts);
        }
        for (size_t i = 0; i < self->errand_count; i++) {
            count_errand(self, &self->pairs[from][to], &self->errands[i], &self->words[i],
                         &self->asked[starts[i]], &self->verdicts[starts[i]],
                         starts[i + 1] - starts[i]);
        }
    }
}

static void play_round(exchange *self) {
    for (size_t from = 0; self->errand_count && from < self->count; from++) {
        if (self->parties[from]->offers[operation_index(self->sender)]) {
            play_sender(self, from);
        }
    }
    self->errand_count = self->bytes = 0;
    arena_reset(&self->pool);
}

static bool add_errand(void *context, const test_case *item, error_info *error) {
    exchange *self = context;
    errand *task = &self->errands[self->errand_count];
    case_clone(&self->pool, item, &task->sent);
    task->intact = task->sent;
    task->intact.op = self->receiver;
    loopback_inputs(self->sender, &task->sent.in, &task->sent.out, self->receiver,
                    &task->intact.in);
    self->bytes += case_bytes(item);
    /* Some words have no receiver: a UCI without a CRC, or zeros that one may drop. */
    task->has_receiver = case_complete(&task->intact, &self->pool, error) &&
                         loopback_accepted(&task->intact.out) &&
                         (self->advisory || !case_is_advisory(&task->intact));
    task->damage = task->has_receiver ? choose_damage(&task->intact, &self->pool) : -1;
    self->errand_count++;
    if (self->errand_count == ROUND_CASES || self->bytes > BATCH_BYTES / 8) {
        play_round(self);
    }
    return true;
}

static json_t *describe_pair(const pair_counts *pair, const char **verdict) {
    bool shared = pair->agreed_on_wrong_word && pair->damaged_refused && !pair->intact_refused &&
                  !pair->no_answer;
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
            if (!self->parties[from]->offers[operation_index(self->sender)] ||
                !self->parties[to]->offers[operation_index(self->receiver)]) {
                continue;
            }
            const char *verdict = NULL;
            json_t *sentence = describe_pair(pair, &verdict);
            json_array_append_new(
                report_list(report, "pairs"),
                json_pack(
                    "{si si ss ss so sI sI sI sI sI}", "sender", (int)from, "receiver", (int)to,
                    "operation", self->sender->name, "verdict", verdict, "text", sentence, "cases",
                    (json_int_t)pair->cases, "not_standard", (json_int_t)pair->not_standard,
                    "intact_refused", (json_int_t)pair->intact_refused, "damaged_accepted",
                    (json_int_t)pair->damaged_accepted, "no_answer", (json_int_t)pair->no_answer));
            counts.of[OUTCOME_PASSED] += pair->cases - pair->wrong_cases;
            counts.of[OUTCOME_FAILED] += pair->wrong_cases;
        }
    }
    totals_add(all, &counts);
    json_array_append_new(report_list(report, "operations"),
                          operation_entry(self->sender, &counts));
}

static bool offered_by_any(const exchange *self, const operation *op) {
    bool offered = false;
    for (size_t i = 0; op && i < self->count; i++) {
        offered |= self->parties[i]->offers[operation_index(op)];
    }
    return offered;
}

static bool play_operation(exchange *self, case_source *source, const selection *wanted,
                           json_t *report, totals *all, error_info *error) {
    memset(self->pairs, 0, sizeof self->pairs);
    memset(self->wrong_words, 0, sizeof self->wrong_words);
    for (size_t unit = 0; unit < source->unit_count; unit++) {
        if (source->units[unit].op == self->sender &&
            !selection_visit_unit(wanted, source, unit, add_errand, self, error)) {
            return false;
        }
    }
    play_round(self);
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
    for (size_t i = 0; ok && i < OPERATION_COUNT; i++) {
        self->sender = operation_at(i);
        self->receiver = operation_receiver(self->sender);
        ok = !self->receiver || self->receiver->kind != KIND_CHECK ||
             !offered_by_any(self, self->sender) ||
             play_operation(self, source, wanted, report, &all, error);
    }
    for (size_t i = 0; i < self->count; i++) {
        ok = ok && (self->exchanged[i] ||
                    FAIL(error,
                         "'%.300s' exchanged no word with another implementation; one must "
                         "offer an .attach that is selected, and the other its .check",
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
