"""The Verilog templates under Icarus Verilog, and the C export on other processors under QEMU."""

import json
import platform
import re
import shutil
import unittest

from faces import toolchains
from support import BUILD, SANITIZED, SOURCE, VECTORS, CommandTest, content_of

CORE = ("--exec", "vvp -n core.vvp")


class VerilogTest(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(BUILD / "share/phyproof/templates/verilog", self.folder, dirs_exist_ok=True)

    def build(self, bench, old="", new=""):
        core = (self.folder / "crc24a.v").read_text()
        self.assertIn(old, core)
        self.write("core.v", core.replace(old, new))
        self.assertEqual(self.tool("iverilog", "-g2001", "-Wall", "-o", "core.vvp", "core.v",
                                   bench).stderr, "")

    def test_the_core_passes_every_case(self):
        self.build("crc24a_tb.v")
        # The simulator takes minutes over the second edition's long cases.
        selection = ("--only", "crc.24a.compute", "--edition", 1)
        report = self.document("report", "verify", *CORE, *selection, "--require-all")
        reference = self.document("report", "verify", "--plugin", "reference", *selection)
        self.assertEqual(report["totals"], reference["totals"])

    def test_one_wrong_tap_is_diagnosed(self):
        self.build("crc24a_tb.v", "24'h864cfb", "24'h864cdb")
        report = self.document("report", "verify", *CORE, "--max-bits", "2000", status=1)
        operation, = (each for each in report["operations"] if each["totals"]["failed"])
        self.assertIn("0x864cdb",
                      [each["crc"]["poly"] for each in operation["diagnosis"] if "crc" in each])

    def test_a_core_that_is_never_cleared_does_not_pass(self):
        self.build("crc24a_tb.v", "clear ? 24'd0 : next", "next")
        totals = self.document("report", "verify", *CORE, "--max-bits", "64", status=1)["totals"]
        self.assertEqual(totals["passed"], 0)
        self.assertGreater(totals["errored"], 0)

    def test_the_bench_answers_a_file_of_requests(self):
        self.build("crc24a_tb.v")
        selection = ("--only", "crc.24a.*", "--only", "lte.tb.check", "--max-bits", "64")
        self.phyproof("requests", "--out", "requests", *selection)
        requests = (self.folder / "requests").read_text()
        responses = self.tool("vvp", "-n", "core.vvp", input=requests).stdout
        self.assertEqual([json.loads(line).get("id") for line in responses.splitlines()],
                         [json.loads(line).get("id") for line in requests.splitlines()])
        self.phyproof("verify", "--responses", self.write("responses", responses), *selection)

    def test_the_memh_bench_judges_by_itself(self):
        said = self.phyproof("export", "--format", "memh", "--out", ".",
                             "--only", "crc.24a.compute", "--max-bits", "2000").stdout
        count = said.split()[1].replace(",", "")
        self.build("crc24a_memh_tb.v", "24'h864cfb", "24'h864cdb")
        self.assertIn("expected 864cfb, got 864cdb",
                      self.tool("vvp", "-n", "core.vvp", status=1).stdout)
        self.build("crc24a_memh_tb.v")
        self.assertIn(f"all {count} cases passed", self.tool("vvp", "-n", "core.vvp").stdout)

        vectors = self.folder / "crc.24a.compute.memh"
        vectors.write_text(vectors.read_text()[:5000])
        self.assertIn("does not fit", self.tool("vvp", "-n", "core.vvp", status=1).stdout)
        vectors.unlink()
        self.assertIn("is missing", self.tool("vvp", "-n", "core.vvp", status=1).stdout)

    @toolchains
    def test_the_memh_bench_misses_no_word_under_verilator(self):
        self.phyproof("export", "--format", "memh", "--out", ".", "--only", "crc.24a.compute",
                      "--max-bits", "64")
        self.tool("verilator", "--binary", "-Wno-fatal", "--top-module", "crc24a_memh_tb",
                  "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0", "-o", "bench", "crc24a.v",
                  "crc24a_memh_tb.v")
        bench = self.folder / "obj_dir/bench"
        self.assertRegex(self.tool(bench).stdout, r"all \d+ cases passed")
        vectors = self.folder / "crc.24a.compute.memh"
        whole = vectors.read_text()
        for end in whole.index("// case 0"), whole.rindex("// case"), -len("00000000\n"):
            vectors.write_text(whole[:end])
            result = self.tool(bench, status=None)
            self.assertNotEqual(result.returncode, 0)
            self.assertIn("does not fit", result.stdout)


@toolchains
@unittest.skipIf(SANITIZED, "these compile the model anew, with no sanitizer")
class FirmwareTest(CommandTest):
    def export(self, *selection):
        said = self.phyproof("export", "--format", "c", "--out", "tables", *selection).stdout
        return int(said.split()[1].replace(",", ""))

    def share_of_the_set(self):
        """Some cases of each operation's first edition: a compiler takes minutes over them all."""
        vectors = {}
        for entry in json.loads((VECTORS / "manifest.json").read_text())["files"]:
            file = json.loads(content_of(VECTORS / entry["name"]))
            if "suite_edition" not in file:
                vectors.setdefault(file["operation"], []).extend(file["cases"])
        for name, cases in vectors.items():
            self.write(f"share/{name}.json", {"schema": "phyproof/vectors/1", "operation": name,
                                              "cases": cases[::-(len(cases) // 20 + 1)][::-1]})
        return "share"

    def compile_model(self, compiler):
        self.tool(compiler, "-std=c11", "-D_GNU_SOURCE", "-O1", "-Wall", "-Wextra", "-Werror",
                  "-I", SOURCE, "-Itables", "-r", "-nostdlib", "-o", "model.o",
                  SOURCE / "tests/firmware/check_export.c",
                  *(file for folder in ("base", "model", "operations")
                    for file in SOURCE.glob(f"{folder}/**/*.c")))

    def link(self, compiler, tables):
        self.tool(compiler, "-std=c99", "-c", *self.folder.glob(f"tables/{tables}"))
        self.tool(compiler, "-static", *self.folder.glob("*.o"), "-o", "firmware")

    def test_the_published_set_passes_on_a_big_endian_processor(self):
        compiler = "s390x-linux-gnu-gcc"
        count = self.export("--vectors", self.share_of_the_set(), "--advisory")
        self.compile_model(compiler)
        self.link(compiler, "*.c")
        self.assertEqual(self.tool("qemu-s390x", "firmware").stdout,
                         f"big-endian, CRC path tables: {count} passed, 0 failed\n")

        # One bit of the last case's answer: in a word, a bit string and a list.
        names = ["crc.24a.compute", "lte.pbch.attach", "lte.tb.attach"]
        for name in names:
            table = self.folder / "tables" / f"{name}.c"
            source = table.read_text()
            place = list(re.finditer(r"0x[0-9a-f]{2}", source))[-1].end() - 1
            table.write_text(f"{source[:place]}{int(source[place], 16) ^ 8:x}{source[place + 1:]}")
            self.link(compiler, table.name)
        *failures, summary = self.tool("qemu-s390x", "firmware", status=1).stdout.splitlines()
        self.assertEqual([line.split("/")[0] for line in failures],
                         [f"failed: {name}" for name in names])
        self.assertIn(f"{count - 3} passed, 3 failed", summary)

    @unittest.skipUnless(platform.machine() == "x86_64", "the native compiler must be for x86-64")
    def test_older_processors_take_a_path_that_they_have(self):
        count = self.export("--only", "crc.*.compute", "--edition", 1)
        self.compile_model("gcc")
        self.link("gcc", "*.c")
        for processor, path in ("qemu64", "tables"), ("Westmere", "pclmul"), ("Haswell", "pclmul"):
            self.assertEqual(self.tool("qemu-x86_64", "-cpu", processor, "firmware").stdout,
                             f"little-endian, CRC path {path}: {count} passed, 0 failed\n")
