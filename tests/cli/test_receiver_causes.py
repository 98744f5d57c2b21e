"""Receivers with slips that the catalogue does not hold, found by probing them."""

from adapters import altered_model
from support import CommandTest

SOFT = """
def values(field):
    return [(byte + 128) % 256 - 128 for byte in bytes.fromhex(field['hex'])]
def change(name, how):
    given[name]['hex'] = bytes(each % 256 for each in how(values(given[name]))).hex()
"""
HARDEN = "lambda soft: [(each > 0) - (each < 0) for each in soft]"


class Probed(CommandTest):
    def causes(self, operation, first="", then="", most_bits=900):
        report = self.document("report", "verify", *altered_model(then, SOFT + first), "--only",
                               operation, "--max-bits", most_bits, "--diagnosis-seconds", 120,
                               status=1)
        return [each["text"] for each in report["operations"][0]["diagnosis"]
                if "pattern" not in each and each.get("match") != "possible"]

    def assert_causes(self, found, *patterns):
        self.assertEqual(len(found), len(patterns), found)
        for text, pattern in zip(found, patterns):
            self.assertRegex(text, pattern)


class RateRecovery(Probed):
    def test_arithmetic_and_order_are_stated_apart(self):
        slip = "change('soft', lambda soft: [each >> 2 for each in soft[1::-1] + soft[2:]])"
        self.assert_causes(self.causes("nr.ldpc.raterecover", slip),
                           "divided by 4, rounding down", "wrong order.* value 0 goes to")

    def test_values_that_are_dropped(self):
        slip = "change('soft', lambda soft: [each * (i != 5) for i, each in enumerate(soft)])"
        self.assert_causes(self.causes("lte.conv.raterecover", slip),
                           r"it drops 1 of \d+, and first value 5")

    def test_earlier_values_that_are_bent(self):
        slip = "change('previous', lambda soft: [each & ~3 for each in soft])"
        self.assert_causes(self.causes("lte.turbo.raterecover", slip, most_bits=2000),
                           "earlier transmissions left .* lowest 2 bits cleared")


class Decoders(Probed):
    def test_a_bare_viterbi_with_hard_decisions(self):
        slip = f"for name in given: change(name, {HARDEN})"
        self.assert_causes(self.causes("lte.conv.decode", slip), "only the sign|Only the sign")

    def test_an_overflow(self):
        slip = "change('soft', lambda soft: [3 * each for each in soft])"
        self.assert_causes(self.causes("lte.dci.decode", slip), "overflow")

    def test_a_stream_in_the_wrong_order(self):
        slip = "change('d2', lambda soft: soft[0:-4:2] + soft[1:-4:2] + soft[-4:])"
        self.assert_causes(self.causes("lte.turbo.decode", slip), "misplaces the values of d2")

    def test_two_faults(self):
        slip = f"given['antenna'] = 0; change('soft', {HARDEN})"
        found = self.causes("lte.dci.decode", slip)
        self.assertRegex(found[0], "only the signs")
        self.assertTrue(found[1:] and all("antenna" in text for text in found[1:]), found)


class Checks(Probed):
    def test_parity_bits_that_are_not_compared(self):
        slip = ("from binascii import crc_hqx\n"
                "word, size = int(given['codeword']['hex'], 16), given['codeword']['bits']\n"
                "word >>= -size % 8\n"
                "parity = crc_hqx((word >> 16).to_bytes(size // 8, 'big'), 0)\n"
                "out['ok'] = (parity ^ word) & 0xFFF0 == 0")
        self.assert_causes(self.causes("crc.16.check", then=slip), "the mask 0xF:")
