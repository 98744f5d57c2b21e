/* A CRC that runs by a table of bytes, and then by single bits. */
#include "base/bit_words.h"
#include "faults/families/arithmetic.h"
#include "faults/solvable/worksheets/worksheet.h"
#include "model/crc/blocks.h"

/* clang-format off */
enum { C_N, C_L, C_G, C_IN_BLOCK, C_R, C_C, C_24A, C_24B, C_24C, C_16, C_11, C_8, C_6, C_TAPS, C_PRESET,
       C_FINAL, C_REVERSES, C_BYTES, C_IN_WORDS, C_LEFT, C_LEFT_START, C_REST, C_FIRST_J, C_TAIL_TAPS,
       C_LAST_PLACE, C_STATE, C_LAST, C_J, C_BIT, C_STEPPED, C_RESULT, C_I, C_SOURCE, C_BYTE, C_INDEX,
       C_ENTRY, C_NEXT };
/* clang-format on */

static uint32_t at_top(const crc_code *code, uint32_t word) {
    return word << (32 - code->width);
}

static void divide_bytes(figures *now, const crc_code *code, bit_string covered, int64_t first,
                         int64_t count) {
    for (int64_t i = first; i < first + count && !now->broken; i++) {
        figure_put(now, C_I, i);
        work_out(now, C_SOURCE, C_SOURCE);
        figure_put(now, C_BYTE,
                   covered.bytes[figure_within(now, C_SOURCE, 0, covered.count / 8 + 4)]);
        work_out(now, C_INDEX, C_INDEX);
        size_t index = (size_t)figure_within(now, C_INDEX, 0, UINT8_MAX);
        figure_put(now, C_ENTRY, at_top(code, byte_table_entry(code, index)));
        work_out(now, C_NEXT, C_NEXT);
        figure_put(now, C_STATE, (uint32_t)figure(now, C_NEXT));
    }
}

/* Another polynomial is that of another CRC of the same length. */
static const crc_code *code_in_use(figures *now, const crc_code *own) {
    int64_t taps = figure(now, C_TAPS);
    const crc_code *found = taps == at_top(own, own->polynomial) ? own : NULL;
    for (const crc_code *other = CRC_CODES; !found && other < CRC_CODES + CRC_CODE_COUNT; other++) {
        found =
            other->width == own->width && taps == at_top(other, other->polynomial) ? other : NULL;
    }
    now->broken |= !found;
    return found ? found : own;
}

static uint32_t parity(workspace *work, const parity_rule *rule, bit_string covered) {
    static const crc_id OTHERS[] = {CRC_24A, CRC_24B, CRC_24C, CRC_16, CRC_11, CRC_8, CRC_6};
    const crc_code *code = rule->code;
    figures now = FIGURES(work, CRC_SHEET, covered.count, code->width,
                          at_top(code, code->polynomial), rule->layer == LAYER_CODE_BLOCK,
                          rule->block, rule->layout ? rule->layout->count : 1);
    for (size_t i = 0; i < COUNT_OF(OTHERS); i++) {
        const crc_code *other = &CRC_CODES[OTHERS[i]];
        figure_put(&now, C_24A + i, at_top(other, other->polynomial));
    }
    work_out(&now, C_TAPS, C_LAST_PLACE);
    code = code_in_use(&now, code);
    /* Zeros follow the data. */
    covered = bits_view(bits_duplicate(work->pool, covered, 64), covered.count);
    int64_t last = covered.count / 8 + 4, count = figure_within(&now, C_IN_WORDS, 0, last);
    uint32_t state = code->preset ^ rule->preset ^
                     (uint32_t)figure_within(&now, C_PRESET, 0, low_ones(code->width));
    if (alters_only(&now, C_TAPS, C_RESULT)) {
        state = crc_engine_run(code->engine, state, covered.bytes, 8 * (size_t)count);
        count = 0;
    }
    figure_put(&now, C_STATE, at_top(code, state));
    divide_bytes(&now, code, covered, 0, count);
    divide_bytes(&now, code, covered, figure(&now, C_LEFT_START),
                 figure_within(&now, C_LEFT, 0, 16));
    int64_t rest = figure_within(&now, C_REST, 0, 32);
    figure_put(&now, C_LAST, rest ? covered.bytes[figure_within(&now, C_LAST_PLACE, 0, last)] : 0);
    for (int64_t j = figure_within(&now, C_FIRST_J, 0, 32); j < rest; j++) {
        figure_put(&now, C_J, j);
        work_out(&now, C_BIT, C_STEPPED);
        figure_put(&now, C_STATE, (uint32_t)figure(&now, C_STEPPED));
    }
    work_out(&now, C_RESULT, C_RESULT);
    uint32_t word = (uint32_t)figure_within(&now, C_RESULT, 0, low_ones(code->width)) ^
                    code->final_xor ^
                    (uint32_t)figure_within(&now, C_FINAL, 0, low_ones(code->width));
    bool reverses = rule->reversed != figure_within(&now, C_REVERSES, 0, 1);
    if (now.broken) {
        player_of(work)->result = PLAY_BROKE_DOWN;
    }
    return (reverses ? word_reverse(word, code->width) : word) ^ rule->mask;
}

static void install_crc(workspace *work) {
    INSTALL(work, PARITY, compute, parity);
}

const worksheet CRC_SHEET = {
    "crc-loop",
    "a CRC that runs by bytes, at the top of 32 bits",
    install_crc,
    SLIPS(
        {C_TAPS, "in_block && L == 24 ? g24A : g", "each code block takes CRC24A"},
        {C_TAPS, "in_block && L == 24 ? g24C : g", "each code block takes CRC24C"},
        {C_TAPS, "L == 24 ? g24B : g", "every CRC of 24 bits is CRC24B"},
        {C_TAPS, "L == 24 ? (in_block ? g24A : g24B) : g", "CRC24A and CRC24B are exchanged"},
        {C_PRESET, "(1 << L) - 1", "the register starts at all ones"},
        {C_FINAL, "(1 << L) - 1", "the parity is inverted"},
        {C_REVERSES, "1", "the parity is sent from its low end"},
        {C_IN_WORDS, "4 * floor(max(bytes - 1, 0) / 4)",
         "the loop stops a word early where no byte is left"},
        {C_SOURCE, "i < in_words ? i : 2 * in_words + left - 1 - i",
         "the bytes after the words are taken in reverse order"},
        {C_SOURCE, "i < in_words ? xor(i, 1) : i", "the bytes of each half word are exchanged"},
        {C_SOURCE, "i < in_words ? xor(i, 2) : i", "the halves of each word are exchanged"},
        {C_NEXT, "xor(uint32(state << 8), entry % (1 << (48 - L)))",
         "the table's entries have 16 bits"},
        {C_NEXT, "xor(uint32(state << 8), entry % (1 << (40 - L)))",
         "the table's entries have 8 bits"},
        {C_BIT, "(last >> j) % 2", "the leftover bits are taken from the low end"},
        {C_BIT, "(last >> (rest - 1 - j)) % 2",
         "the leftover bits are taken to lie at the low end"},
        {C_BIT, "(last >> (8 - rest + j)) % 2", "the leftover bits are taken in reverse order"},
        {C_BIT, "last >> 7", "the last byte is not shifted on"},
        {C_BIT, "0", "the leftover bits count as zeros"},
        {C_BIT, "j == 7 ? last % 2 : 0", "a leftover bit is not moved to its place"},
        {C_STEPPED, "xor(uint32(state << 1) + (bit << (32 - L)), (state >> 31) * tail_taps)",
         "the leftover bits enter at the register's low end"},
        {C_STEPPED, "xor(uint32(state << 1), bit * tail_taps)", "the register is not fed back"},
        {C_STEPPED, "xor(uint32(state << 1), or(state >> 31, bit) * tail_taps)",
         "the feedback is an OR"},
        {C_NEXT, "xor(uint32(state << 8), byte == 0 ? 0 : entry)",
         "a zero byte only shifts the register"},
        {C_NEXT, "byte == 0 ? state : xor(uint32(state << 8), entry)", "zero bytes are skipped"},
        {C_NEXT, "xor(state >> 8 >> (32 - L) << (32 - L), entry)",
         "the register is shifted the other way"},
        {C_INDEX, "xor(uint8(state >> (32 - L)), byte)", "the register's low byte picks the entry"},
        {C_INDEX, "xor(uint8(state >> 16), byte)", "the register's second byte picks the entry"}),
    .occasions = OCCASIONS("in_block", "in_block == 0", "L == 24", "L < 24", "in_block && r == 0",
                           "in_block && r == C - 1", "i < in_words", "i >= in_words"),
    .first_per_bit = C_SOURCE,
    .lines = {KNOWN("n", "the number of bits"),
              KNOWN("L", NULL),
              KNOWN("g", "the polynomial"),
              KNOWN("in_block", "whether it is a code block's CRC"),
              KNOWN("r", "the block's number"),
              KNOWN("C", NULL),
              KNOWN("g24A", "CRC24A's polynomial"),
              KNOWN("g24B", "CRC24B's polynomial"),
              KNOWN("g24C", "CRC24C's polynomial"),
              KNOWN("g16", "CRC16's polynomial"),
              KNOWN("g11", "CRC11's polynomial"),
              KNOWN("g8", "CRC8's polynomial"),
              KNOWN("g6", "CRC6's polynomial"),
              LINE("taps", "the polynomial that is used", "g"),
              LINE("preset", "what is XORed into the register's start", "0"),
              LINE("final", "what is XORed into the result", "0"),
              LINE("reverses", "whether the parity's order is turned round", "0"),
              LINE("bytes", "the bytes that go through the table", "floor(n / 8)"),
              LINE("in_words", "the bytes that a loop over words takes", "4 * floor(bytes / 4)"),
              LINE("left", "the whole bytes that are taken after the words", "bytes % 4"),
              LINE("left_start", "the first of the bytes after the words", "in_words"),
              LINE("rest", "the bits after the last whole byte", "n % 8"),
              LINE("first_j", "the first leftover bit that is taken", "0"),
              LINE("tail_taps", "the polynomial for the bits after the last whole byte", "taps"),
              LINE("last_place", "the byte that holds the leftover bits", "bytes"),
              KNOWN("state", "the register"),
              KNOWN("last", "the byte of the leftover bits"),
              KNOWN("j", "the number of a leftover bit"),
              LINE("bit", "a leftover bit", "(last >> (7 - j)) % 2"),
              LINE("stepped", "the register after a leftover bit",
                   "xor(uint32(state << 1), xor(state >> 31, bit) * tail_taps)"),
              LINE("result", "the CRC", "state >> (32 - L)"),
              KNOWN("i", "the number of the step"),
              LINE("source", "the byte that is read", "i"),
              KNOWN("byte", NULL),
              LINE("index", "the index into the table", "xor(state >> 24, byte)"),
              KNOWN("entry", "the table's entry"),
              LINE("next", "the register after a byte", "xor(uint32(state << 8), entry)")}};
