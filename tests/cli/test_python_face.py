"""The Python package: from the build folder, and from its wheel."""

import os
import shlex
import sys

from faces import LIBRARY, SHARE, FaceTest, plain_build, toolchains
from support import SOURCE, outside

SETTINGS = {**os.environ, "PYTHONPATH": str(SHARE / "python"), "PYTHONDONTWRITEBYTECODE": "1"}
SERVE_THE_MODEL = """import functools, phyproof, sys
phyproof.serve({name: functools.partial(phyproof.run, name) for name in phyproof.operations()},
               name="mine", arrays="arrays" in sys.argv)
"""
PRELUDE = """import numpy as np, phyproof
from phyproof import run
def refused(saying, operation, **inputs):
    try:
        run(operation, **inputs)
    except phyproof.Error as error:
        assert saying in str(error), error
    else:
        assert False, saying
"""


@plain_build
class PythonFace(FaceTest):
    def python(self, program):
        result = self.tool(sys.executable, "-c", PRELUDE + program, env=SETTINGS)
        self.assertEqual(result.stderr, "")

    def serving(self, program, *words):
        return "--exec", shlex.join([sys.executable, str(self.write("mine.py", program)), *words])

    def test_every_operation_with_lists_and_with_arrays(self):
        count = self.sample(4)
        for words in (), ("arrays",):
            report = self.assert_passes_the_sample(count, *self.serving(SERVE_THE_MODEL, *words),
                                                   env=SETTINGS)
            self.assertEqual(report["implementation"]["name"], "mine")

    def test_the_answers_of_other_implementations(self):
        report = self.document("report", "verify", *self.serving(SERVE_THE_MODEL), "--vectors",
                               outside("chain-vectors"), "--max-bits", 2000, env=SETTINGS)
        self.assertGreater(report["totals"]["passed"], 100)

    def test_bits_as_people_hold_them(self):
        self.python("""
bits = np.unpackbits(np.frombuffer(b"123456789", np.uint8))
for held in (bits, bits.tolist(), tuple(bits), bits.astype(bool), bits.astype(float), iter(bits),
             bits.astype(">i4"), bits.reshape(-1, 1), bits.reshape(1, -1), np.repeat(bits, 2)[::2],
             list(bits.astype(bool)), phyproof.Bits(72, b"123456789"),
             [None, -1, *bits[2:]], np.r_[np.nan, -1, bits[2:]]):
    assert run("crc.16.compute", data=held) == {"crc": 0x31c3}, held
assert run("crc.16.compute", data=[]) == run("crc.16.compute", data=np.array([])) == {"crc": 0}
word = run("crc.16.attach", data=bits)["codeword"]
assert (1 - 2 * word).min() == -1 and word.flags.writeable
assert type(run("crc.16.attach", data=bits.tolist())["codeword"]) is list
assert run("lte.segment.sizes", B=np.float64(6145))["C"] == 2
""")

    def test_fillers_remarks_and_descriptions(self):
        self.python("""
blocks = run("lte.segment.blocks", data=[1] * 8)
assert blocks == {"blocks": [[0] * 32 + [1] * 8]} and blocks.fillers == {"blocks": [[range(32)]]}
assert run("crc.16.check", codeword=[0] * 40).remarks == {"all-zero"}
assert run("crc.16.check", codeword=[1] * 40) == {"ok": False}
described = phyproof.describe("nr.sch.combine")
assert (described.basis, described.inputs["rvs"]) == ("standard", "list of integers")
""")

    def test_errors_say_why(self):
        self.python("""
refused("nearest is crc.16.compute", "crc16.compute")
refused("no operation", "crc.16.compute\\0")
refused("has no input 'bits'; it has data", "crc.16.compute", bits=[1])
refused("data is missing", "crc.16.compute")
refused("blocks is missing", "lte.tb.check", A=8)
refused("item 1 of data is 2", "crc.16.compute", data=[1, 2])
refused("item 1 of data is 257", "crc.16.compute", data=np.array([1, 257]))
refused("item 0 of data is 255", "crc.16.compute", data=np.array([255], np.uint8))
refused("item 0 of data is 0.5", "crc.16.compute", data=np.array([0.5]))
refused("modulated symbols", "crc.16.compute", data=[1, -1] * 8)
refused("is bytes", "crc.16.compute", data=b"\\1")
refused("not str", "crc.16.compute", data="0101")
refused("not int", "crc.16.compute", data=5)
refused("one row or column", "crc.16.compute", data=np.ones((2, 2)))
refused("whole number", "lte.segment.sizes", B=40.5)
refused("64 bits", "lte.segment.sizes", B=2**64 + 40)
refused("B is -1", "lte.segment.sizes", B=-1)
refused("round and clip", "lte.hi.decode", soft=np.array([1.5, 2, 3]))
refused("round and clip", "lte.hi.decode", soft=[128, 2, 3])
""")

    def test_served_functions_may_decline_fail_and_print(self):
        served = self.serving("""import binascii, phyproof
def crc(data):
    print('{"id": "noise"', end="")
    if len(data) % 8:
        raise phyproof.Unsupported("whole bytes only")
    return binascii.crc_hqx(phyproof.Bits.from_list(data).packed, 0) + 0 // (len(data) - 16)
phyproof.serve({"crc.16.compute": crc})
""")
        report = self.document("report", "verify", *served, "--max-bits", 64, status=1,
                               env=SETTINGS)
        self.assertEqual({outcome for outcome, count in report["totals"].items() if count},
                         {"passed", "unsupported", "errored"})
        self.assertIn("ZeroDivisionError", str(report["operations"]))

    def install_the_wheel(self, **settings):
        pip = (sys.executable, "-m", "pip", "--no-cache-dir", "--disable-pip-version-check")
        before = sorted((SOURCE / "bindings/python").iterdir())
        self.tool(*pip, "wheel", "--no-index", "--no-build-isolation", SOURCE / "bindings/python",
                  env={**os.environ, **settings})
        self.assertEqual(sorted((SOURCE / "bindings/python").iterdir()), before)
        [wheel] = self.folder.glob("phyproof-*-py3-none-linux_*.whl")
        self.tool(sys.executable, "-m", "venv", "--without-pip", "fresh")
        self.tool(*pip, "--python", "fresh/bin/python", "install", "--no-index", wheel)
        shown = self.tool("fresh/bin/python", "-I", "-c", """import phyproof
print(phyproof.run("crc.24a.compute", data=[1])["crc"], open("/proc/self/maps").read())""").stdout
        self.assertEqual(int(shown.split()[0]), 0x864cfb)
        self.assertRegex(shown, r"/fresh/.*/phyproof/libphyproof\.so")
        self.assertTrue(list(self.folder.glob("fresh/**/phyproof/py.typed")))

    def test_the_wheel_carries_the_library(self):
        self.install_the_wheel(PHYPROOF_LIBRARY=str(LIBRARY))

    @toolchains
    def test_the_wheel_builds_the_library(self):
        self.install_the_wheel()
