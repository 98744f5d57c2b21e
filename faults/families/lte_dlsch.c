/* Wrong soft buffers, shares and concatenation of LTE's code blocks. */
#include "faults/field_kinds.h"
#include "faults/number_kinds.h"
#include "faults/thresholds.h"
#include "model/lte/shared_channel.h"
#include "operations/families/lte_shared_channel.h"

typedef enum {
    K_C_IGNORED,
    K_C_INVERTED,
    NOT_SHARED,
    NOT_CAPPED,
    CAPPED_WITHOUT_NULLS
} wrong_buffer;

/* a: the wrong_buffer. */
static bool size_wrongly(workspace *work, const lte_buffer_sizing *clause, lte_soft_memory memory,
                         int64_t C, int64_t K, lte_buffer *buffer) {
    int64_t way = fault_of(work)->a;
    if (way == K_C_IGNORED || way == K_C_INVERTED) {
        memory.N_soft =
            way == K_C_INVERTED ? memory.N_soft * memory.K_C_num / memory.K_C_den : memory.N_soft;
        memory.K_C_num = memory.K_C_den = 1;
    }
    if (!LTE_BUFFER_SIZING.run(work, clause, memory, way == NOT_SHARED ? 1 : C, K, buffer)) {
        return false;
    }
    if (way == NOT_CAPPED) {
        buffer->N_cb = buffer->N_IR / C;
    } else if (way == CAPPED_WITHOUT_NULLS) {
        buffer->N_cb = min_of(buffer->N_cb, STREAM_COUNT * (K + TURBO_STREAM_TAIL));
    }
    return true;
}

/* The DL-SCH hands this step its N_IR as a memory that nothing shares. A fault in an input that the
 * DL-SCH lacks must leave that case alone, or it would be named for a stack that has no such input.
 */
static void add_buffers(void) {
    operation_set sizes = THESE(&OP_LTE_BUFFER_SIZES);
    const char *N_IR = "Take N_IR = floor(N_soft / (K_C K_MIMO min(M_DL_HARQ, 8))).";
    const char *N_cb = "Take N_cb = min(floor(N_IR / C), K_w), where K_w counts the NULLs.";
    const struct {
        const char *id, *text, *mend;
    } ways[] = {
        [K_C_IGNORED] = {"k-c-ignored", "N_soft is not divided by K_C.", N_IR},
        [K_C_INVERTED] = {"k-c-inverted", "N_soft is multiplied by K_C.", N_IR},
        [NOT_SHARED] = {"not-shared", "N_IR is not divided among the code blocks.", N_cb},
        [NOT_CAPPED] = {"not-capped", "N_cb is floor(N_IR / C), also above K_w.", N_cb},
        [CAPPED_WITHOUT_NULLS] = {"capped-without-nulls",
                                  "Where N_IR is given, N_cb is at most 3 (K + 4).", N_cb},
    };
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        catalogue_add((fault){phrase("lte-soft-buffer/%s", ways[i].id), ways[i].text, ways[i].mend,
                              sizes, .changes = {WRAP(LTE_BUFFER_SIZING, run, size_wrongly)},
                              .a = (int64_t)i});
    }
    add_threshold((threshold){"lte-harq-limit", MEMBER(LTE_BUFFER_SIZING, M_limit),
                              "The most HARQ processes that share the soft memory", sizes,
                              .wrong = {7, 9, 16}});
    add_floor((quotient){"lte-n-ir", MEMBER(LTE_BUFFER_SIZING, round_N_IR), "N_IR", N_IR, sizes});
    add_floor(
        (quotient){"lte-n-cb", MEMBER(LTE_BUFFER_SIZING, round_N_cb), "N_IR / C", N_cb, sizes});
    add_ignored_input("K_MIMO", 1, sizes);
    add_cut(SIDE_OUTPUT, "N_IR", 16, sizes);
    add_ignored_input("N_IR", 0, THESE(&OP_LTE_DLSCH_ENCODE));
    add_cut(SIDE_INPUT, "N_IR", 16, THESE(&OP_LTE_DLSCH_ENCODE));
}

typedef enum {
    LAYERS_LEFT_OUT,
    AT_MOST_TWO_LAYERS,
    MODULATION_LEFT_OUT,
    LONGER_FIRST,
    ONE_TOO_FEW,
    GAMMA_OF_G,
    REST_TO_LAST,
    ALL_SHORT,
    ALL_LONG
} wrong_share;

/* a: the wrong_share. */
static bool share_wrongly(workspace *work, const lte_sharing *clause, lte_allocation room,
                          int64_t C, int64_t r, int64_t *E) {
    wrong_share way = (wrong_share)fault_of(work)->a;
    if (!LTE_SHARING.run(work, clause, room, C, r, E)) {
        return false;
    }
    int64_t layers = way == LAYERS_LEFT_OUT      ? 1
                     : way == AT_MOST_TWO_LAYERS ? min_of(room.N_L, 2)
                                                 : room.N_L;
    int64_t symbol = layers * (way == MODULATION_LEFT_OUT ? 1 : room.Qm), symbols = room.G / symbol;
    int64_t gamma = (way == GAMMA_OF_G ? room.G : symbols) % C;
    bool is_long =
        way == ALL_LONG ||
        (way == LONGER_FIRST ? r < gamma
                             : way != ALL_SHORT && r >= C - gamma + (way == ONE_TOO_FEW));
    *E = symbol * (way == REST_TO_LAST ? symbols / C + (r == C - 1 ? gamma : 0)
                                       : (is_long ? ceil_div : floor_div)(symbols, C));
    return true;
}

static void add_shares(void) {
    operation_set sizes = THESE(&OP_LTE_RATEMATCH_SIZES);
    static const char *const ways[][2] = {
        [LAYERS_LEFT_OUT] = {"layers-left-out",
                             "The blocks share G in symbols of Qm bits, without N_L."},
        [AT_MOST_TWO_LAYERS] = {"at-most-two-layers",
                                "The blocks share G as if three or four layers were two."},
        [MODULATION_LEFT_OUT] = {"modulation-left-out",
                                 "The blocks share G in symbols of N_L bits, without Qm."},
        [LONGER_FIRST] = {"longer-first", "The first blocks get the longer shares of G."},
        [ONE_TOO_FEW] = {"one-too-few-longer", "One block too few gets the longer share of G."},
        [GAMMA_OF_G] = {"gamma-of-g", "G mod C blocks get the longer share, not G' mod C."},
        [REST_TO_LAST] = {"rest-to-last",
                          "The last block gets all the symbols that are left over."},
        [ALL_SHORT] = {"all-shorter", "Every block gets floor(G' / C) symbols."},
        [ALL_LONG] = {"all-longer", "Every block gets ceil(G' / C) symbols."},
    };
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        catalogue_add((fault){phrase("lte-shares/%s", ways[i][0]), ways[i][1],
                              "With G' = G / (N_L Qm), give each block floor(G' / C) symbols of "
                              "N_L Qm bits, and the last G' mod C blocks one more.",
                              sizes, .changes = {WRAP(LTE_SHARING, run, share_wrongly)},
                              .a = (int64_t)i});
    }
    add_cut(SIDE_INPUT, "G", 16, sizes);
    add_cut(SIDE_OUTPUT, "E", 16, sizes);
}

typedef enum { INDEX_NOT_RESET, AT_WHOLE_BYTES, LAST_FIRST, FIRST_LENGTH } wrong_joining;

/* a: the wrong_joining. */
static bool join_wrongly(workspace *work, block_list e, bit_string *f) {
    int64_t way = fault_of(work)->a;
    size_t total = blocks_total_bits(e), k = 0, j = 0;
    uint8_t *bytes =
        bits_alloc(work->pool, total + e.count * (8 + (e.count ? e.items[0].count : 0)));
    for (size_t r = 0; r < e.count; r++) {
        bit_string block = e.items[way == LAST_FIRST ? e.count - 1 - r : r];
        k = way == AT_WHOLE_BYTES ? 8 * bytes_for(k)
            : way == FIRST_LENGTH ? r * e.items[0].count
                                  : k;
        j = way == INDEX_NOT_RESET ? j : 0;
        if (j < block.count) {
            bits_copy(bytes, k, block.bytes, j, block.count - j);
            k += block.count - j;
            j = block.count;
        }
    }
    *f = bits_view(bytes, way == INDEX_NOT_RESET ? k : total);
    return true;
}

static void add_concatenation(void) {
    static const char *const ways[][2] = {
        [INDEX_NOT_RESET] =
            {"index-not-reset",
             "Each block is read from the position at which the longest before it ended."},
        [AT_WHOLE_BYTES] = {"at-whole-bytes", "Each block starts at a whole byte of the codeword."},
        [LAST_FIRST] = {"last-first", "The blocks are joined last one first."},
        [FIRST_LENGTH] = {"first-length", "Block r starts at r times the first block's length."},
    };
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        catalogue_add((fault){phrase("lte-concatenation/%s", ways[i][0]), ways[i][1],
                              "Send all of each block, in order, with nothing between them.",
                              THESE(&OP_LTE_BLOCKS_CONCATENATE),
                              .changes = {WRAP(LTE_CONCATENATION, concatenate, join_wrongly)},
                              .a = (int64_t)i});
    }
}

void add_lte_dlsch_faults(void) {
    add_buffers();
    add_shares();
    add_concatenation();
}
