/* Another library finds that the model's LDPC codewords meet every parity check. */
#include "base/random.h"
#include "model/ldpc/encoder.h"
#include "tests/syndrome/itpp_code.h"
#include "tests/unit/harness.h"

static itpp_code *lifted(const ldpc_code *code) {
    const ldpc_graph *graph = code->graph;
    int columns = graph->kb + graph->rows;
    int shifts[LDPC_MAX_ROWS * (LDPC_MAX_KB + LDPC_MAX_ROWS)];
    memset(shifts, -1, sizeof shifts);
    for (const ldpc_entry *entry = graph->entries; entry < graph->entries + graph->entry_count;
         entry++) {
        shifts[entry->row * columns + entry->column] = (int)ldpc_shift(code, entry);
    }
    return itpp_code_new(shifts, graph->rows, columns, (int)code->Zc);
}

static void check_code(workspace *work, const ldpc_code *code, random_stream *stream) {
    itpp_code *theirs = lifted(code);
    size_t unsent = (size_t)(LDPC_UNSENT_COLUMNS * code->Zc);
    for (int64_t F = 0; F <= code->Zc + 1; F += code->Zc + 1) {
        bit_string c = random_bits(stream, work->pool, (size_t)(code->K - F));
        bit_string d = {0};
        EXPECT(ldpc_encode(work, c, code->bg, code->Zc, &d));
        uint8_t *word = bits_duplicate(work->pool, bits_view(c.bytes, unsent), d.count);
        bits_copy(word, unsent, d.bytes, 0, d.count);
        EXPECT(itpp_syndrome_is_zero(theirs, word));
        bit_flip(word, (size_t)random_between(stream, 0, (int64_t)unsent + code->N - 1));
        EXPECT(!itpp_syndrome_is_zero(theirs, word));
    }
    itpp_code_free(theirs);
}

static void all_102_codes(void) {
    error_info unused;
    workspace work = {.pool = &test_pool, .error = &unused};
    random_stream stream = random_for(0, "syndrome");
    int codes = 0;
    for (int64_t bg = 1; bg <= 2; bg++) {
        for (int64_t Zc = 2; Zc <= LDPC_MAX_ZC; Zc++) {
            ldpc_code code;
            if (ldpc_code_of(&work, bg, Zc, &code)) {
                check_code(&work, &code, &stream);
                codes++;
            }
        }
    }
    EXPECT_EQUAL(codes, 102);
}

const unit_test UNIT_TESTS[] = {TEST(all_102_codes), {0}};
