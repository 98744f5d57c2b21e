/* What `init` writes for an operation in each language. */
#include "formats/adapter_template.h"
#include "formats/field_format.h"

#include <strings.h>

enum { LINE_COLUMNS = 100 };

static const adapter_form *form_of(const field *described) {
    return &FIELD_FORMATS[described->type].adapter;
}

static void add_identifier(text *out, const char *opening, const operation *op) {
    text_add(out, opening);
    for (const char *letter = op->name; *letter; letter++) {
        text_add_bytes(out, *letter == '.' ? "_" : letter, 1);
    }
}

static size_t column_of(const text *out) {
    size_t start = out->size;
    while (start && out->data[start - 1] != '\n') {
        start--;
    }
    return out->size - start;
}

/* Adds and frees `line`. Where it is too long, it is broken at the space that ends a `gap`, and
 * goes on behind `margin`; or, if that is NULL, under its own start. */
static void add_wrapped(text *out, text *line, const char *gap, const char *margin) {
    int indent = margin ? 0 : (int)column_of(out);
    for (const char *piece = text_string(line); *piece;) {
        const char *end = strstr(piece, gap);
        size_t size = end ? (size_t)(end - piece) + strlen(gap) - 1 : strlen(piece);
        if (piece != line->data && column_of(out) + 1 + size > LINE_COLUMNS) {
            text_printf(out, "\n%*s%s", indent, "", margin ? margin : "");
        } else if (piece != line->data) {
            text_add(out, " ");
        }
        text_add_bytes(out, piece, size);
        piece += size + (end != NULL);
    }
    text_add(out, "\n");
    text_free(line);
}

static void add_heading(text *out, const operation *op, const char *margin) {
    text line = {0};
    text_printf(&line, "%s (%s, %s): %s.", op->name, basis_name(op->basis), op->clause,
                op->summary);
    text_add(out, margin);
    add_wrapped(out, &line, " ", margin);
}

static const char *joint(size_t index) {
    return index ? ", " : "";
}

static const char *optional_mark(const field *described) {
    return described->optional ? " (optional)" : "";
}

/* C */

static void add_c_signature(text *out, const operation *op, const char *ending) {
    add_identifier(out, "static int32_t run_", op);
    text_add(out, "(");
    text line = {0};
    text_add(&line, "phyproof_call *call");
    for (size_t i = 0; i < op->inputs.count; i++) {
        text_add(&line, ", ");
        adapter_add_with_name(&line, form_of(&op->inputs.items[i])->c_parameters,
                              op->inputs.items[i].name);
    }
    text_add(&line, ending);
    add_wrapped(out, &line, ", ", NULL);
}

static void add_c_function(text *out, const operation *op) {
    add_heading(out, op, "// ");
    add_c_signature(out, op, ") {");
    text_add(out, "    // YOUR CALL HERE\n");
    for (size_t i = 0; i < op->outputs.count; i++) {
        const field *described = &op->outputs.items[i];
        text_add(out, "    // ");
        adapter_add_with_name(out, form_of(described)->c_output, described->name);
        if (type_is_list(described->type)) {
            text_printf(out, " (for each %s)", FIELD_TYPES[described->type].item_name);
        }
        text_printf(out, "%s\n", optional_mark(described));
    }
    text_add(out, "    return phyproof_unsupported(call, \"not filled in yet\");\n}\n\n");
}

static void add_c_glue(text *out, const operation *op) {
    add_c_signature(out, op, ");");
    add_identifier(out, "static int32_t answer_", op);
    text_add(out, "(phyproof_call *call) {\n");
    text line = {0};
    text_add(&line, "call");
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field *described = &op->inputs.items[i];
        text_printf(out, "    READ_%s(%s);\n", form_of(described)->word, described->name);
        text_printf(&line, ", PASS_%s(%s)", form_of(described)->word, described->name);
    }
    add_identifier(out, "    return run_", op);
    text_add(out, "(");
    text_add(&line, ");");
    add_wrapped(out, &line, ", ", NULL);
    text_add(out, "}\n\n");
}

static void add_c_entry(text *out, const operation *op) {
    text_printf(out, "    {\"%s\", ", op->name);
    add_identifier(out, "answer_", op);
    text_add(out, "},\n");
}

/* Python */

static void add_python_function(text *out, const operation *op) {
    add_heading(out, op, "# ");
    text_printf(out, "@adapter.offers(\"%s\")\n", op->name);
    add_identifier(out, "def run_", op);
    text_add(out, "(");
    text line = {0};
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field *described = &op->inputs.items[i];
        text_printf(&line, "%s%s: %s", joint(i), described->name, form_of(described)->python_type);
    }
    text_add(&line, ") -> Outputs:");
    add_wrapped(out, &line, ", ", NULL);
    text_add(&line, "    # YOUR CALL HERE: return {");
    for (size_t i = 0; i < op->outputs.count; i++) {
        const field *described = &op->outputs.items[i];
        text_printf(&line, "%s\"%s\": %s%s", joint(i), described->name,
                    form_of(described)->python_type, optional_mark(described));
    }
    text_add(&line, "}");
    add_wrapped(out, &line, ", ", "    #     ");
    text_add(out, "    raise Unsupported(\"not filled in yet\")\n\n\n");
}

/* SystemVerilog. Inputs take a prefix, since it reserves such words as "soft". */

static void add_verilog_task(text *out, const operation *op) {
    add_heading(out, op, "    // ");
    add_identifier(out, "    task automatic run_", op);
    text_add(out, "(");
    text line = {0};
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field *described = &op->inputs.items[i];
        text_printf(&line, "%s%s_t in_%s", joint(i), form_of(described)->word, described->name);
    }
    text_add(&line, ");");
    add_wrapped(out, &line, ", ", NULL);
    text_add(out, "        // YOUR CALL HERE\n");
    for (size_t i = 0; i < op->outputs.count; i++) {
        const field *described = &op->outputs.items[i];
        text_printf(out, "        // call.give_%s(\"%s\", value);%s\n", form_of(described)->word,
                    described->name, optional_mark(described));
    }
    text_add(out, "        call.unsupported(\"not filled in yet\");\n    endtask\n\n");
}

static void add_verilog_glue(text *out, const operation *op) {
    text_printf(out, "            \"%s\":\n", op->name);
    add_identifier(out, "                run_", op);
    text_add(out, "(");
    text line = {0};
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field *described = &op->inputs.items[i];
        text_printf(&line, "%scall.get_%s(\"%s\")", joint(i), form_of(described)->word,
                    described->name);
    }
    text_add(&line, ");");
    add_wrapped(out, &line, ", ", NULL);
}

static void add_verilog_entry(text *out, const operation *op) {
    text_printf(out, "    call.offer(\"%s\");\n", op->name);
}

/* MATLAB */

static void add_matlab_fields(text *out, const char *opening, const char *holder,
                              field_list fields) {
    text line = {0};
    text_add(&line, opening);
    for (size_t i = 0; i < fields.count; i++) {
        const field *described = &fields.items[i];
        text_printf(&line, "%s%s.%s", joint(i), holder, described->name);
        if (!field_is_number(described)) {
            text_printf(&line, " (%s)", form_of(described)->word);
        }
        text_add(&line, optional_mark(described));
    }
    add_wrapped(out, &line, ", ", "    %     ");
}

static void add_matlab_function(text *out, const operation *op) {
    text_add(out, "\n");
    add_heading(out, op, "% ");
    add_identifier(out, "function out = run_", op);
    text_add(out, "(in)\n");
    add_matlab_fields(out, "    % YOUR CALL HERE, with ", "in", op->inputs);
    add_matlab_fields(out, "    % Set ", "out", op->outputs);
    text_add(out, "    error('phyproof:unsupported', 'not filled in yet');\nend\n");
}

static void add_matlab_types(text *out, field_list fields) {
    text_add(out, ", struct(");
    for (size_t i = 0; i < fields.count; i++) {
        text_printf(out, "%s'%s', '%s'", joint(i), fields.items[i].name,
                    form_of(&fields.items[i])->word);
    }
    text_add(out, ")");
}

static void add_matlab_entry(text *out, const operation *op) {
    text_printf(out, "        '%s'", op->name);
    add_matlab_types(out, op->inputs);
    add_matlab_types(out, op->outputs);
    text_add(out, "\n");
}

#define TEMPLATE(folder, name)                                                                     \
    { name, "templates/" folder "/" name ".in" }

static const adapter_language LANGUAGES[] = {
    {.name = "c",
     .files = {TEMPLATE("c", "adapter.c"), TEMPLATE("c", "adapter_glue.h"),
               TEMPLATE("c", "Makefile"), TEMPLATE("c", "CMakeLists.txt")},
     .parts = {{"@FUNCTIONS@\n", add_c_function, false},
               {"@GLUE@\n", add_c_glue, false},
               {"@TABLE@\n", add_c_entry, false}},
     .about_bits = "Bits come and go eight to a byte. If your code has one to a byte, set LAYOUT\n"
                   "at the top of that file to PHYPROOF_UNPACKED.\n",
     .build = {"make", "-C", "$"},
     .option = "--plugin",
     .run = {"$/adapter.so"}},
    {.name = "python",
     .files = {TEMPLATE("python", "adapter.py"),
               {"phyproof_protocol.py", "python/phyproof/protocol.py"}},
     .parts = {{"@FUNCTIONS@\n", add_python_function, false}},
     .about_bits = "Bits are no lists: convert with data.to_list() and Bits.from_list(bits).\n",
     .option = "--exec",
     .run = {"python3", "$/adapter.py"},
     .is_script = true},
    {.name = "systemverilog",
     .files = {TEMPLATE("systemverilog", "adapter.sv"),
               TEMPLATE("systemverilog", "adapter_glue.svh"),
               {"phyproof_protocol.svh", "templates/systemverilog/phyproof_protocol.svh"},
               TEMPLATE("systemverilog", "Makefile")},
     .parts = {{"@FUNCTIONS@\n", add_verilog_task, false},
               {"@GLUE@\n", add_verilog_glue, false},
               {"@TABLE@\n", add_verilog_entry, false}},
     .build = {"make", "-C", "$"},
     .option = "--exec",
     .run = {"$/obj_dir/adapter"}},
    {.name = "matlab",
     .files = {TEMPLATE("matlab", "adapter.m"),
               TEMPLATE("matlab", "phyproof_operations.m"),
               {"phyproof_serve.m", "templates/matlab/phyproof_serve.m"}},
     .parts = {{"@FUNCTIONS@\n", add_matlab_function, false},
               {"@TABLE@\n", add_matlab_entry, true}},
     .option = "--exec",
     .run = {"octave-cli", "--no-history", "--path", "$", "--eval", "adapter"}},
};

const adapter_language *adapter_language_named(const char *name, error_info *error) {
    for (size_t i = 0; i < COUNT_OF(LANGUAGES); i++) {
        if (strcasecmp(name, LANGUAGES[i].name) == 0) {
            return &LANGUAGES[i];
        }
    }
    error_set(error,
              "--lang takes c, which serves C++ too, python, systemverilog, or matlab, which "
              "serves Octave too; not '%.60s'",
              name);
    return NULL;
}
