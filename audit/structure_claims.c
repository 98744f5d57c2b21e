/* Claims about CRC structures A, B and C: what they cost, and whether a receiver can stop early. */
#include "audit/claim.h"
#include "audit/structures.h"

#include <math.h>

enum { WORK_PER_BLOCK = 100 };

typedef struct {
    crc_structure structure;
    int64_t crc_bits;
    int64_t blocks; /* 0 for as many as the longest block demands */
    int64_t block_bits;
} segmentation;

static bool read_segmentation(claim *item, int64_t least_payload_bits, segmentation *plan) {
    const json_t *json = item->json;
    int chosen = 0;
    *plan = (segmentation){.crc_bits = STRUCTURE_CRC_BITS, .block_bits = LONGEST_CODE_BLOCK_BITS};
    if (!read_choice(json, "structure", STRUCTURE_NAMES, &chosen, item->error) ||
        (claim_has(item, "crc_bits") &&
         !read_integer(json, "crc_bits", 1, MAX_CRC_WIDTH, &plan->crc_bits, item->error))) {
        return false;
    }
    plan->structure = (crc_structure)chosen;
    if (claim_has(item, "blocks") && claim_has(item, "block_bits")) {
        return FAIL(item->error, "give \"blocks\" or \"block_bits\", not both");
    }
    if (claim_has(item, "blocks")) {
        return read_integer(json, "blocks", 1, least_payload_bits, &plan->blocks, item->error);
    }
    return !claim_has(item, "block_bits") ||
           read_integer(json, "block_bits", plan->crc_bits + 1, MAX_SIZE_BITS, &plan->block_bits,
                        item->error);
}

static int64_t block_count(const segmentation *plan, int64_t payload_bits) {
    return plan->blocks ? plan->blocks
                        : structure_block_count(payload_bits, plan->block_bits, plan->crc_bits);
}

static int64_t parity_bits(const segmentation *plan, int64_t payload_bits) {
    return plan->crc_bits * structure_crc_count(plan->structure, block_count(plan, payload_bits));
}

bool check_overhead(claim *item) {
    number_range payloads;
    segmentation plan;
    figure stated;
    if (!read_range(item->json, "payload_bits", 1, MAX_SIZE_BITS, &payloads, item->error) ||
        !read_segmentation(item, payloads.first, &plan) || !claim_read_figure(item, &stated) ||
        !claim_spend(item, 2 * range_count(payloads))) {
        return false;
    }
    double least = INFINITY;
    double most = 0;
    int64_t dearest = payloads.first;
    for (int64_t bits = payloads.first; bits <= payloads.last; bits += payloads.step) {
        double share = (double)parity_bits(&plan, bits) / (double)bits;
        least = share < least ? share : least;
        dearest = share > most ? bits : dearest;
        most = share > most ? share : most;
    }
    claim_compare(item, &stated, least, most);
    int64_t blocks = block_count(&plan, dearest);
    text_printf(&item->explanation, "%s %s parity bits on a payload of %s bits in %s block%s.",
                most > least ? "The overhead is greatest with" : "The overhead is",
                grouped(parity_bits(&plan, dearest)).text, grouped(dearest).text,
                grouped(blocks).text, plural(blocks));
    return true;
}

bool check_early_stop(claim *item) {
    int64_t payload_bits = 0;
    segmentation plan;
    bool stated = false;
    if (!read_integer(item->json, "payload_bits", 1, MAX_SIZE_BITS, &payload_bits, item->error) ||
        !read_segmentation(item, payload_bits, &plan) ||
        !read_boolean(item->json, "stated", &stated, item->error)) {
        return false;
    }
    int64_t blocks = block_count(&plan, payload_bits);
    int64_t decoded = 0;
    if (!claim_spend(item, payload_bits / 4 + WORK_PER_BLOCK * (blocks + 10)) ||
        !structure_decoded_after_early_error(plan.structure, payload_bits, blocks, &decoded,
                                             item->error)) {
        return false;
    }
    static const char *const answers[] = {"cannot stop early", "can stop early"};
    text_add(&item->stated, answers[stated]);
    text_add(&item->computed, answers[decoded < blocks]);
    claim_decide(item, stated == (decoded < blocks));
    text_printf(&item->explanation,
                "With an error in the first block, structure.%s.check (proposal) knows its verdict "
                "after %s of %s block%s.",
                STRUCTURE_NAMES[plan.structure], grouped(decoded).text, grouped(blocks).text,
                plural(blocks));
    return true;
}
