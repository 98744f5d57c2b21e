"""Adapters from init build and run at once, and answer unsupported until they are filled in."""

import re
import sys

from support import NO_DIAGNOSIS, CommandTest

STUB = '    raise Unsupported("not filled in yet")'
PYTHON_ADAPTER = ("--exec", f"'{sys.executable}' mine/adapter.py")


class Init(CommandTest):
    def assert_all_unsupported(self, *implementation):
        report = self.document("report", "verify", *implementation, "--advisory", "--max-bits", 120,
                               status=2)
        self.assertEqual({entry["verdict"] for entry in report["operations"]}, {"unsupported"})

    def test_c_for_every_operation(self):
        self.phyproof("init", "--lang", "c", "--out", "mine", "*")
        self.tool("make", "-C", "mine", "CFLAGS=-std=c99 -Wall -Wextra -Wpedantic -Werror")
        self.assert_all_unsupported("--plugin", "mine/adapter.so")
        self.tool("cmake", "-S", "mine", "-B", "out")
        self.tool("cmake", "--build", "out")
        self.assert_all_unsupported("--plugin", "out/adapter.so")

    def test_the_suggested_c_calls_name_the_right_outputs(self):
        self.phyproof("init", "--lang", "c", "--out", "mine", "*")
        adapter = self.folder / "mine" / "adapter.c"
        source = re.sub(r"// (phyproof_.*;).*", r"\1", adapter.read_text())
        source = re.sub(r"return phyproof_unsupported.*", "return PHYPROOF_DONE;", source)
        adapter.write_text("static const unsigned char bits[1], value, bit_count, count;\n"
                           "static const signed char values[1];\n" + source)
        self.tool("make", "-C", "mine")
        report = self.document("report", "verify", "--plugin", "mine/adapter.so", "--advisory",
                               "--max-bits", 120, *NO_DIAGNOSIS, status=1)
        self.assertEqual(report["totals"]["errored"] + report["totals"]["unsupported"], 0)

    def test_python_for_every_operation(self):
        self.phyproof("init", "--lang", "python", "--out", "mine", "*")
        self.assert_all_unsupported(*PYTHON_ADAPTER)

    def test_python_filled_in_with_code_that_prints(self):
        self.phyproof("init", "--lang", "python", "--out", "mine", "umts.segment.blocks")
        adapter = self.folder / "mine" / "adapter.py"
        adapter.write_text(adapter.read_text().replace(STUB, """\
    print('{"id": "noise"', end="")
    C = -(-data.length // (5114 if turbo else 504))
    K = max(-(-data.length // max(C, 1)), 40 * turbo)
    bits = [0] * (C * K - data.length) + data.to_list()
    return {"blocks": [Bits.from_list(bits[i * K:i * K + K]) for i in range(C)]}"""))
        report = self.document("report", "verify", *PYTHON_ADAPTER)
        self.assertGreater(report["totals"]["passed"], 100)

    def test_nothing_is_overwritten(self):
        self.write("mine/Makefile", "precious")
        self.refused("init", "--lang", "c", "--out", "mine", "crc.8.compute", saying="Makefile")
        left = (self.folder / "mine").iterdir()
        self.assertEqual([(path.name, path.read_text()) for path in left],
                         [("Makefile", "precious")])

    def test_a_mistyped_operation_gets_a_suggestion(self):
        self.refused("init", "--lang", "c", "--out", "mine", "crc24a.compute",
                     saying="crc.24a.compute")

    def test_a_part_of_a_name_gets_the_names_that_hold_it(self):
        init = ("init", "--lang", "c", "--out", "mine")
        message = self.refused(*init, "LDPC", saying=["nr.ldpc.encode", "nr.ldpc.decode"])
        self.assertNotIn("crc", message)
        self.refused(*init, "scramble", saying=["lte.pbch.scramble", "list '*scramble*'"])
        self.assertIn("nr.pusch.scramble", self.phyproof("list", "*scramble*").stdout)

    def test_it_says_in_which_form_bits_come(self):
        for language, advice in ("c", "PHYPROOF_UNPACKED"), ("python", "Bits.from_list"):
            done = self.phyproof("init", "--lang", language, "--out", language, "crc.8.attach")
            self.assertIn(advice, done.stdout)
