#include "generator/reasons.h"

#include "generator/family.h"

static const explained_flag NOTES[] = {
    {WHY_EXAMPLE, "A worked example from a source, or the usual check string."},
    {WHY_EMPTY, "No data at all: a valid input that code often takes for a mistake."},
    {WHY_LENGTH, "One of a run of lengths: hunts the handling of partial bytes and words."},
    {WHY_STRIDE, "A remainder against the strides of table and vector code."},
    {WHY_RANGE, "A rung of a ladder of sizes: hunts a path that serves one band of them."},
    {WHY_LARGE,
     "Beyond a power of two, or the largest in use: hunts narrow counters and fixed buffers."},
    {WHY_ZEROS, "Data of zeros, which lays bare a preset, an inversion or a mask."},
    {WHY_ONES, "Data of ones: hunts sign extension and fillers mistaken for data."},
    {WHY_SINGLE_BIT, "One bit set, which lays bare the polynomial and the bit order."},
    {WHY_ZERO_PARITY, "Data whose parity is all zeros, which some code takes for a failure."},
    {WHY_PATTERN, "Runs of zeros at both ends, or a parity of all ones: hunts sentinel values."},
    {WHY_POSITIONS,
     "One of the patterns that spell each position's number: shows where a bit goes."},
    {WHY_MASK, "One of the masks that the channel defines."},
    {WHY_IDENTITY,
     "An identity at an extreme, or one bit from it: hunts lost, cut or reordered bits."},
    {WHY_THRESHOLD, "At a threshold of the procedure, or the nearest size on either side."},
    {WHY_TABLE_ENTRY, "Just fills an entry of a size table, or just overflows it."},
    {WHY_EXACT_FIT, "A division without remainder, or its neighbour: hunts floor plus one."},
    {WHY_FILLERS, "Has filler bits: hunts their count, place and part in the CRC."},
    {WHY_TWO_SIZES, "Has blocks of two sizes: hunts their counts and order."},
    {WHY_ROUNDING, "A quotient just above a whole number: hunts rounding down too early."},
    {WHY_BLOCK_COUNT, "The last size with one block count, or the first with the next."},
    {WHY_SCHEDULED, "A real network uses this size."},
    {WHY_RANDOMIZER,
     "A non-zero start: hunts the randomizer's loading and its place in the chain."},
    {WHY_DAMAGED_DATA, "Data bits are flipped on the way."},
    {WHY_DAMAGED_PARITY, "Parity bits are flipped on the way: hunts bits that are not compared."},
    {WHY_WRONG_IDENTITY, "An intact word, received with another identity or setting."},
    {WHY_BAD_TRANSPORT_CRC, "The CRC of the whole fails while those of the blocks hold."},
    {WHY_UNDETECTABLE, "Damage that is a multiple of the polynomial, which a CRC must let pass."},
    {WHY_SEQUENCE,
     "One of three in order, such as good, bad, good: hunts what survives from the last call."},
    {WHY_RANDOM, "Drawn from the seed, across the domain."},
    {WHY_AIMED, "A random draw that was kept because it shows a fault that the other cases miss."},
    {WHY_CLEAN, "Every soft value has the right sign, and the same size."},
    {WHY_SATURATED,
     "Every soft value is as large as a byte allows: hunts sums that wrap, and -128."},
    {WHY_ERASED,
     "Some soft values are 0: hunts a zero read as a bit, and parity that is not used."},
    {WHY_WEAK, "Some soft values are small and have the wrong sign: hunts hard decisions."},
    {WHY_NOISY, "With noise, 3 dB above the level at which a weak decoder succeeds."},
    {WHY_WRONG_CRC, "A clean word with a wrong CRC, which must be refused."},
    {WHY_WRONG_RNTI, "A clean word for another RNTI, which must be refused."},
    {WHY_NOISE_ONLY, "Noise with no signal, which must be refused."},
    {FLAG_COMBINED, "No transmission is long enough alone: hunts a buffer that forgets."},
    {FLAG_LIMITED, "Only a part of the circular buffer is in use."},
    {FLAG_ALL_ZERO,
     "Advisory: a valid word with a payload of zeros, which some receivers drop on purpose."},
    {FLAG_UNCONFIRMED, "Advisory: the answer rests on a rule from memory, with no source at hand."},
};

static const char *note_among(const explained_flag *notes, size_t count, const char *flag) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(notes[i].flag, flag) == 0) {
            return notes[i].note;
        }
    }
    return "";
}

const char *flag_note(const char *flag) {
    const char *note = note_among(NOTES, COUNT_OF(NOTES), flag);
    for (const case_family *const *family = CASE_FAMILIES; *family && !*note; family++) {
        note = note_among((*family)->notes, (*family)->note_count, flag);
    }
    return note;
}
