"""Other people's code: the evidence that the vectors are right."""

import platform
import shlex
import sys
import unittest

from evidence import passed_by
from support import SANITIZED, SOURCE, CommandTest

ADAPTERS = SOURCE / "plugins" / "adapters"
CRCCHECK = ADAPTERS / "crccheck_adapter.py"
HAS_IPSEC_MB = platform.machine() == "x86_64"


def python(script):
    return "--exec", shlex.join([sys.executable, str(script)])


class RealLibraries(CommandTest):
    def passes(self, implementation, library, *options):
        """All that is offered passes, and that is what docs/evidence.md claims of the library."""
        report = self.document("report", "verify", *implementation, "--advisory", *options)
        self.assertEqual({each["name"]: each["verdict"] for each in report["operations"]},
                         dict.fromkeys(passed_by(library), "pass"))

    def passes_set_and_sweep(self, implementation, library):
        self.passes(implementation, library)
        # Bit by bit, the slower libraries need minutes for the whole sweep.
        limit = 200 if SANITIZED else 1100
        self.passes(implementation, library, "--sweep", "--jobs", 2, "--max-bits", limit)

    def test_itpp(self):
        self.passes_set_and_sweep(("--plugin", "itpp"), "IT++")

    def test_libosmocore(self):
        self.passes_set_and_sweep(("--plugin", "libosmocore"), "libosmocore")
        self.passes(("--plugin", "libosmocore"), "libosmocore", "--strict-memory")

    @unittest.skipUnless(HAS_IPSEC_MB, "ipsec-mb is for x86-64")
    def test_ipsec_mb(self):
        self.passes(("--plugin", "ipsec-mb"), "ipsec-mb")
        self.passes(("--plugin", "ipsec-mb"), "ipsec-mb", "--sweep")

    def test_crccheck(self):
        self.passes_set_and_sweep(python(CRCCHECK), "crccheck")

    def variant(self, name, right, wrong):
        source = (ADAPTERS / name).read_text()
        self.assertEqual(source.count(right), 1)
        return self.write(name, source.replace(right, wrong))

    def build(self, compiler, source, library):
        self.tool(compiler, "-shared", "-fPIC", '-DLIBRARY_VERSION="0"',
                  f"-I{SOURCE}/plugins/include", f"-I{SOURCE}", "-o", "variant.so", source,
                  library)
        return "--plugin", "./variant.so"

    def diagnosis(self, implementation, operation):
        report = self.document("report", "verify", *implementation, "--only", operation, status=1)
        return report["operations"][0]["diagnosis"]

    def test_itpp_with_its_other_crc_24(self):
        source = self.variant("itpp.cpp", '"WCDMA-" + std::to_string(L)',
                              '(L == 24 ? "CRC-" : "WCDMA-") + std::to_string(L)')
        found = self.diagnosis(self.build("c++", source, "-litpp"), "umts.crc.attach")
        self.assertNotEqual(found[0]["crc"]["poly"], "0x800063")

    def test_libosmocore_with_a_mistyped_polynomial(self):
        source = self.variant("libosmocore.c", "{16, 0x1021, 0, 0}", "{16, 0x1023, 0, 0}")
        found = self.diagnosis(self.build("cc", source, "-losmocore"), "crc.16.compute")
        self.assertEqual([each["fault"] for each in found], ["polynomial/crc16/1023"])

    @unittest.skipUnless(HAS_IPSEC_MB, "ipsec-mb is for x86-64")
    def test_ipsec_mb_without_its_guard_for_whole_bytes(self):
        source = self.variant("ipsec_mb.c", "if (bit_count % 8) {", "if (0) {")
        found = self.diagnosis(self.build("cc", source, "-lIPSec_MB"), "crc.24a.compute")
        self.assertEqual([each["fault"] for each in found], ["drops-partial-byte"])

    def test_crccheck_with_the_crc_that_the_source_names(self):
        source = self.variant("crccheck_adapter.py", "crc.Crc16Genibus", "crc.Crc16X25")
        found = self.diagnosis(python(source), "wimax.burst_crc.compute")
        self.assertEqual([each["fault"] for each in found], ["burst-crc-as-x25"])
