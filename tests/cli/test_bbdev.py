"""DPDK's test-bbdev files: those that DPDK ships, our exports, and DPDK's own parser."""

import json
import os
import re

from adapters import faulty
from faces import toolchains
from support import CommandTest, content_of, outside

BLOCKS = ["lte.turbo.encode", "lte.codeblock.encode", "lte.codeblock.decode",
          "nr.codeblock.encode", "nr.codeblock.decode"]
# TS 38.212's code block of 0x1234 with CRC24B, at rv 0.
SENDER = """op_type = RTE_BBDEV_OP_LDPC_ENC
input0 =
0x3412
output0 = 0x8C4D170C,
0x427F1876
basegraph = 2
z_c = 7
n_cb = 350
q_m = 2
n_filler = 30
e = 64
op_flags = RTE_BBDEV_LDPC_RATE_MATCH, RTE_BBDEV_LDPC_CRC_24B_ATTACH
expected_status = OK
"""


def words(content):
    return ", ".join("0x" + content[i:i + 4][::-1].hex() for i in range(0, len(content), 4))


def value_of(content, key):
    listed = re.search(rf"(?m)^{key} *=\s*((?:\w+,\s*)*\w+)", content)[1]
    return listed, b"".join(bytes.fromhex(word[2:])[::-1] for word in re.split(r",\s*", listed))


class BbdevTest(CommandTest):
    def verify(self, path, status=0):
        return self.document("report", "verify", "--plugin", "reference", "--vectors", path,
                             status=status)

    def imported(self, content):
        self.phyproof("import", self.write("x.data", content), "--out", "in")
        return json.loads((self.folder / "in/x.json").read_text())


class ShippedFiles(BbdevTest):
    def setUp(self):
        super().setUp()
        self.lab = outside("lab-files")
        self.coders = sorted(set(self.lab.glob("*.data")) - set(self.lab.glob("fft_*")))

    def test_each_coder_passes_and_a_changed_output_fails(self):
        self.assertTrue(self.coders)
        self.phyproof("import", *self.coders, "--out", "lab")
        self.assertEqual(self.verify("lab")["totals"]["passed"], len(self.coders))
        for path in self.coders:
            with self.subTest(path.name):
                self.assertEqual(self.verify(path)["totals"]["passed"], 1)
                listed, output = value_of(path.read_text(), "(?:hard_)?output0")
                head, _, tail = path.read_text().partition("output0")
                changed = tail.replace(listed, words(bytes([output[0] ^ 1]) + output[1:]), 1)
                report = self.verify(self.write("changed.data", f"{head}output0{changed}"),
                                     status=1)
                self.assertIn("doubt the file", report["source"]["remarks"][0])

    def test_what_is_not_judged_is_said(self):
        path = next(self.lab.glob("turbo_dec_*"))
        self.assertIn("not judged: soft_output0",
                      self.phyproof("import", path, "--out", "lab").stdout)
        for vectors in path, "lab":
            self.assertIn("soft_output0", self.verify(vectors)["source"]["remarks"][0])

    def test_the_fft_file_is_no_case(self):
        path = next(self.lab.glob("fft_*"))
        self.refused("verify", "--plugin", "reference", "--vectors", path, saying="Fourier")
        self.refused("import", path, self.coders[0], "--out", "lab", saying=["1 of 2", "Fourier"])
        self.assertEqual(len(list((self.folder / "lab").iterdir())), 1)
        self.assertIn("passed over", self.verify(self.lab)["source"]["remarks"][0])

    def test_positive_for_1_is_negated(self):
        content = next(self.lab.glob("turbo_dec_*")).read_text()
        listed, soft = value_of(content, "input0")
        other = content.replace(listed, words(bytes(-byte & 255 for byte in soft)))
        self.assertEqual(self.imported(other.replace("NEG_LLR_1_BIT_IN",
                                                     "POS_LLR_1_BIT_IN"))["cases"],
                         self.imported(content)["cases"])

    def test_an_earlier_transmission_is_added(self):
        content = (self.lab / "ldpc_dec_v8480.data").read_text()
        listed, soft = value_of(content, "input0")
        earlier = bytes(soft[2 * i % len(soft) + 2 * i // len(soft)] for i in range(len(soft)))
        content = content.replace(listed,
                                  f"{words(bytes(len(soft)))}\nharq_input0 = {words(earlier)}")
        self.verify(self.write("alone.data", content), status=1)
        self.verify(self.write("both.data", content.replace("ITERATION_STOP", "HQ_COMBINE_IN")))


class OwnFiles(BbdevTest):
    def test_a_wrong_implementation_fails_a_file(self):
        path = self.write("x.data", SENDER)
        self.verify(path)
        self.phyproof("verify", *faulty("preset-ones"), "--vectors", path, status=1)

    def test_each_block_of_a_transport_block_is_a_case(self):
        content = SENDER.replace("0x3412", "0x3412\ninput1 = 0x3412").replace(
            "\nbasegraph", "\noutput1 = 0x8C4D170C, 0x427F1876\nbasegraph").replace(
            "e = 64", "code_block_mode = 0\nc = 3\nr = 1\ncab = 2\nea = 64\neb = 64")
        self.assertEqual([case["id"][-4:] for case in self.imported(content)["cases"]],
                         ["/x/1", "/x/2"])
        self.verify("x.data")

    def test_damaged_files_are_refused(self):
        for old, new, saying in [
                ("0x8C4D170C,", "0x8C4D170C", "line 5"), ("0x8C4D170C", "0x4D170C", "word 1"),
                ("e = 64", "e = 128", "128 bits of output"), ("e = 64", "e = 16", "6 bytes more"),
                ("z_c = 7\n", "", "z_c is missing"), ("z_c = 7", "z_c = 7\nz_c = 8", "twice"),
                ("q_m = 2", "q_m = 3", "Qm"), ("q_m = 2", "q_m = two", "line 9"),
                ("24B_ATTACH", "24B_ATTACH, RTE_BBDEV_LDPC_NEW", "RTE_BBDEV_LDPC_NEW"),
                ("= OK", "= DMA", "error of the device"), ("op_type", "type", "op_type")]:
            with self.subTest(new):
                self.write("x.data", SENDER.replace(old, new))
                self.refused("import", "x.data", "--out", "lab", saying=["x.data", saying])
        for size in range(0, len(SENDER) - 1, 17):
            self.refused("import", self.write("x.data", SENDER[:size]), "--out", "lab")
        self.assertFalse((self.folder / "lab").exists())

    def test_two_files_of_one_name_are_refused(self):
        self.refused("import", self.write("a/x.data", SENDER), self.write("b/x.data", SENDER),
                     "--out", "lab", saying="both")


class Exports(BbdevTest):
    def setUp(self):
        super().setUp()
        self.published(*BLOCKS).rename(self.folder / "set")
        self.summary = self.phyproof("export", "--format", "bbdev", "--vectors", "set", "--out",
                                     "out", "--max-bits", 1500).stdout
        self.files = sorted((self.folder / "out").iterdir())

    def test_import_reads_them_back(self):
        sent = {case["id"]: case["in"] for path in (self.folder / "set").glob("*.*.json*")
                for case in json.loads(content_of(path))["cases"]}
        run = self.document("report", "verify", "--plugin", "reference", "--vectors", "set",
                            "--max-bits", 1500)
        left_out = sum(int(count.replace(",", ""))
                       for count in re.findall(r"Left out ([\d,]+)", self.summary))
        self.assertEqual(len(self.files) + left_out, run["totals"]["passed"])
        self.phyproof("import", *self.files, "--out", "back")
        self.assertEqual(self.verify("back")["totals"]["passed"], len(self.files))
        refusals = set()
        for path in (self.folder / "back").iterdir():
            vectors = json.loads(path.read_text())
            case, = vectors["cases"]
            if vectors["operation"] != "lte.codeblock.decode":  # which is exported as its buffer
                moot = {"single": False} if case["in"].get("L") == 0 else {}
                self.assertEqual(case["in"], {**sent[case["id"]], **moot})
            refusals.add((vectors["operation"], case["out"].get("ok", True)))
        self.assertEqual(refusals, {(name, True) for name in BLOCKS}
                         | {(name, False) for name in BLOCKS if "decode" in name})

    @toolchains
    def test_dpdk_parses_them(self):
        def parse(path):
            result = self.tool("dpdk-test-bbdev", "--no-huge", "--no-pci", "--no-telemetry",
                               "--no-shconf",
                               "-m", 64, "--", "-c", "validation", "-v", path, status=None,
                               env={**os.environ, "XDG_RUNTIME_DIR": str(self.folder)})
            return result.stdout + result.stderr

        kinds = {re.sub(r"(?m)^(#|0x|\d).*\n", "", path.read_text()): path for path in self.files}
        for path in kinds.values():
            said = parse(path)
            self.assertIn("No suitable devices found", said, path.name)
            self.assertNotRegex(said, "Failed|Not valid|Expected", path.name)
        self.assertIn("Failed to parse", parse(
            self.write("bad.data", self.files[0].read_text().replace("rv_index", "rv"))))
