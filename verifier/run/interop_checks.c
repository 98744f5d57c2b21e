/* Interop's words for receivers of hard bits: the sender's cases, intact and with a bit flipped. */
#include "base/random.h"
#include "operations/loopback.h"
#include "verifier/run/interop_exchange.h"
#include "verifier/run/judge.h"

#include <stdlib.h>

enum { ROUND_CASES = 128, DAMAGE_TRIES = 64 };

/* A case of the sender, and what the standard's receiver makes of it. */
typedef struct {
    test_case sent;
    test_case intact;
    bool has_receiver;
    int64_t damage; /* a bit whose flip must be noticed, or -1 */
} errand;

struct check_round {
    exchange *all;
    errand errands[ROUND_CASES];
    size_t errand_count, bytes;
    test_case asked[2 * ROUND_CASES];
    answer words[ROUND_CASES], verdicts[2 * ROUND_CASES];
};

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
static size_t address(check_round *self, const errand *task, const answer *word, test_case *asked) {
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
    return 1U + (task->damage >= 0 && loopback_flip(self->all->receiver, &asked[1].in,
                                                    (size_t)task->damage, &self->all->pool));
}

static void play_sender(check_round *self, size_t from) {
    size_t starts[ROUND_CASES + 1] = {0};
    for (size_t i = 0; i < self->errand_count; i++) {
        self->asked[i] = self->errands[i].sent;
    }
    implementation_ask(self->all->parties[from], self->asked, self->errand_count, &self->all->pool,
                       self->words);
    for (size_t i = 0; i < self->errand_count; i++) {
        judge(&self->errands[i].sent, &self->words[i], &self->all->pool);
        self->all->wrong_words[from] += outcome_is_failure(self->words[i].outcome);
        starts[i + 1] =
            starts[i] + address(self, &self->errands[i], &self->words[i], &self->asked[starts[i]]);
    }
    for (size_t to = 0; to < self->all->count; to++) {
        if (!party_offers(self->all, to, self->all->receiver)) {
            continue;
        }
        if (starts[self->errand_count]) {
            implementation_ask(self->all->parties[to], self->asked, starts[self->errand_count],
                               &self->all->pool, self->verdicts);
        }
        for (size_t i = 0; i < self->errand_count; i++) {
            const delivery word = {self->words[i].outcome, self->errands[i].has_receiver,
                                   starts[i + 1] - starts[i], &self->asked[starts[i]],
                                   &self->verdicts[starts[i]]};
            count_delivery(&self->all->pairs[from][to], &word, &self->all->pool);
        }
    }
}

static void play_round(check_round *self) {
    for (size_t from = 0; self->errand_count && from < self->all->count; from++) {
        if (party_offers(self->all, from, self->all->sender)) {
            play_sender(self, from);
        }
    }
    self->errand_count = self->bytes = 0;
    arena_reset(&self->all->pool);
}

bool check_round_add(void *round, const test_case *item, error_info *error) {
    check_round *self = round;
    errand *task = &self->errands[self->errand_count];
    case_clone(&self->all->pool, item, &task->sent);
    task->intact = task->sent;
    task->intact.op = self->all->receiver;
    loopback_inputs(self->all->sender, &task->sent.in, &task->sent.out, self->all->receiver,
                    &task->intact.in);
    self->bytes += case_bytes(item);
    /* Some words have no receiver: a UCI without a CRC, or zeros that one may drop. */
    task->has_receiver = case_complete(&task->intact, &self->all->pool, error) &&
                         loopback_accepted(&task->intact.out) &&
                         (self->all->advisory || !case_is_advisory(&task->intact));
    task->damage = task->has_receiver ? choose_damage(&task->intact, &self->all->pool) : -1;
    self->errand_count++;
    if (self->errand_count == ROUND_CASES || self->bytes > BATCH_BYTES / 8) {
        play_round(self);
    }
    return true;
}

check_round *check_round_new(exchange *all) {
    check_round *round = memory_zeroed(1, sizeof *round);
    round->all = all;
    return round;
}

void check_round_end(check_round *round) {
    play_round(round);
    free(round);
}
