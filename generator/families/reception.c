#include "generator/families/reception.h"

word_kind word_in_turn(int64_t turn) {
    static const word_kind TURNS[] = {WORD_NOISY, WORD_ERASED, WORD_WEAK,         WORD_SATURATED,
                                      WORD_NOISY, WORD_CLEAN,  WORD_SATURATED_LOW};
    return TURNS[(size_t)turn % COUNT_OF(TURNS)];
}

bool sweep_drawn_words(const sweep_point *point, sample *wanted) {
    wanted->word = (word_kind)(point->serial % FIRM_WORD_KINDS);
    return plan_find(point->op, point->op->edition)->draw(point->op, point->stream, wanted);
}

bool is_told_of_fillers(const test_case *item) {
    return case_input(item, "F") > 0;
}

static int64_t whole_symbols(sample *config, int64_t G) {
    const int64_t symbol = sample_number(config, "Qm") * sample_number(config, "N_L");
    return ceil_div(G, symbol) * symbol;
}

sample sent_once(sample config, int64_t rv, int64_t G) {
    return WITH(config, IN(soft, whole_symbols(&config, G)), IN(rv, rv));
}

sample sent_again(sample config, const int64_t G[4], const int64_t later_rvs[3]) {
    sample_input sizes = IN(transmissions, whole_symbols(&config, G[0]), .parts = 1);
    sample_input rvs = IN(rvs, 0, .parts = 1);
    for (size_t t = 1; t < 4 && G[t]; t++, sizes.parts++, rvs.parts++) {
        sizes.further[t - 1] = whole_symbols(&config, G[t]);
        rvs.further[t - 1] = later_rvs[t - 1];
    }
    return WITH(config, sizes, rvs);
}

sample draw_sent_again(sample config, int64_t bits, random_stream *stream) {
    int64_t G[4] = {0};
    int64_t rvs[3] = {0};
    const int64_t most = random_next(stream) % 2 ? bits : 4 * bits;
    for (int64_t t = random_between(stream, 0, 3); t >= 0; t--) {
        G[t] = random_between(stream, t ? bits / 3 : 3 * bits / 4, most);
        rvs[max_of(t - 1, 0)] = t ? random_between(stream, 0, 3) : rvs[0];
    }
    return sent_again(config, G, rvs);
}
