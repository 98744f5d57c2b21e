/* libphyproof by its public header: layouts, errors, exhaustion and threads. */
#include "tests/unit/harness.h"

#include <phyproof/model.h>

#include <pthread.h>
#include <string.h>

static _Thread_local int allocations_left = -1; /* negative for no limit */

static bool may_allocate(void) {
    return allocations_left < 0 || (allocations_left > 0 && allocations_left--);
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *items, size_t size);

__attribute__((used)) void *__wrap_malloc(size_t size) {
    return may_allocate() ? __real_malloc(size) : NULL;
}

__attribute__((used)) void *__wrap_calloc(size_t count, size_t size) {
    return may_allocate() ? __real_calloc(count, size) : NULL;
}

__attribute__((used)) void *__wrap_realloc(void *items, size_t size) {
    return may_allocate() ? __real_realloc(items, size) : NULL;
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void bits_go_in_and_out_in_both_layouts_from_any_offset(void) {
    static const uint8_t packed[] = {0xb4, 0x71, 0xe9, 0x5c, 0x03};
    uint8_t unpacked[40];
    for (size_t i = 0; i < sizeof unpacked; i++) {
        unpacked[i] = packed[i / 8] >> (7 - i % 8) & 1;
    }
    phyproof_model *model = phyproof_model_new();
    for (uint32_t layout = 0; layout < 2; layout++) {
        for (uint64_t first = 0; first < 18; first++) {
            for (uint64_t count = 1; count <= 22; count++) {
                phyproof_model_begin(model, "crc.8.attach");
                phyproof_model_set_bits(model, "data", layout, layout ? unpacked : packed, first,
                                        count);
                EXPECT_EQUAL(phyproof_model_run(model), PHYPROOF_DONE);
                uint64_t size;
                const uint8_t *word =
                    phyproof_model_get_bits(model, "codeword", PHYPROOF_UNPACKED, &size);
                EXPECT(size == count + 8 && memcmp(word, unpacked + first, count) == 0);
            }
        }
    }
    phyproof_model_free(model);
}

static void expect_error(phyproof_model *model, int32_t status, const char *saying) {
    EXPECT_EQUAL(phyproof_model_status(model), status);
    EXPECT_CONTAINS(phyproof_model_error(model), saying);
}

static void check_one_word(phyproof_model *model) {
    phyproof_model_begin(model, "lte.dci.check");
    phyproof_model_set_bits(model, "codeword", PHYPROOF_PACKED, (const uint8_t *)"12345", 0, 40);
    phyproof_model_set_number(model, "rnti", 1);
    phyproof_model_set_number(model, "antenna", 0);
    EXPECT_EQUAL(phyproof_model_run(model), PHYPROOF_DONE);
    EXPECT_TEXT(phyproof_model_error(model), "");
}

static void the_first_error_stays_and_says_why(void) {
    phyproof_model *model = phyproof_model_new();
    phyproof_model_run(model);
    expect_error(model, PHYPROOF_BAD_CALL, "no operation has been begun");
    phyproof_model_begin(model, NULL);
    expect_error(model, PHYPROOF_BAD_CALL, "there is no operation");
    EXPECT(!phyproof_model_basis(model) && !phyproof_model_field(model, 0, 0, NULL));

    phyproof_model_begin(model, "crc.8.compute");
    phyproof_model_set_number(model, "data", 1);
    phyproof_model_set_number(model, "other", 1);
    EXPECT_EQUAL(phyproof_model_run(model), PHYPROOF_BAD_CALL);
    expect_error(model, PHYPROOF_BAD_CALL, "has the type 'bit string', not 'integer'");

    static const struct {
        const char *bits;
        uint64_t count;
        uint32_t layout;
        int32_t status;
        const char *saying;
    } wrong[] = {{"\1", 1, 2, PHYPROOF_BAD_CALL, "layout"},
                 {NULL, 1, PHYPROOF_PACKED, PHYPROOF_BAD_CALL, "is NULL"},
                 {"\1", UINT64_MAX, PHYPROOF_PACKED, PHYPROOF_BAD_INPUT, "the limit is 2^26"},
                 {"\1\2", 2, PHYPROOF_UNPACKED, PHYPROOF_BAD_INPUT, "item 1 of data is 2"}};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        phyproof_model_begin(model, "crc.8.compute");
        phyproof_model_set_bits(model, "data", wrong[i].layout, (const uint8_t *)wrong[i].bits, 0,
                                wrong[i].count);
        expect_error(model, wrong[i].status, wrong[i].saying);
    }

    phyproof_model_begin(model, "crc.8.compute");
    phyproof_model_get_number(model, "crc");
    expect_error(model, PHYPROOF_BAD_CALL, "has not been run");
    check_one_word(model);
    phyproof_model_set_number(model, "rnti", 2);
    expect_error(model, PHYPROOF_BAD_CALL, "begin it again");
    check_one_word(model);
    phyproof_model_get_list_count(model, "ok");
    expect_error(model, PHYPROOF_BAD_CALL, "not a list");
    check_one_word(model);
    phyproof_model_get_fillers(model, "ok", 1, NULL);
    expect_error(model, PHYPROOF_BAD_CALL, "has no item 1");
    phyproof_model_free(model);
}

static void a_refused_word_has_no_data_to_read(void) {
    phyproof_model *model = phyproof_model_new();
    phyproof_model_begin(model, "lte.tb.check");
    phyproof_model_append_block(model, "blocks", PHYPROOF_PACKED, (const uint8_t *)"12345", 0, 40);
    phyproof_model_set_number(model, "A", 16);
    EXPECT_EQUAL(phyproof_model_run(model), PHYPROOF_DONE);
    EXPECT(phyproof_model_has(model, "ok") && !phyproof_model_has(model, "data"));
    uint64_t count = 1;
    EXPECT(phyproof_model_get_bits(model, "data", PHYPROOF_PACKED, &count) && count == 0);
    expect_error(model, PHYPROOF_BAD_CALL, "since it refuses the word");
    phyproof_model_free(model);
}

enum { DATA_BITS = 9000, SENT_BITS = 20000 };

static void set_channel(phyproof_model *model, bool is_nr) {
    phyproof_model_set_number(model, "Qm", 2);
    phyproof_model_set_number(model, "N_L", 1);
    phyproof_model_set_number(model, "rv", 0);
    phyproof_model_set_number(model, is_nr ? "tbs_lbrm" : "N_IR", 0);
    if (is_nr) {
        phyproof_model_set_number(model, "bg", 1);
    }
}

/* A transport block of two code blocks, through a sender and its decoder. */
static bool comes_back(phyproof_model *model, bool is_nr, uint8_t seed) {
    uint8_t data[DATA_BITS / 8];
    for (size_t i = 0; i < sizeof data; i++) {
        data[i] = (uint8_t)(seed + i * i / 3);
    }
    phyproof_model_begin(model, is_nr ? "nr.sch.encode" : "lte.dlsch.encode");
    phyproof_model_set_bits(model, "data", PHYPROOF_PACKED, data, 0, DATA_BITS);
    phyproof_model_set_number(model, "G", SENT_BITS);
    set_channel(model, is_nr);
    phyproof_model_run(model);
    uint64_t count;
    const uint8_t *bits = phyproof_model_get_bits(model, "codeword", PHYPROOF_UNPACKED, &count);
    if (count != SENT_BITS) {
        return false;
    }
    int8_t soft[SENT_BITS];
    for (size_t i = 0; i < SENT_BITS; i++) {
        soft[i] = (int8_t)((bits[i] ? -1 : 1) * (i % 17 ? 20 : -3));
    }
    phyproof_model_begin(model, is_nr ? "nr.sch.decode" : "lte.dlsch.decode");
    phyproof_model_set_soft(model, "soft", soft, SENT_BITS);
    phyproof_model_set_number(model, "A", DATA_BITS);
    set_channel(model, is_nr);
    phyproof_model_run(model);
    bits = phyproof_model_get_bits(model, "data", PHYPROOF_PACKED, &count);
    return count == DATA_BITS && memcmp(bits, data, sizeof data) == 0;
}

static void each_allocation_may_fail(void) {
    for (int is_nr = 0; is_nr < 2; is_nr++) {
        int allowed = 0;
        for (bool done = false; !done && EXPECT(allowed < 1000); allowed++) {
            allocations_left = allowed;
            phyproof_model *model = phyproof_model_new();
            done = comes_back(model, is_nr, 1);
            allocations_left = -1;
            if (!done) {
                expect_error(model, PHYPROOF_NO_MEMORY, "not enough memory");
                EXPECT(!model || comes_back(model, is_nr, 2));
            }
            phyproof_model_free(model);
        }
        EXPECT(allowed > 4);
    }
}

/* Every third round runs out of memory, which must touch no other thread. */
static void *work_alone(void *own) {
    int *right = own;
    uint8_t seed = (uint8_t)*right;
    *right = 0;
    for (int round = 0; round < 30; round++) {
        phyproof_model *model = phyproof_model_new();
        allocations_left = round % 3 ? -1 : 2;
        *right += comes_back(model, round % 2, seed++) == (round % 3 != 0);
        allocations_left = -1;
        phyproof_model_free(model);
    }
    return NULL;
}

static void threads_work_apart(void) {
    pthread_t threads[4];
    int right[COUNT_OF(threads)];
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        right[i] = (int)i * 50;
        EXPECT_EQUAL(pthread_create(&threads[i], NULL, work_alone, &right[i]), 0);
    }
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        pthread_join(threads[i], NULL);
        EXPECT_EQUAL(right[i], 30);
    }
}

const unit_test UNIT_TESTS[] = {TEST(bits_go_in_and_out_in_both_layouts_from_any_offset),
                                TEST(the_first_error_stays_and_says_why),
                                TEST(a_refused_word_has_no_data_to_read),
                                TEST(each_allocation_may_fail),
                                TEST(threads_work_apart),
                                {0}};
