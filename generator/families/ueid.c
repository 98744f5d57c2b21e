/* A UE's identity in its CRC. Identities are probed on whole bytes of data, so that code that takes
 * no others meets them too. */
#include "operations/families/ueid.h"

#include "generator/builder.h"
#include "generator/families/crc_parts.h"
#include "generator/families/ranges.h"

#define LONG_IDENTITY INT64_C(0xd2b7c4a7)

static const int64_t CRC_LENGTHS[] = {24, 16, 12, 8};

static int64_t identity_of(int64_t bits) {
    return LONG_IDENTITY >> (32 - bits) | 1;
}

/* The input that says on which side the identity goes. */
static const char *side_of(const operation *sender) {
    return sender == &OP_UEID_XOR_ATTACH ? "pad_after" : "id_first";
}

static sample with_identity(const builder *build, int64_t L, int64_t id, int64_t id_bits,
                            int64_t side) {
    sample base = SAMPLE(IN(data, 24), IN(L, L), IN(id, id), IN(id_bits, id_bits));
    sample_set(&base, side_of(build->sender), side);
    return base;
}

static void add_lengths(builder *build, sample base, int64_t L) {
    for (int64_t size = 0; size <= 17; size++) {
        add_received(build, size ? WHY_LENGTH : WHY_EMPTY,
                     !size           ? DAMAGE_BLOCKS
                     : size % 8 == 1 ? AND_DAMAGED
                                     : INTACT,
                     WITH(base, IN(data, size)));
    }
    for (int64_t size = 512; size <= (L == 24 ? 632 : 512); size += 8) {
        add_received(build, WHY_STRIDE, size == 512 ? INTACT : SENDER_ONLY,
                     WITH(base, IN(data, size)));
    }
    add(build, WHY_LARGE, WITH(base, IN(data, 6144)));
    add(build, WHY_LARGE, WITH(base, IN(data, 6153)));
    add_patterns(build, WITH(base, IN(data, 40)));
    add_received(build, WHY_IDENTITY, DAMAGE_EVERYWHERE, WITH(base, IN(data, 40)));
    add(build, WHY_PATTERN, WITH(base, IN(data, 136, PAYLOAD_ZERO_CORE)));
    add_identities(build, base, "id", (unsigned)L);
}

static void add_widths(builder *build, int64_t L, int64_t side) {
    for (int64_t id_bits = 1; id_bits <= 32; id_bits++) {
        bool edge = id_bits == 1 || id_bits == 32 || (id_bits >= L - 1 && id_bits <= L + 1);
        receiver_depth depth = id_bits == L - 1 || id_bits == L + 1 ? DAMAGE_ENDS
                               : edge || (id_bits + side) % 4 == 0  ? INTACT
                                                                    : SENDER_ONLY;
        sample base = with_identity(build, L, identity_of(id_bits), id_bits, side);
        add_received(build, edge ? WHY_THRESHOLD : WHY_IDENTITY, depth,
                     WITH(base, IN(data, edge || id_bits % 3 ? 24 : 21)));
    }
}

static void plan_any_width(builder *build) {
    for (size_t i = 0; i < COUNT_OF(CRC_LENGTHS); i++) {
        int64_t L = CRC_LENGTHS[i];
        add_widths(build, L, 0);
        add_widths(build, L, 1);
        add_lengths(build, with_identity(build, L, identity_of(L), L, (int64_t)i % 2), L);
    }
    sample shorter = with_identity(build, 16, 0x2d7, 10, 1);
    add_received(build, WHY_IDENTITY, DAMAGE_EVERYWHERE, shorter);
    add_change_of_setting(build, shorter, "L", 24);
    add_change_of_setting(build, shorter, side_of(build->sender), 0);
    sample longest = with_identity(build, 24, LONG_IDENTITY, 32, 1);
    add_received(build, WHY_IDENTITY, DAMAGE_EVERYWHERE, longest);
    add_identities(build, longest, "id", 32);
}

static void plan_preset(builder *build) {
    for (size_t i = 0; i < COUNT_OF(CRC_LENGTHS); i++) {
        int64_t L = CRC_LENGTHS[i];
        add_lengths(build, SAMPLE(IN(data, 24), IN(L, L), IN(id, identity_of(L))), L);
    }
    add_change_of_setting(build, SAMPLE(IN(data, 24), IN(L, 16), IN(id, 0xa7)), "L", 24);
}

static void plan_ranges(builder *build) {
    for (size_t i = 0; i < COUNT_OF(CRC_LENGTHS); i++) {
        int64_t L = CRC_LENGTHS[i];
        sample base = build->sender == &OP_UEID_PRESET_ATTACH
                          ? SAMPLE(IN(L, L), IN(id, identity_of(L)))
                          : with_identity(build, L, identity_of(L), L, (int64_t)i % 2);
        for (int64_t size = 18; size < 72; size += 3) {
            add(build, WHY_LENGTH, WITH(base, IN(data, size)));
        }
        add_ladder(build, base, 64, 8448);
        if (L == 24) {
            add_beyond_use(build, base, 8448);
        }
    }
}

static bool with_width_and_side(const sweep_point *point, sample *wanted) {
    sample_set(wanted, "id_bits", point->serial / 2);
    sample_set(wanted, side_of(point->op), point->serial % 2);
    return with_drawn_identity(point, wanted);
}

/* clang-format off */
#define ANY_WIDTH FOR(&OP_UEID_XOR_ATTACH, &OP_UEID_CONCAT_ATTACH)
#define PRESET FOR(&OP_UEID_PRESET_ATTACH)

static const case_plan PLANS[] = {
    {ANY_WIDTH, .plan = plan_any_width},
    {PRESET, .plan = plan_preset},
    {ANY_WIDTH, .edition = 2, .plan = plan_ranges},
    {PRESET, .edition = 2, .plan = plan_ranges},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_UEID_XOR_ATTACH), EVERY_IDENTITY("id"), FIXED(IN(data, 21), IN(L, 24), IN(id_bits, 16)),
     .for_each = "pad_after"},
    {FOR(&OP_UEID_CONCAT_ATTACH), EVERY_IDENTITY("id"), FIXED(IN(data, 21), IN(L, 16), IN(id_bits, 16)),
     .for_each = "id_first"},
    {ANY_WIDTH, "width", "every id_bits, both ways", 2, 65, FIXED(IN(data, 21)),
     .make = with_width_and_side, .for_each = "L"},
    {ANY_WIDTH, EVERY_LENGTH(0), FIXED(IN(id_bits, 16)), .make = with_drawn_identity, .for_each = "L"},
    {PRESET, EVERY_IDENTITY("id"), FIXED(IN(data, 21), IN(L, 16))},
    {PRESET, EVERY_LENGTH(0), .make = with_drawn_identity, .for_each = "L"},
};
/* clang-format on */

const case_family UEID_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
