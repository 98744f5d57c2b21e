/* Masks and identities on control channels. The fixed ones are no palindromes, in bits or bytes. */
#include "generator/builder.h"
#include "generator/families/crc_parts.h"
#include "generator/families/ranges.h"
#include "operations/families/lte_control_crc.h"
#include "operations/families/nr_control_crc.h"
#include "operations/families/umts.h"

enum { SOME_IDENTITY = 0xc4a7 };

static void add_words(builder *build, const char *why, sample base) {
    int64_t size = build->sender->inputs.items[0].max;
    add_received(build, why, DAMAGE_EVERYWHERE, WITH(base, IN(data, size)));
    for (int64_t draw = 1; draw < 8; draw++) {
        add_received(build, why, AND_DAMAGED, WITH(base, IN(data, size, .detail = draw)));
    }
    add_patterns(build, WITH(base, IN(data, size)));
    for (int64_t bit = 0; bit < size; bit++) {
        add(build, WHY_SINGLE_BIT, WITH(base, IN(data, size, PAYLOAD_ONE_BIT, bit)));
    }
}

static void plan_broadcast(builder *build) {
    for (int64_t ports = 1; ports <= build->sender->variant; ports *= 2) {
        add_words(build, WHY_MASK, SAMPLE(IN(data, 0), IN(ports, ports)));
    }
}

/* `base` has whole bytes, so that code that takes no others meets the identities too. */
static void add_dci(builder *build, sample base, int64_t shortest, int64_t longest) {
    static const int64_t special[] = {0, 0xffff, 0xfffe, SOME_IDENTITY, SOME_IDENTITY ^ 1};
    add_identities(build, base, "rnti", 16);
    for (size_t i = 0; i < COUNT_OF(special); i++) {
        sample_set(&base, "rnti", special[i]);
        if (special[i] == 0 || special[i] == 0xffff || special[i] == SOME_IDENTITY) {
            add_patterns(build, base);
        }
        add_received(build, WHY_IDENTITY,
                     special[i] == SOME_IDENTITY ? DAMAGE_EVERYWHERE : DAMAGE_ENDS, base);
    }
    add(build, WHY_PATTERN, WITH(base, IN(data, 136, PAYLOAD_ZERO_CORE), IN(rnti, SOME_IDENTITY)));
    add_received(build, WHY_LENGTH, DAMAGE_BLOCKS, WITH(base, IN(data, 43)));
    for (int64_t size = shortest; size <= longest; size++) {
        add_received(build, WHY_LENGTH, size <= 48 || size == longest ? AND_DAMAGED : INTACT,
                     WITH(base, IN(data, size), IN(rnti, (SOME_IDENTITY * size) & 0xffff)));
    }
}

static void plan_lte_dci(builder *build) {
    add_dci(build, SAMPLE(IN(data, 40), IN(antenna, 0)), 1, 136);
    add_dci(build, SAMPLE(IN(data, 40), IN(antenna, 1)), 1, 32);
    add_change_of_setting(build, SAMPLE(IN(data, 24), IN(rnti, SOME_IDENTITY)), "antenna", 1);
    add_received(build, WHY_LARGE, AND_DAMAGED,
                 SAMPLE(IN(data, 2057), IN(rnti, SOME_IDENTITY), IN(antenna, 1)));
}

static void plan_more_lte_dci(builder *build) {
    sample base = SAMPLE(IN(rnti, SOME_IDENTITY));
    add_ladder(build, base, 136, 8448);
    add_ladder(build, WITH(base, IN(antenna, 1)), 32, 256);
    add_beyond_use(build, base, 8448);
}

static void plan_nr_dci(builder *build) {
    add_patterns(build, SAMPLE(IN(data, 12)));
    add_dci(build, SAMPLE(IN(data, 40)), 12, 140);
}

/* TS 38.321 table 7.1-1: 0 is never given out, and neither are those below paging's. Every size
 * occurs, as the group-common formats have whatever size a cell configures. */
static bool nr_dci_is_scheduled(const test_case *item) {
    int64_t rnti = case_input(item, "rnti");
    return rnti >= 0xfffe || (rnti >= 1 && rnti <= 0xffef);
}

static void plan_more_nr_dci(builder *build) {
    for (int64_t size = 12; size <= 140; size++) {
        add_received(build, WHY_SCHEDULED, AND_DAMAGED,
                     SAMPLE(IN(data, size), IN(rnti, 1 + SOME_IDENTITY * size % 0xffef)));
    }
    /* The fallback formats, for system information, paging and one UE. */
    for (int64_t size = 37; size <= 44; size++) {
        add_received(build, WHY_SCHEDULED, DAMAGE_ENDS, SAMPLE(IN(data, size), IN(rnti, 0xffff)));
        add_received(build, WHY_SCHEDULED, DAMAGE_ENDS, SAMPLE(IN(data, size), IN(rnti, 0xfffe)));
        add_received(build, WHY_SCHEDULED, DAMAGE_ENDS, SAMPLE(IN(data, size), IN(rnti, 0x4601)));
    }
}

static void plan_umts_control(builder *build) {
    int64_t size = build->sender->inputs.items[0].max;
    sample base = SAMPLE(IN(data, size), IN(id, SOME_IDENTITY));
    add_words(build, WHY_IDENTITY, base);
    add_identities(build, base, "id", 16);
    /* Six bits cannot steer a parity; the reversed polynomial, as the id, cancels that of 1. */
    add(build, WHY_ZERO_PARITY, SAMPLE(IN(data, size, PAYLOAD_NUMBER, 1), IN(id, 0x8408)));
}

static bool with_payload_and_identity(const sweep_point *point, sample *wanted) {
    sample_at(wanted, SIZE_INPUT)->detail = point->serial >> 16;
    sample_set(wanted, "id", point->serial & 0xffff);
    return true;
}

/* clang-format off */
#define PBCH FOR(&OP_LTE_PBCH_ATTACH)
#define NPBCH FOR(&OP_LTE_NPBCH_ATTACH)
#define LTE_DCI FOR(&OP_LTE_DCI_ATTACH)
#define NR_DCI FOR(&OP_NR_DCI_ATTACH)
#define HS_SCCH FOR(&OP_UMTS_HSSCCH_ATTACH)
#define E_AGCH FOR(&OP_UMTS_EAGCH_ATTACH)

static const case_plan PLANS[] = {
    {FOR(&OP_LTE_PBCH_ATTACH, &OP_LTE_NPBCH_ATTACH), .plan = plan_broadcast, .scheduled = always_scheduled},
    {LTE_DCI, .plan = plan_lte_dci},
    {LTE_DCI, .edition = 2, .plan = plan_more_lte_dci},
    {NR_DCI, .plan = plan_nr_dci},
    {NR_DCI, .edition = 2, .plan = plan_more_nr_dci, .scheduled = nr_dci_is_scheduled},
    {FOR(&OP_UMTS_HSSCCH_ATTACH, &OP_UMTS_EAGCH_ATTACH), .plan = plan_umts_control},
};

static const sweep_part PARTS[] = {
    {PBCH, SINGLE_BITS(24, "ports")},
    {PBCH, "draw", "4,096 drawn payloads", 1, 4096, FIXED(OF_SIZE(24)), .for_each = "ports"},
    {PBCH, "payload", "all 2^24 payloads", 0, (1 << 24) - 1, FIXED(OF_SIZE(24, PAYLOAD_NUMBER)),
     .varies = SIZE_INPUT, .for_each = "ports", .level = SWEEP_EXHAUSTIVE, .second = NOTHING_MORE},
    {NPBCH, SINGLE_BITS(34, "ports")},
    {NPBCH, "draw", "4,096 drawn payloads", 1, 4096, FIXED(OF_SIZE(34)), .for_each = "ports"},
    {LTE_DCI, EVERY_LENGTH(1), .make = with_drawn_identity, .for_each = "antenna"},
    {LTE_DCI, EVERY_IDENTITY("rnti"), FIXED(OF_SIZE(27)), .for_each = "antenna"},
    {NR_DCI, "length", "every length", 12, 140, .varies = SIZE_INPUT, .make = with_drawn_identity},
    {NR_DCI, SINGLE_BITS(140, NULL)},
    {NR_DCI, EVERY_IDENTITY("rnti"), FIXED(OF_SIZE(39))},
    {NR_DCI, "scheduled", "every length with the identities of paging, system information and one UE",
     AXES(SPAN(data, 12, 140), VALUES(rnti, 0xfffe, 0xffff, 0x4601)), .edition = 2},
    {HS_SCCH, EVERY_IDENTITY("id"), FIXED(OF_SIZE(21))},
    {HS_SCCH, "payload", "all 2^21 payloads, each with a drawn identity", 0, (1 << 21) - 1,
     FIXED(OF_SIZE(21, PAYLOAD_NUMBER)), .varies = SIZE_INPUT, .make = with_drawn_identity,
     .level = SWEEP_EXHAUSTIVE},
    {E_AGCH, EVERY_IDENTITY("id"), FIXED(OF_SIZE(6))},
    {E_AGCH, "payload", "all 64 payloads with all 65,536 identities", 0, (1 << 22) - 1,
     FIXED(OF_SIZE(6, PAYLOAD_NUMBER)), .make = with_payload_and_identity, .level = SWEEP_EXHAUSTIVE,
     .second = NOTHING_MORE},
};
/* clang-format on */

const case_family IDENTITY_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
