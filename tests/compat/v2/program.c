/* Built against the frozen header. It calls every function of libphyproof.so.1, and prints each
 * check that fails. */
#include <phyproof/model.h>

#include <stdio.h>
#include <string.h>

_Static_assert(PHYPROOF_DONE == 0 && PHYPROOF_BAD_CALL == 3, "status");
_Static_assert(PHYPROOF_BAD_INPUT == 4 && PHYPROOF_NO_MEMORY == 5, "status");
_Static_assert(PHYPROOF_PACKED == 0 && PHYPROOF_UNPACKED == 1, "layout");
_Static_assert(PHYPROOF_NULL_FILLER == 0xff, "filler");
_Static_assert(PHYPROOF_ALL_ZERO == 1 && PHYPROOF_UNCONFIRMED == 2, "remark");
_Static_assert(PHYPROOF_EITHER_WAY == 4, "remark");
_Static_assert(PHYPROOF_INPUTS == 0 && PHYPROOF_OUTPUTS == 1, "side");
_Static_assert(PHYPROOF_INTEGER == 1 && PHYPROOF_BOOLEAN == 2 && PHYPROOF_WORD == 3, "type");
_Static_assert(PHYPROOF_BITS == 4 && PHYPROOF_SOFT == 5 && PHYPROOF_LIST == 0x100, "type");
_Static_assert(sizeof(phyproof_range) == 8, "a list's stride never changes");

#define CHECK(condition) check(condition, #condition)

static const uint8_t DIGITS[] = "123456789";
static int failures;

static void check(int holds, const char *source) {
    if (!holds) {
        printf("failed: %s\n", source);
        failures++;
    }
}

static void a_crc(phyproof_model *model) {
    phyproof_model_begin(model, "crc.24a.compute");
    phyproof_model_set_bits(model, "data", PHYPROOF_PACKED, (const uint8_t *)"0123456789", 8, 72);
    CHECK(phyproof_model_run(model) == PHYPROOF_DONE);
    CHECK(phyproof_model_get_number(model, "crc") == 0xcde703);
    CHECK(phyproof_model_remarks(model) == 0);
    CHECK(strcmp(phyproof_model_basis(model), "standard") == 0);
    CHECK(strstr(phyproof_model_clause(model), "36.212") != NULL);
    CHECK(*phyproof_model_summary(model) != '\0');
}

/* 8 bits and their CRC are 8 short of the smallest block. */
static void a_list_of_blocks(phyproof_model *model) {
    uint8_t block[5];
    uint64_t count = 0;
    phyproof_model_begin(model, "lte.tb.attach");
    phyproof_model_set_bits(model, "data", PHYPROOF_PACKED, DIGITS, 0, 8);
    phyproof_model_run(model);
    CHECK(phyproof_model_get_list_count(model, "blocks") == 1);
    const phyproof_range *fillers = phyproof_model_get_fillers(model, "blocks", 0, &count);
    CHECK(count == 1 && fillers->start == 0 && fillers->count == 8);
    const uint8_t *made = phyproof_model_get_block(model, "blocks", 0, PHYPROOF_PACKED, &count);
    CHECK(count == 40 && made[0] == 0 && made[1] == '1');
    memcpy(block, made, sizeof block);

    phyproof_model_begin(model, "lte.tb.check");
    phyproof_model_append_block(model, "blocks", PHYPROOF_PACKED, block, 0, 40);
    phyproof_model_set_number(model, "A", 8);
    phyproof_model_run(model);
    CHECK(phyproof_model_get_number(model, "ok") == 1);
}

/* Two rounds of a circular buffer of 18 values. */
static void soft_values(phyproof_model *model) {
    int8_t soft[36];
    uint64_t count = 0;
    memset(soft, -5, sizeof soft);
    phyproof_model_begin(model, "lte.conv.raterecover");
    phyproof_model_set_soft(model, "soft", soft, sizeof soft);
    phyproof_model_set_number(model, "D", 6);
    phyproof_model_run(model);
    const int8_t *d2 = phyproof_model_get_soft(model, "d2", &count);
    CHECK(count == 6 && d2[0] == -10 && d2[5] == -10);
}

static void begin_channel(phyproof_model *model, const char *name) {
    phyproof_model_begin(model, name);
    phyproof_model_set_number(model, "Qm", 2);
    phyproof_model_set_number(model, "N_L", 1);
    phyproof_model_set_number(model, "N_IR", 0);
}

static void two_transmissions(phyproof_model *model) {
    enum { G = 150 };
    int8_t soft[2][G] = {{0}};
    uint64_t count = 0;
    for (int turn = 0; turn < 2; turn++) {
        begin_channel(model, "lte.dlsch.encode");
        phyproof_model_set_bits(model, "data", PHYPROOF_PACKED, DIGITS, 0, 72);
        phyproof_model_set_number(model, "G", G);
        phyproof_model_set_number(model, "rv", 2 * turn);
        phyproof_model_run(model);
        const uint8_t *sent = phyproof_model_get_bits(model, "codeword", PHYPROOF_UNPACKED, &count);
        CHECK(count == G);
        for (uint64_t i = 0; i < count && i < G; i++) {
            soft[turn][i] = sent[i] ? -24 : 24;
        }
    }
    begin_channel(model, "lte.dlsch.combine");
    phyproof_model_set_number(model, "A", 72);
    for (int turn = 0; turn < 2; turn++) {
        phyproof_model_append_soft(model, "transmissions", soft[turn], G);
        phyproof_model_append_integer(model, "rvs", 2 * turn);
    }
    phyproof_model_run(model);
    CHECK(phyproof_model_has(model, "data"));
    const uint8_t *data = phyproof_model_get_bits(model, "data", PHYPROOF_PACKED, &count);
    CHECK(count == 72 && memcmp(data, DIGITS, 9) == 0);

    uint32_t type = 0;
    const char *name = phyproof_model_field(model, PHYPROOF_INPUTS, 0, &type);
    CHECK(name && strcmp(name, "transmissions") == 0 && type == (PHYPROOF_SOFT | PHYPROOF_LIST));
}

static void errors(phyproof_model *model) {
    uint64_t count = 1;
    CHECK(phyproof_model_begin(model, "no.such.operation") == PHYPROOF_BAD_CALL);
    CHECK(*phyproof_model_error(model) != '\0');
    phyproof_model_begin(model, "lte.segment.sizes");
    phyproof_model_set_number(model, "B", -1);
    CHECK(phyproof_model_run(model) == PHYPROOF_BAD_INPUT);
    CHECK(phyproof_model_status(NULL) == PHYPROOF_NO_MEMORY);

    /* No operation of this release gives such lists. */
    a_crc(model);
    CHECK(phyproof_model_get_soft_item(model, "crc", 0, &count) != NULL && count == 0);
    CHECK(phyproof_model_status(model) == PHYPROOF_BAD_CALL);
    a_crc(model);
    CHECK(phyproof_model_get_integer_item(model, "crc", 0) == 0);
    CHECK(phyproof_model_status(model) == PHYPROOF_BAD_CALL);
}

int main(void) {
    phyproof_model *model = phyproof_model_new();
    CHECK(*phyproof_version() != '\0');
    CHECK(phyproof_operation_name(0) && !phyproof_operation_name(UINT64_MAX));
    a_crc(model);
    a_list_of_blocks(model);
    soft_values(model);
    two_transmissions(model);
    errors(model);
    phyproof_model_free(model);
    return failures != 0;
}
