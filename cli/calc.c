#include "cli/calc_rate.h"
#include "cli/calc_text.h"
#include "cli/commands.h"
#include "cli/outputs.h"
#include "formats/typed.h"

static json_t *trace_to_json(const traced_step *step) {
    json_t *steps = json_array();
    for (; step; step = step->next) {
        const operation *op = step->op;
        record settings = step_settings(step);
        json_array_append_new(
            steps, json_pack("{ss si so so}", "step", op->name, "depth", (int)step->depth, "in",
                             record_to_json(op, op->inputs, &settings, &step->in), "out",
                             record_to_json(op, op->outputs, &step->out, &step->in)));
    }
    return steps;
}

static exit_status calc(arguments *args, error_info *error) {
    const operation *op = operation_require(args->words[0], error);
    record in = {0};
    record out;
    held_rate rate = {0};
    bool ok = op != NULL;
    for (size_t i = 1; ok && i < args->word_count; i++) {
        ok = rate_word_fits(op, args->words[i])
                 ? rate_take_word(&rate, args->words[i], error)
                 : typed_assignment(args->words[i], op->inputs, &args->pool, &in, error);
    }
    ok = ok && rate_derive(&rate, op, &args->pool, &in, error);
    model_call call = model_call_for(op, &in, &out, &args->pool, error);
    bool traced = argument_text(args, "--trace");
    const traced_step *steps = NULL;
    if (!ok || !((traced ? model_trace(&call, &steps) : model_run(&call)) ||
                 FAIL_AT(error, "%s", op->name))) {
        return EXIT_CANNOT_RUN;
    }
    for (size_t i = 1; i < args->word_count; i++) {
        fputs(typed_doubt(args->words[i], op->inputs, &args->pool), stderr);
    }
    text shown = {0};
    calc_describe(&shown, &call, steps);
    rate_describe(&shown, &rate);
    text_add(&shown,
             traced && !steps ? "It took no steps that are operations of their own.\n" : "");
    json_t *document =
        !argument_text(args, "--json")
            ? NULL
            : json_pack("{ss ss ss ss so so}", "schema", "phyproof/calc/1", "operation", op->name,
                        "basis", basis_name(op->basis), "clause", op->clause, "in",
                        record_to_json(op, op->inputs, &in, &in), "out",
                        record_to_json(op, op->outputs, &out, &in));
    rate_add_to_json(document, &rate);
    if (document && traced) {
        json_object_set_new(document, "trace", trace_to_json(steps));
    }
    return outputs_write_result(args, document, &shown, EXIT_PASSED, error);
}

static const option OPTIONS[] = {
    {"--trace", NULL, "Also show what each step of a chain gives", false}, {0}};

const command COMMAND_CALC = {
    .name = "calc",
    .usage = "OP FIELD=VALUE... [--trace] [--json FILE]",
    .summary = "Get one answer from the model",
    .examples = "  phyproof calc wimax.burst_crc.compute data=0x1234ABCD\n"
                "  phyproof calc crc.11.attach data=0xbd10/13\n"
                "  phyproof calc lte.dci.attach 'data=[1 0 1 1]' rnti=0x4601 antenna=0\n"
                "  phyproof calc crc.24a.compute data=@lab.mat:payload\n"
                "  phyproof calc lte.segment.sizes B=6145\n"
                "  phyproof calc nr.tb.sizes A=528 R=308/1024\n"
                "  phyproof calc nr.tb.sizes A=8456 mcs=20 mcs_table=qam256\n"
                "  phyproof calc lte.tb.check blocks=@block0.txt blocks=@block1.txt A=6200\n",
    .min_words = 1,
    .max_words = SIZE_MAX,
    .groups = {OPTIONS, JSON_OPTIONS},
    .run = calc,
};
