#include "generator/reasons.h"

#include "operations/case.h"

static const struct {
    const char *flag, *note;
} NOTES[] = {
    [WHY_EXAMPLE] = {"example", "A worked example from a source, or the usual check string."},
    [WHY_EMPTY] = {"empty", "No data at all: a valid input that code often takes for a mistake."},
    [WHY_LENGTH] = {"length",
                    "One of a run of lengths: hunts the handling of partial bytes and words."},
    [WHY_STRIDE] = {"stride", "A remainder against the strides of table and vector code."},
    [WHY_LARGE] =
        {"large",
         "Beyond a power of two, or the largest in use: hunts narrow counters and fixed buffers."},
    [WHY_ZEROS] = {"zeros", "Data of zeros, which lays bare a preset, an inversion or a mask."},
    [WHY_ONES] = {"ones", "Data of ones: hunts sign extension and fillers mistaken for data."},
    [WHY_SINGLE_BIT] = {"single-bit",
                        "One bit set, which lays bare the polynomial and the bit order."},
    [WHY_ZERO_PARITY] = {"zero-parity",
                         "Data whose parity is all zeros, which some code takes for a failure."},
    [WHY_PATTERN] = {"pattern",
                     "Runs of zeros at both ends, or a parity of all ones: hunts sentinel values."},
    [WHY_MASK] = {"mask", "One of the masks that the channel defines."},
    [WHY_IDENTITY] =
        {"identity",
         "An identity at an extreme, or one bit from it: hunts lost, cut or reordered bits."},
    [WHY_THRESHOLD] = {"threshold",
                       "At a threshold of the procedure, or the nearest size on either side."},
    [WHY_TABLE_ENTRY] = {"table-entry",
                         "Just fills an entry of a size table, or just overflows it."},
    [WHY_EXACT_FIT] = {"exact-fit",
                       "A division without remainder, or its neighbour: hunts floor plus one."},
    [WHY_FILLERS] = {"fillers", "Has filler bits: hunts their count, place and part in the CRC."},
    [WHY_TWO_SIZES] = {"two-sizes", "Has blocks of two sizes: hunts their counts and order."},
    [WHY_ROUNDING] = {"rounding",
                      "A quotient just above a whole number: hunts rounding down too early."},
    [WHY_BLOCK_COUNT] = {"block-count",
                         "The last size with one block count, or the first with the next."},
    [WHY_SCHEDULED] = {FLAG_SCHEDULED, "A real network uses this size."},
    [WHY_RANDOMIZER] =
        {"randomizer",
         "A non-zero start: hunts the randomizer's loading and its place in the chain."},
    [WHY_DAMAGED_DATA] = {"damaged-data", "Data bits are flipped on the way."},
    [WHY_DAMAGED_PARITY] =
        {"damaged-parity", "Parity bits are flipped on the way: hunts bits that are not compared."},
    [WHY_WRONG_IDENTITY] = {"wrong-identity",
                            "An intact word, received with another identity or setting."},
    [WHY_BAD_TRANSPORT_CRC] = {"bad-transport-crc",
                               "The CRC of the whole fails while those of the blocks hold."},
    [WHY_UNDETECTABLE] =
        {"undetectable", "Damage that is a multiple of the polynomial, which a CRC must let pass."},
    [WHY_SEQUENCE] =
        {"sequence",
         "One of three in order, such as good, bad, good: hunts what survives from the last call."},
    [WHY_RANDOM] = {"random", "Drawn from the seed, across the domain."},
    {FLAG_ALL_ZERO,
     "Advisory: a valid word with a payload of zeros, which some receivers drop on purpose."},
    {FLAG_UNCONFIRMED, "Advisory: the answer rests on a rule from memory, with no source at hand."},
};

const char *reason_flag(reason why) {
    return NOTES[why].flag;
}

const char *flag_note(const char *flag) {
    for (size_t i = 0; i < COUNT_OF(NOTES); i++) {
        if (strcmp(NOTES[i].flag, flag) == 0) {
            return NOTES[i].note;
        }
    }
    return "";
}
