"""export: each format is read back by a real reader, and must hold just what the vectors hold."""

import csv
import json
import re

from support import SOURCE, CommandTest, published_cases

FORMATS = ("c", "memh", "csv")
STRICT_C = ("-std=c99", "-pedantic-errors", "-Wall", "-Wextra", "-Wconversion", "-Werror")

HOSTILE_TEXT = [
    'quote " comma , backslash \\', "line\nffffffff\r\n@0 0", "*/ #error /* // `include x",
    "trigraph ??/ ??=", "%s%n", "\x1b[2J\x7f\u202e", "größe 長さ", "\x011", '"' * 512,
    "=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "007", "1e10", "TRUE", "Mar-1", "'marked"]

ITEM_TYPES = {"list": "bit string", "list of soft strings": "soft string",
              "list of integers": "integer"}
STRING_TYPES = {"bit string": ("bits", 1), "soft string": ("soft", 8)}


def bits(count, digits, null=(), key="bits"):
    return {key: count, "hex": digits, "null": [list(each) for each in null]}


# Not all are right answers: an export must hold what the file says, not what the model says.
AWKWARD = {
    "crc.24a.compute": [
        {"id": "empty", "in": {"data": bits(0, "")}, "out": {"crc": "0x000000"}},
        {"id": "like a number", "in": {"data": bits(16, "1e10")}, "out": {"crc": "0x001e10"}},
        {"id": "long flag", "flags": ["é?" * 3000, "second"],
         "in": {"data": bits(33, "0000000080")}, "out": {"crc": 7}},
        *({"id": text, "flags": [text], "in": {"data": bits(13, "bd10")}, "out": {"crc": number}}
          for number, text in enumerate(HOSTILE_TEXT))],
    "lte.segment.sizes": [
        {"id": "some outputs", "in": {"B": 6145}, "out": {"C": 2, "K_minus": 0, "F": 15}},
        {"id": "last output", "in": {"B": 1}, "out": {"F": 0xffffffff}}],
    "lte.tb.check": [
        {"id": "fillers", "out": {"ok": True, "data": bits(0, "")},
         "in": {"A": 8, "blocks": [bits(40, "0000ff00bb", [(0, 16), (24, 8)]), bits(1, "80")]}},
        {"id": "no data", "in": {"A": 8, "blocks": [bits(8, "01")]}, "out": {"ok": False}}],
    "umts.segment.blocks": [
        {"id": "no blocks", "in": {"data": bits(0, ""), "turbo": True}, "out": {"blocks": []}},
        {"id": "empty block", "in": {"data": bits(1, "00"), "turbo": False},
         "out": {"blocks": [bits(0, "")]}}],
    "ueid.xor.check": [
        {"id": "widest word", "out": {"unique": True, "group": False, "recovered": "0xff"},
         "in": {"codeword": bits(9, "ff80"), "L": 8, "id": "0xffffffff", "group_id": "0x0",
                "id_bits": 32, "pad_after": False}}],
}


def plain(value):
    """A value of a vector file, with numbers as integers and "null" always there."""
    if isinstance(value, list):
        return [plain(each) for each in value]
    if isinstance(value, dict):
        return {"null": [], **value}
    return int(value, 16) if isinstance(value, str) else int(value)


def printable(text):
    return re.sub("[\x00-\x1f\x7f\u202e]",
                  lambda found: "".join(f"\\x{byte:02x}" for byte in found[0].encode()), text)


def memh_value(words, kind):
    if kind in ITEM_TYPES:
        return [memh_value(words, ITEM_TYPES[kind]) for _ in range(next(words))]
    if kind not in STRING_TYPES:
        return next(words)
    key, width = STRING_TYPES[kind]
    count = next(words)
    null = [(next(words), next(words)) for _ in range(next(words))]
    digits = "".join(f"{next(words):08x}" for _ in range(-(-count * width // 32)))
    return bits(count, digits[:-(-count * width // 8) * 2], null, key)


def memh_case(words, operation):
    mask = next(words)
    given = {field["name"]: memh_value(words, field["type"]) for field in operation["in"]}
    expected = {}
    for index, field in enumerate(operation["out"]):
        if mask >> index & 1:
            expected[field["name"]] = memh_value(words, field["type"])
        elif next(words) != 0:
            raise AssertionError("an absent output must be 0")
    return {"in": given, "out": expected}


def csv_record(row, side, fields):
    values = {}
    for field in fields:
        title = f"{side}_{field['name']}"
        is_list = field["type"] in ITEM_TYPES
        key, _ = STRING_TYPES.get(ITEM_TYPES.get(field["type"], field["type"]), ("", 0))
        if row.get(title):
            values[field["name"]] = json.loads(row[title]) if is_list else int(row[title], 0)
        elif row.get(f"{title}_{key}"):
            count, null = json.loads(row[f"{title}_{key}"]), json.loads(row[title + "_null"])
            digits = row[title + "_hex"]
            values[field["name"]] = (
                [bits(*each, key) for each in zip(count, [d[2:] for d in json.loads(digits)], null)]
                if is_list else bits(count, digits[2:], null, key))
    return values


class ExportTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.operations = {each["name"]: each for each in self.operations()}
        for name, cases in AWKWARD.items():
            self.write_vectors(f"awkward/{name}.json", name, cases)

    def write_vectors(self, path, operation, cases):
        return self.write(path, {"schema": "phyproof/vectors/1", "operation": operation,
                                 "cases": cases})

    def export(self, form, *words):
        """Into a folder named as the format."""
        return self.phyproof("export", "--format", form, "--out", form, *words)

    def exported_names(self, form):
        return [name for name in self.operations
                if (self.folder / form / f"{name}.{form}").exists()]

    def read_c(self, compiler="gcc"):
        self.tool(compiler, *STRICT_C, "-Ic", *self.folder.glob("c/*.c"),
                  SOURCE / "tests/firmware/print_export.c", "-o", "print")
        tables = {}
        for line in self.tool("./print").stdout.splitlines():
            case = json.loads(line)
            case["id"] = bytes.fromhex(case["id"]).decode()
            case["flags"] = [bytes.fromhex(flag).decode() for flag in case["flags"]]
            tables.setdefault(case.pop("operation"), []).append(case)
        return tables

    def load_memh(self, name):
        """The words as Icarus Verilog loads them. Any warning, x or z would fail to parse."""
        stem = "phyproof_" + name.replace(".", "_")
        self.write("load.v", f"""module load;
            `include "phyproof_vectors.vh"
            reg [31:0] words[0:{stem}_words-1];
            integer i;
            initial begin
                $readmemh("memh/{name}.memh", words);
                $display("%h", {stem}_cases);
                for (i = 0; i < {stem}_words; i = i + 1) $display("%h", words[i]);
            end
        endmodule""")
        self.tool("iverilog", "-Imemh", "-o", "load.vvp", "load.v")
        result = self.tool("vvp", "-n", "load.vvp")
        self.assertEqual(result.stderr, "")
        return (int(line, 16) for line in result.stdout.splitlines())

    def read_memh(self):
        tables = {}
        for name in self.exported_names("memh"):
            words = self.load_memh(name)
            count = next(words)
            self.assertEqual(next(words), count)
            tables[name] = [memh_case(words, self.operations[name]) for _ in range(count)]
            self.assertEqual(list(words), [])
        return tables

    def csv_rows(self, name):
        csv.field_size_limit(1 << 30)
        with open(self.folder / "csv" / f"{name}.csv", newline="", encoding="utf-8") as file:
            header, *rows = csv.reader(file, strict=True)
        self.assertEqual({len(row) for row in rows}, {len(header)})
        return [dict(zip(header, row)) for row in rows]

    def read_csv(self):
        return {name: [{**row, **{side: csv_record(row, side, self.operations[name][side])
                                  for side in ("in", "out")}} for row in self.csv_rows(name)]
                for name in self.exported_names("csv")}

    def assert_holds(self, tables, vectors):
        self.assertEqual(sorted(tables), sorted(vectors))
        for name, cases in vectors.items():
            self.assertEqual(len(tables[name]), len(cases), name)
            for got, case in zip(tables[name], cases):
                for side in ("in", "out"):
                    expected = {field: plain(value) for field, value in case[side].items()}
                    self.assertTrue(got[side] == expected, f"{case['id']}: {got[side]}"[:999])

    def test_every_format_holds_awkward_values(self):
        for form in FORMATS:
            with self.subTest(form):
                self.export(form, "--vectors", "awkward")
                self.assert_holds(getattr(self, f"read_{form}")(), AWKWARD)

    def test_every_format_holds_the_published_set(self):
        """A share of each operation's cases, as a compiler takes minutes over them all."""
        vectors = {}
        for name in self.operations:
            cases = published_cases(name)
            self.assertTrue(cases, name)
            vectors[name] = cases[::len(cases) // 25 + 1]
            self.write(f"share/{name}.json", {"schema": "phyproof/vectors/1", "operation": name,
                                              "cases": vectors[name]})
        for form in FORMATS:
            with self.subTest(form):
                said = self.export(form, "--vectors", "share", "--advisory").stdout
                self.assertIn(f"{sum(map(len, vectors.values())):,} cases of {len(vectors)} ", said)
                self.assert_holds(getattr(self, f"read_{form}")(), vectors)

    def test_c_keeps_ids_and_flags_byte_for_byte(self):
        self.export("c", "--vectors", "awkward")
        for compiler in ("gcc", "clang"):
            self.assertEqual(
                [(case["id"], case["flags"]) for case in self.read_c(compiler)["crc.24a.compute"]],
                [(case["id"], case.get("flags", [])) for case in AWKWARD["crc.24a.compute"]])

    def test_c_is_constant_data_that_needs_no_library(self):
        self.export("c", "--vectors", "awkward")
        self.tool("gcc", *STRICT_C, "-ffreestanding", "-fno-pic", "-nostdlib", "-r",
                  *self.folder.glob("c/*.c"), "-o", "all.o")
        kinds = {line.split()[-2] for line in self.tool("nm", "all.o").stdout.splitlines()}
        self.assertEqual(kinds, {"r", "R"})

    def test_the_header_serves_cpp_beside_the_plugin_header(self):
        self.export("c", "--vectors", "awkward")
        self.write("user.cpp", """#include <phyproof/plugin.h>
            #include "phyproof_vectors.h"
            int main() {
                const phyproof_vector_case &first = phyproof_lte_segment_sizes.cases[0];
                return first.out[phyproof_lte_segment_sizes_out_F].number;
            }""")
        self.tool("gcc", "-c", "c/lte.segment.sizes.c")
        self.tool("g++", "-pedantic-errors", "-Ic", "-I", SOURCE / "plugins/include", "user.cpp",
                  "lte.segment.sizes.o", "-o", "user")
        self.tool("./user", status=15)

    def test_csv_marks_text_that_a_spreadsheet_would_take_for_more(self):
        self.export("csv", "--vectors", "awkward")
        rows = self.csv_rows("crc.24a.compute")
        self.assertEqual([(row["in_data_hex"], row["out_crc"]) for row in rows[:2]],
                         [("0x", "0x000000"), ("0x1e10", "0x001e10")])
        for row, text in zip(rows[3:], HOSTILE_TEXT, strict=True):
            harmless = text.startswith(("quote", "line", "trigraph", "größe"))
            cell = ("" if harmless else "'") + printable(text)
            self.assertEqual((row["id"], row["flags"]), (cell, cell))

    def test_memh_names_each_case_in_a_comment(self):
        self.export("memh", "--vectors", "awkward")
        content = (self.folder / "memh/crc.24a.compute.memh").read_text(encoding="utf-8")
        for number, text in enumerate(map(printable, HOSTILE_TEXT), 3):
            self.assertIn(f"\n// case {number}: {text}\n// flags: {text}\n", content)

    def test_every_format_shows_basis_and_clause(self):
        for form in FORMATS:
            self.export(form, "--vectors", "awkward")
            for name in AWKWARD:
                content = (self.folder / form / f"{name}.{form}").read_text(encoding="utf-8")
                self.assertIn(self.operations[name]["basis"], content)
                self.assertIn(self.operations[name]["clause"], content)
        for tables in (self.read_c(), self.read_csv()):
            self.assertEqual(tables["ueid.xor.check"][0]["basis"], "proposal")
            self.assertEqual(tables["lte.tb.check"][0]["clause"],
                             self.operations["lte.tb.check"]["clause"])

    def test_the_selection_applies(self):
        self.export("csv", "--only", "crc.24a.compute", "--only", "umts.*", "--max-bits", "40")
        tables = self.read_csv()
        self.assertEqual(max(case["in"]["data"]["bits"] for case in tables["crc.24a.compute"]), 40)
        self.assertIn("umts.crc.attach", tables)
        self.assertNotIn("crc.24b.compute", tables)
        self.assertNotIn("umts.hsscch.attach", tables)  # advisory

    def test_a_refusal_changes_nothing(self):
        self.export("c", "--only", "crc.24a.compute", "--max-bits", "8")
        before = {path: path.read_bytes() for path in (self.folder / "c").iterdir()}
        for number in (-1, 1 << 32):
            self.write_vectors("awkward/last.json", "wimax.burst.payload", [
                {"id": "wide", "in": {"K_FB": 1, "N_FB": 48}, "out": {"N_PL": number}}])
            self.refused("export", "--format", "c", "--out", "c", "--vectors", "awkward",
                         saying=["wide", f"N_PL = {number}"])
        after = {path: path.read_bytes() for path in (self.folder / "c").iterdir()}
        self.assertEqual(after, before)

    def test_bad_usage(self):
        self.refused("export", "--out", "x", saying="--format")
        self.refused("export", "--format", "c", saying="--out")
        self.refused("export", "--format", "vhdl", "--out", "x",
                     saying=["vhdl", "c, memh, csv or bbdev"])
        self.refused("export", "--format", "c", "--out", "x", "--only", "nothing", saying="nothing")
        self.refused("export", "--format", "c", "--out", "x", "--vectors", "gone", saying="gone")
        self.assertFalse((self.folder / "x").exists())
        self.refused("export", "--format", "c", "--out", self.write("file", ""), saying="folder")
