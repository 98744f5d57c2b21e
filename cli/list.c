#include "cli/commands.h"
#include "cli/operation_words.h"
#include "cli/outputs.h"
#include "formats/output_file.h"
#include "operations/operation.h"

static json_t *fields_to_json(field_list fields, bool are_inputs) {
    json_t *list = json_array();
    for (size_t i = 0; i < fields.count; i++) {
        const field *described = &fields.items[i];
        short_text range = field_range_text(described);
        json_array_append_new(list,
                              json_pack("{ss ss ss* so*}", "name", described->name, "type",
                                        field_type_name(described->type), "range",
                                        *range.text ? range.text : NULL, "optional",
                                        are_inputs ? NULL : json_boolean(described->optional)));
    }
    return list;
}

/* Without a default, so that the compiler names a kind that is missing. */
static const char *kind_name(operation_kind kind) {
    switch (kind) {
    case KIND_SIZES:
        return "sizes";
    case KIND_PARITY:
        return "parity";
    case KIND_ATTACHMENT:
        return "attachment";
    case KIND_SEGMENTATION:
        return "segmentation";
    case KIND_CODER:
        return "coder";
    case KIND_CHECK:
        return "check";
    case KIND_RECOVERY:
        return "recovery";
    case KIND_DECODER:
        return "decoder";
    }
    return NULL;
}

static json_t *operation_to_json(const operation *op) {
    return json_pack("{ss ss si ss ss ss so so}", "name", op->name, "kind", kind_name(op->kind),
                     "edition", op->edition, "basis", basis_name(op->basis), "clause", op->clause,
                     "summary", op->summary, "in", fields_to_json(op->inputs, true), "out",
                     fields_to_json(op->outputs, false));
}

static void add_fields(text *out, const char *side, field_list fields) {
    for (size_t i = 0; i < fields.count; i++) {
        const field *described = &fields.items[i];
        short_text range = field_range_text(described);
        text_printf(out, "  %-4s %-10s %s%s%s%s\n", i ? "" : side, described->name,
                    field_type_name(described->type), *range.text ? ", " : "", range.text,
                    described->optional ? ", optional" : "");
    }
}

static void add_outputs(text *out, field_list fields, const char *quote) {
    for (size_t i = 0; i < fields.count; i++) {
        bool optional = fields.items[i].optional;
        text_printf(out, "%s%s%s%s%s%s", i ? ", " : "", optional ? "[" : "", quote,
                    fields.items[i].name, quote, optional ? "]" : "");
    }
}

static void add_for_people(text *out, const operation *op, bool in_full) {
    if (in_full) {
        text_printf(out, "%s%s (%s, %s)\n  %s.\n", out->size ? "\n" : "", op->name,
                    basis_name(op->basis), op->clause, op->summary);
        add_fields(out, "in", op->inputs);
        add_fields(out, "out", op->outputs);
        return;
    }
    text_printf(out, "%-24s %-11s %s -> ", op->name, basis_name(op->basis),
                field_names(op->inputs).text);
    add_outputs(out, op->outputs, "");
    text_printf(out, "  (%s)\n", op->clause);
}

static const char PAGE_HEAD[] =
    "# Operations\n\n"
    "`phyproof list --markdown FILE` writes this page from the operation table.\n\n"
    "Bits stand in the order in which they are sent, and all sizes are in bits. An output in "
    "brackets is\n"
    "optional. An input outside the domain has no answer: the model refuses it with the reason, "
    "and no\n"
    "vector holds it. A `.check` takes only the block count and lengths that its `.attach` can "
    "make.\n"
    "[Rules](rules.md) gives the rules, [Formats](formats.md) the types, and "
    "[Evidence](evidence.md) who agrees.\n\n"
    "| Basis | Meaning |\n|---|---|\n"
    "| `standard` | In a published standard. |\n"
    "| `proposal` | From a contribution to a standards body. Where it leaves something open, the "
    "choice is phyproof's. |\n"
    "| `unconfirmed` | From memory of a standard, with no source at hand. Advisory: never "
    "conformance. |\n";

static void add_markdown(text *out, const operation *op, const operation *before) {
    int family = (int)strcspn(op->name, ".");
    if (!before || strncmp(op->name, before->name, (size_t)family + 1) != 0) {
        text_printf(out,
                    "\n## %.*s\n\n| Operation | Basis and clause | In | Out | What it gives "
                    "|\n|---|---|---|---|---|\n",
                    family, op->name);
    }
    text_printf(out, "| `%s` | %s: %s | ", op->name, basis_name(op->basis), op->clause);
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field *described = &op->inputs.items[i];
        short_text range = field_range_text(described);
        text_printf(out, "%s`%s` (%s%s%s)", i ? ", " : "", described->name,
                    field_type_name(described->type), *range.text ? ", " : "", range.text);
    }
    text_add(out, " | ");
    add_outputs(out, op->outputs, "`");
    text_printf(out, " | %s |\n", op->summary);
}

static exit_status list(arguments *args, error_info *error) {
    const bool *chosen = operations_named(args, error);
    if (!chosen) {
        return EXIT_CANNOT_RUN;
    }
    json_t *operations = json_array();
    text shown = {0};
    text page = {0};
    text_add(&page, PAGE_HEAD);
    const operation *before = NULL;
    for (size_t index = 0; index < operation_count(); index++) {
        const operation *op = operation_at(index);
        if (chosen[operation_index(op)]) {
            json_array_append_new(operations, operation_to_json(op));
            add_for_people(&shown, op, args->word_count > 0);
            add_markdown(&page, op, before);
            before = op;
        }
    }
    const char *path = argument_text(args, "--markdown");
    bool saved = !path || output_save(path, &page, error);
    text_free(&page);
    text_truncate(&shown, path ? 0 : shown.size);
    return outputs_write_result(
        args, json_pack("{ss so}", "schema", "phyproof/operations/1", "operations", operations),
        &shown, saved ? EXIT_PASSED : EXIT_CANNOT_RUN, error);
}

const command COMMAND_LIST = {
    .name = "list",
    .usage = "[OP]... [--json FILE]",
    .summary = "Show the operations, with basis, clause and fields",
    .examples = "  phyproof list lte.pbch.attach\n  phyproof list 'nr.*' --json -\n",
    .max_words = SIZE_MAX,
    .groups = {JSON_OPTIONS,
               (const option[]){{"--markdown", "FILE", "Write the reference page", false}, {0}}},
    .run = list,
};
