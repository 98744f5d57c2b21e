/* Seeded properties that hold for every input. */
#include "tests/unit/cases.h"

#include "generator/generator.h"
#include "generator/making.h"
#include "operations/call.h"
#include "operations/loopback.h"

enum { SEED = 1729, RANDOM_CASES = 150 };

static int64_t output_named(const test_case *item, const char *name) {
    return item->out.values[field_find(item->op->outputs, name)].number;
}

static bool check_round_trip(void *round_trips, const test_case *sent, int edition,
                             error_info *error) {
    (void)edition;
    const operation *receiver = operation_receiver(sent->op);
    bit_string data = sent->in.values[0].bits;
    bool has_no_crc = strcmp(receiver->name, "nr.uci.check") == 0 && data.count < 12;
    if (has_no_crc) {
        return true;
    }
    arena_reset(&test_pool);
    test_case received = *sent;
    case_receive(&received, receiver);
    if (!case_complete(&received, &test_pool, error)) {
        return false;
    }
    expect_true(loopback_accepted(&received.out), sent->id_stem, __FILE__, __LINE__);
    int returned = field_find(receiver->outputs, "data");
    if (returned >= 0) {
        EXPECT_EQUAL(received.out.values[returned].bits.count, data.count);
        EXPECT_EQUAL(bits_first_difference(data, received.out.values[returned].bits), -1);
    }
    ++*(int64_t *)round_trips;
    return true;
}

static void a_check_accepts_what_its_attach_made(void) {
    for (size_t i = 0; i < operation_count(); i++) {
        const operation *receiver = operation_receiver(operation_at(i));
        if (!receiver || receiver->kind != KIND_CHECK) {
            continue;
        }
        int64_t round_trips = 0;
        error_info error = {""};
        const generator_job job = {SEED, EDITION_NEWEST, RANDOM_CASES, check_round_trip,
                                   .context = &round_trips};
        EXPECT_TEXT(generate_operation(&job, operation_at(i), &error) ? "" : error.text, "");
        expect_true(round_trips > RANDOM_CASES, receiver->name, __FILE__, __LINE__);
    }
}

static void lte_sizes_add_up(void) {
    random_stream stream = random_for(SEED, "lte");
    for (int round = 0; round < 20000; round++, arena_reset(&test_pool)) {
        int B = (int)random_between(&stream, 1, round % 2 ? 7000 : 1 << 22);
        test_case item = case_from("lte.segment.sizes", arena_printf(&test_pool, "B=%d", B));
        int64_t C = output_named(&item, "C");
        EXPECT_EQUAL(output_named(&item, "C_plus") + output_named(&item, "C_minus"), C);
        EXPECT_EQUAL(output_named(&item, "C_plus") * output_named(&item, "K_plus") +
                         output_named(&item, "C_minus") * output_named(&item, "K_minus"),
                     B + output_named(&item, "F") + (C > 1 ? 24 * C : 0));
        EXPECT(output_named(&item, "F") >= 0 && output_named(&item, "F") < 64);
    }
}

static void nr_and_umts_sizes_add_up(void) {
    random_stream stream = random_for(SEED, "nr");
    int answered = 0;
    for (int round = 0; round < 20000; round++, arena_reset(&test_pool)) {
        int size = (int)random_between(&stream, 1, 60000);
        const char *inputs = arena_printf(&test_pool, "A=%d bg=%d", size, 1 + round % 2);
        if (!*refusal_of("nr.tb.sizes", inputs)) {
            test_case nr = case_from("nr.tb.sizes", inputs);
            int64_t C = output_named(&nr, "C");
            EXPECT_EQUAL(C * (output_named(&nr, "K") - output_named(&nr, "F") - (C > 1 ? 24 : 0)),
                         size + output_named(&nr, "L"));
            EXPECT(output_named(&nr, "F") >= 0);
            answered++;
        }
        test_case umts = case_from("umts.segment.sizes",
                                   arena_printf(&test_pool, "X=%d turbo=%d", size, round % 2));
        EXPECT_EQUAL(output_named(&umts, "C") * output_named(&umts, "K"),
                     size + output_named(&umts, "Y"));
        EXPECT(output_named(&umts, "K") <= (round % 2 ? 5114 : 504));
    }
    EXPECT(answered > 2000);
}

/* With a preset or an inversion a CRC is affine: the parity of zeros accounts for both. */
static void crcs_are_linear(void) {
    random_stream stream = random_for(SEED, "linear");
    for (int round = 0; round < 3000; round++, arena_reset(&test_pool)) {
        const crc_code *code = &CRC_CODES[round % CRC_CODE_COUNT];
        size_t count = (size_t)random_between(&stream, 0, 9000);
        bit_string left = random_bits(&stream, &test_pool, count);
        bit_string right = random_bits(&stream, &test_pool, count);
        uint8_t *sum = bits_alloc(&test_pool, count);
        uint32_t of_zeros = crc_compute(code, bits_view(sum, count));
        for (size_t i = 0; i < bytes_for(count); i++) {
            sum[i] = left.bytes[i] ^ right.bytes[i];
        }
        EXPECT_EQUAL(crc_compute(code, bits_view(sum, count)),
                     crc_compute(code, left) ^ crc_compute(code, right) ^ of_zeros);
        EXPECT(of_zeros == 0 || code == &CRC_CODES[CRC_WIMAX_BURST]);
    }
}

const unit_test UNIT_TESTS[] = {TEST(a_check_accepts_what_its_attach_made),
                                TEST(lte_sizes_add_up),
                                TEST(nr_and_umts_sizes_add_up),
                                TEST(crcs_are_linear),
                                {0}};
