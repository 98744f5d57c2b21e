"""The checks that keep the code's shape: the layering, and the table's limits."""

from support import SOURCE, CommandTest

CHECK = SOURCE / "scripts" / "check-layers"


class Layers(CommandTest):
    def test_the_tree_keeps_to_its_layers(self):
        self.tool(CHECK)

    def test_an_include_against_the_layers_is_named(self):
        for file, included in [("model/lte/x.c", '"operations/call.h"'),
                               ("base/x.h", '"model/workspace.h"'),
                               ("operations/x.c", "<jansson.h>"),
                               ("generator/x.c", '"faults/fault.h"'),
                               ("reports/x.c", "<verifier/run/run.h>"),
                               ("model/x.c", '"model/../cli/command.h"')]:
            with self.subTest(file):
                path = self.write(file, f"#include {included}\n")
                self.assertIn(f"{file}:1:", self.tool(CHECK, self.folder, status=1).stdout)
                path.unlink()


class TableLimits(CommandTest):
    def compile(self, name="x.y", label="n", inputs=1, outputs=1, edition=2, status=1):
        field = f'{{INTEGER("{label}", 0, 1)}}'
        self.write("row.c", f"""#include "operations/row.h"
            const operation OP = {{ROW("{name}", {edition}, KIND_SIZES, BASIS_STANDARD),
                .inputs = INPUTS({", ".join([field] * inputs)}),
                .outputs = OUTPUTS({", ".join([field] * outputs)})}};""")
        return self.tool("cc", "-std=c11", "-fsyntax-only", f"-I{SOURCE}", "row.c",
                         status=status).stderr

    def test_a_row_beyond_a_limit_does_not_compile(self):
        self.compile(status=0)
        self.assertIn("too many inputs", self.compile(inputs=33))
        self.assertIn("too many outputs", self.compile(outputs=33))
        self.assertIn("name is too long", self.compile(name="x" * 64))
        self.assertIn("name is too long", self.compile(label="x" * 64))
        self.assertIn("no such edition", self.compile(edition=99))

    def test_a_row_or_a_list_outside_the_table_stops_the_build(self):
        def check(listed, tabled, status):
            self.write("table.c", f"{{&OTHER_ROWS, {tabled}}};")
            self.write("families/x.c", f"""
const operation OP_A = {{0}};
const operation OP_A_B = {{.sender = &OP_A}};
const operation_list X_ROWS =
    ROWS({listed});""")
            return self.tool("cmake", f"-DFOLDER={self.folder}", "-P",
                             SOURCE / "operations/check_rows.cmake", status=status).stderr

        check("&OP_A, &OP_A_B", "&X_ROWS", 0)
        self.assertIn("OP_A is in no list", check("&OP_A_B", "&X_ROWS", 1))
        self.assertIn("X_ROWS is not among", check("&OP_A, &OP_A_B", "&X_ROWS_TOO", 1))

    def test_a_row_of_an_array_outside_the_table_stops_the_build(self):
        def check(members, listed, status):
            self.write("table.c", "{&X_ROWS};")
            self.write("families/x.h", "typedef struct {\n    operation send, take;\n} x_rows;")
            self.write("families/x.c", f"""
const x_rows OP_X[] = {{
    TWO_ROWS(A, "x.a"),
    TWO_ROWS(B, "x.b"),
}};
#define OF(id) {members}
const operation_list X_ROWS = ROWS({listed});""")
            return self.tool("cmake", f"-DFOLDER={self.folder}", "-P",
                             SOURCE / "operations/check_rows.cmake", status=status).stderr

        both = "&OP_X[id].send, &OP_X[id].take"
        check(both, "OF(A), OF(B)", 0)
        self.assertIn("OP_X[B].send is in no list", check(both, "OF(A)", 1))
        self.assertIn("OP_X[A].take is in no list", check("&OP_X[id].send", "OF(A), OF(B)", 1))
