#include "generator/generator.h"

#include "generator/builder.h"

/* By the sender's name; the first that fits. */
static const struct {
    const char *senders;
    void (*plan)(builder *build);
} PLANS[] = {
    {"crc.* wimax.*_crc.*", plan_plain_crc},
    {"lte.*pbch.*", plan_broadcast},
    {"lte.dci.*", plan_lte_dci},
    {"lte.cqi.*", plan_cqi},
    {"lte.segment.* lte.tb.*", plan_lte_segmentation},
    {"nr.graph.*", plan_nr_graph},
    {"nr.segment.* nr.tb.*", plan_nr_segmentation},
    {"nr.dci.*", plan_nr_dci},
    {"nr.uci.*", plan_nr_uci},
    {"umts.crc.*", plan_umts_crc},
    {"umts.segment.*", plan_umts_segmentation},
    {"umts.hsscch.* umts.eagch.*", plan_umts_control},
    {"ueid.preset.*", plan_ueid_preset},
    {"ueid.*", plan_ueid},
    {"structure.*", plan_structure},
    {"wimax.burst.payload", plan_wimax_payload},
    {"wimax.burst.sizes", plan_wimax_sizes},
    {"wimax.burst.* wimax.burst_d3.*", plan_wimax_burst},
};

static bool follow_plan(builder *build) {
    for (size_t i = 0; i < COUNT_OF(PLANS); i++) {
        if (operation_matches(build->sender, PLANS[i].senders)) {
            PLANS[i].plan(build);
            return !build->failed;
        }
    }
    return FAIL(build->error, "the generator has no plan for %s", build->op->name);
}

bool generate_cases(uint64_t seed, int64_t random_cases, case_visitor visit, void *context,
                    error_info *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < OPERATION_COUNT; i++) {
        const operation *op = operation_at(i);
        const operation *sender = operation_sender(op);
        builder build = {op, sender ? sender : op, seed, visit, context, .error = error};
        ok = follow_plan(&build);
        for (int64_t number = 1; ok && number <= random_cases; number++) {
            add_random(&build, number);
            ok = !build.failed;
        }
        hash_table_free(&build.ids);
        arena_free(&build.pool);
    }
    return ok;
}
