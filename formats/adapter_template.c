#include "formats/adapter_template.h"

#include "formats/field_format.h"

static void add_function_name(text *out, const operation *op) {
    text_add(out, "run_");
    for (const char *letter = op->name; *letter; letter++) {
        text_add_bytes(out, *letter == '.' ? "_" : letter, 1);
    }
}

static void add_with_name(text *out, const char *pattern, const char *name) {
    for (; *pattern; pattern++) {
        text_add_bytes(out, *pattern == '$' ? name : pattern, *pattern == '$' ? strlen(name) : 1);
    }
}

static void add_c_input(text *out, const field *described) {
    short_text range = field_range_text(described);
    text_printf(out, "    /* %s: %s%s%s */\n", described->name, field_type_name(described->type),
                *range.text ? ", " : "", range.text);
    add_with_name(out, FIELD_FORMATS[described->type].adapter.c_input, described->name);
}

static void add_c_output(text *out, const field *described) {
    text_add(out, "    // ");
    add_with_name(out, FIELD_FORMATS[described->type].adapter.c_output, described->name);
    if (type_is_list(described->type)) {
        text_printf(out, " (for each %s)", FIELD_TYPES[described->type].item_name);
    }
    text_add(out, described->optional ? " (optional)\n" : "\n");
}

static void add_c_function(text *out, const operation *op) {
    text_printf(out, "/* %s (%s, %s)\n * %s. */\nstatic int32_t ", op->name, basis_name(op->basis),
                op->clause, op->summary);
    add_function_name(out, op);
    text_add(out, "(phyproof_call *call) {\n");
    for (size_t i = 0; i < op->inputs.count; i++) {
        add_c_input(out, &op->inputs.items[i]);
    }
    text_add(
        out,
        "\n    // YOUR CALL HERE: call your code, set the outputs, and return PHYPROOF_DONE.\n");
    for (size_t i = 0; i < op->outputs.count; i++) {
        add_c_output(out, &op->outputs.items[i]);
    }
    text_add(out, "    return phyproof_unsupported(call, \"not filled in yet\");\n}\n\n");
}

static const char *python_type(const field *described) {
    return FIELD_FORMATS[described->type].adapter.python_type;
}

static void add_python_function(text *out, const operation *op) {
    text_add(out, "def ");
    add_function_name(out, op);
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field *described = &op->inputs.items[i];
        text_printf(out, "%s%s: %s", i ? ", " : "(", described->name, python_type(described));
    }
    text_printf(out,
                ") -> Outputs:\n    \"\"\"%s (%s, %s)\n\n    %s.\n    \"\"\"\n"
                "    # YOUR CALL HERE: call your code, and return these outputs.\n    # return {",
                op->name, basis_name(op->basis), op->clause, op->summary);
    for (size_t i = 0; i < op->outputs.count; i++) {
        const field *described = &op->outputs.items[i];
        text_printf(out, "%s\"%s\": %s%s", i ? ", " : "", described->name, python_type(described),
                    described->optional ? " (optional)" : "");
    }
    text_add(out, "}\n    raise Unsupported(\"not filled in yet\")\n\n\n");
}

static void add_for_each_operation(text *out, const adapter_request *request, bool as_table) {
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        const operation *op = operation_at(i);
        if (request->chosen[i] && as_table) {
            text_printf(out, request->python ? "    \"%s\": " : "    {\"%s\", ", op->name);
            add_function_name(out, op);
            text_add(out, request->python ? ",\n" : "},\n");
        } else if (request->chosen[i]) {
            (request->python ? add_python_function : add_c_function)(out, op);
        }
    }
}

static void add_path(text *out, const char *path, const char *special, char escape) {
    for (; *path; path++) {
        text_add_bytes(out, &escape, strchr(special, *path) != NULL);
        text_add_bytes(out, path, 1);
    }
}

static bool take(const char **rest, const char *mark) {
    bool found = strncmp(*rest, mark, strlen(mark)) == 0;
    *rest += found ? strlen(mark) : 0;
    return found;
}

void adapter_fill_template(const char *template_text, const adapter_request *request, text *out) {
    for (const char *rest = template_text; *rest;) {
        if (take(&rest, "@FUNCTIONS@\n")) {
            add_for_each_operation(out, request, false);
        } else if (take(&rest, "@TABLE@\n")) {
            add_for_each_operation(out, request, true);
        } else if (take(&rest, "@INCLUDE@")) {
            add_path(out, request->include_folder, "\"\\$", '\\');
        } else if (take(&rest, "@INCLUDE_FOR_MAKE@")) {
            add_path(out, request->include_folder, "$", '$');
        } else {
            text_add_bytes(out, rest++, 1);
        }
    }
}
