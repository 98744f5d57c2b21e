#include "cli/commands.h"

#include "audit/figure.h"
#include "audit/structures.h"
#include "cli/outputs.h"

/* A simulation's trials times its bits, with what a block costs beside its data: about a minute. */
#define MAX_SIMULATED_BITS (INT64_C(1) << 35)
enum { COST_OF_BLOCK_BITS = 1024, USUAL_CHECKED_BITS = 4 };

static const option OPTIONS[] = {
    {"--blocks", "C", "Code blocks (default: as few as fit in 6144 bits each)", false},
    {"--bler", "RATE", "The share of code blocks that arrive damaged (default 0.01)", false},
    {"--trials", "N", "Also simulate N transport blocks with each structure", false},
    {"--seed", "S", "The simulation's seed (default 1)", false},
    {"--checked-bits", "N",
     "Parity bits that the simulated receiver compares, so that misses show (default 4)", false},
    {0}};

static const char *const TITLES[STRUCTURE_COUNT] = {"A: per transport block", "B: per code block",
                                                    "C: both"};

typedef struct {
    int64_t trials; /* 0 for no simulation */
    int64_t seed;
    int64_t checked_bits;
} simulation_plan;

static bool read_setting(const arguments *args, structure_setting *setting, error_info *error) {
    static const option size = {.name = "the transport block's size in bits"};
    const arguments word = {.options = &(given_option){&size, args->words[0]}, .option_count = 1};
    *setting = (structure_setting){.block_error_rate = 0.01, .checked_bits = STRUCTURE_CRC_BITS};
    if (!argument_integer(&word, size.name, MIN_RANDOM_BLOCK_BITS, MAX_SIZE_BITS,
                          &setting->payload_bits, error)) {
        return false;
    }
    setting->blocks =
        structure_block_count(setting->payload_bits, LONGEST_CODE_BLOCK_BITS, STRUCTURE_CRC_BITS);
    if (!argument_integer(args, "--blocks", 1, MAX_BLOCKS, &setting->blocks, error) ||
        !argument_real(args, "--bler", 1e-12, 1, &setting->block_error_rate, error)) {
        return false;
    }
    int64_t most = setting->payload_bits / MIN_RANDOM_BLOCK_BITS;
    return setting->blocks <= most ||
           FAIL(error, "the formulas need %d data bits in a block, so --blocks may be %d at most",
                MIN_RANDOM_BLOCK_BITS, (int)most);
}

static bool read_plan(const arguments *args, const structure_setting *setting,
                      simulation_plan *plan, error_info *error) {
    *plan = (simulation_plan){.seed = 1, .checked_bits = USUAL_CHECKED_BITS};
    int64_t cost = setting->payload_bits + COST_OF_BLOCK_BITS * setting->blocks;
    return argument_integer(args, "--trials", 1, MAX_SIMULATED_BITS / cost, &plan->trials, error) &&
           argument_integer(args, "--seed", 0, INT64_MAX, &plan->seed, error) &&
           argument_integer(args, "--checked-bits", 1, STRUCTURE_CRC_BITS, &plan->checked_bits,
                            error) &&
           (plan->trials ||
            !(argument_text(args, "--seed") || argument_text(args, "--checked-bits")) ||
            FAIL(error, "--seed and --checked-bits belong to a simulation; add --trials N"));
}

static json_t *describe_formulas(const structure_setting *setting, text *out) {
    json_t *document =
        json_pack("{ss ss sI sI sf}", "schema", "phyproof/structures/1", "basis", "proposal",
                  "payload_bits", (json_int_t)setting->payload_bits, "blocks",
                  (json_int_t)setting->blocks, "block_error_rate", setting->block_error_rate);
    text_printf(out,
                "CRC structures of a 3GPP proposal; LTE adopted none of the three.\n"
                "%s bits in %s code block%s, each damaged with probability %s.\n\n"
                "%-22s  %-11s  %-8s  %-9s  %s\n",
                grouped(setting->payload_bits).text, grouped(setting->blocks).text,
                plural(setting->blocks), real_text(setting->block_error_rate, 6).text, "Structure",
                "Parity bits", "Overhead", "Missed", "Blocks decoded when damaged");
    for (crc_structure each = STRUCTURE_A; each <= STRUCTURE_C; each++) {
        structure_figures figures = structure_predict(each, setting);
        int64_t parity_bits = STRUCTURE_CRC_BITS * structure_crc_count(each, setting->blocks);
        double overhead = (double)parity_bits / (double)setting->payload_bits;
        text_printf(out, "%-22s  %-11s  %-8s  %-9s  %s\n", TITLES[each], grouped(parity_bits).text,
                    figure_text_like(&(figure){.percent = true}, overhead).text,
                    real_text(figures.miss_probability, 3).text,
                    real_text(figures.blocks_decoded, 4).text);
        json_array_append_new(report_list(document, "structures"),
                              json_pack("{ss sI sf sf sf}", "name", STRUCTURE_NAMES[each],
                                        "parity_bits", (json_int_t)parity_bits, "overhead",
                                        overhead, "miss_probability", figures.miss_probability,
                                        "blocks_decoded", figures.blocks_decoded));
    }
    return document;
}

static json_t *describe_estimate(const char *title, const char *what, double predicted,
                                 estimate measured, bool sampled, text *out) {
    text_printf(out, "%-22s  %-14s  %-9s  %-9s  %s to %s%s\n", title, what,
                real_text(predicted, 4).text, sampled ? real_text(measured.mean, 4).text : "none",
                real_text(measured.low, 4).text, real_text(measured.high, 4).text,
                estimate_covers(measured, predicted) ? "" : "  DISAGREES");
    return json_pack("{sf so* sf sf}", "formula", predicted, "simulated",
                     sampled ? json_real(measured.mean) : NULL, "low", measured.low, "high",
                     measured.high);
}

static json_t *describe_trials(crc_structure structure, structure_figures predicted,
                               const structure_trials *result, text *out) {
    bool agrees = !result->intact_refused &&
                  estimate_covers(result->miss_probability, predicted.miss_probability) &&
                  estimate_covers(result->blocks_decoded, predicted.blocks_decoded);
    json_t *missed = describe_estimate(TITLES[structure], "Missed", predicted.miss_probability,
                                       result->miss_probability, true, out);
    json_t *decoded = describe_estimate("", "Blocks decoded", predicted.blocks_decoded,
                                        result->blocks_decoded, result->damaged > 0, out);
    if (result->intact_refused) {
        text_printf(out, "%s intact transport blocks were refused.\n",
                    grouped(result->intact_refused).text);
    }
    return json_pack("{ss sb sI sI sI so so}", "name", STRUCTURE_NAMES[structure], "agrees", agrees,
                     "damaged", (json_int_t)result->damaged, "missed", (json_int_t)result->missed,
                     "intact_refused", (json_int_t)result->intact_refused, "miss_probability",
                     missed, "blocks_decoded", decoded);
}

static exit_status simulate(structure_setting setting, const simulation_plan *plan,
                            json_t *document, text *out, error_info *error) {
    setting.checked_bits = (unsigned)plan->checked_bits;
    json_t *json = json_pack("{sI sI si sf}", "trials", (json_int_t)plan->trials, "seed",
                             (json_int_t)plan->seed, "checked_bits", (int)plan->checked_bits,
                             "confidence", SIMULATION_CONFIDENCE);
    json_object_set_new(document, "simulation", json);
    text_printf(out,
                "\nSimulation of %s transport block%s with seed %lld. The receiver compares %u of "
                "the 24 parity bits.\n\n%-38s  %-9s  %-9s  %g%% interval\n",
                grouped(plan->trials).text, plural(plan->trials), (long long)plan->seed,
                setting.checked_bits, "", "Formula", "Simulated", 100 * SIMULATION_CONFIDENCE);
    bool agrees = true;
    for (crc_structure each = STRUCTURE_A; each <= STRUCTURE_C; each++) {
        structure_trials result;
        if (!structure_simulate(each, &setting, plan->trials, (uint64_t)plan->seed, &result,
                                error)) {
            return EXIT_CANNOT_RUN;
        }
        json_t *row = describe_trials(each, structure_predict(each, &setting), &result, out);
        agrees &= json_is_true(json_object_get(row, "agrees"));
        json_array_append_new(report_list(json, "structures"), row);
    }
    json_object_set_new(json, "agrees", json_boolean(agrees));
    text_printf(out, "\nThe simulation %s the formulas.\n", agrees ? "agrees with" : "contradicts");
    return agrees ? EXIT_PASSED : EXIT_NOT_PASSED;
}

static exit_status run_structures(arguments *args, error_info *error) {
    structure_setting setting;
    simulation_plan plan;
    if (!read_setting(args, &setting, error) || !read_plan(args, &setting, &plan, error)) {
        return EXIT_CANNOT_RUN;
    }
    text out = {0};
    json_t *document = describe_formulas(&setting, &out);
    exit_status status =
        plan.trials ? simulate(setting, &plan, document, &out, error) : EXIT_PASSED;
    if (status == EXIT_CANNOT_RUN) {
        json_decref(document);
        text_free(&out);
        return status;
    }
    return outputs_write_result(args, document, &out, status, error);
}

const command COMMAND_STRUCTURES = {
    .name = "structures",
    .usage = "BITS [OPTION]...",
    .summary = "Compare a CRC per transport block, per code block, or both (a proposal)",
    .examples = "  phyproof structures 150000\n"
                "  phyproof structures 4000 --blocks 8 --bler 0.1 --trials 100000 --seed 7\n",
    .min_words = 1,
    .max_words = 1,
    .groups = {OPTIONS, JSON_OPTIONS},
    .run = run_structures};
