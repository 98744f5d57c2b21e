"""phyproof strength, against figures found by other means."""

import binascii
import collections
from fractions import Fraction

from support import CommandTest


def exact_probability(poly, width, payload, rate):
    """Walks the register's states a bit at a time, in whole numbers: nothing can cancel."""
    wrong, right = rate.numerator, rate.denominator - rate.numerator
    chances = {0: 1}
    for _ in range(payload + width):
        following = collections.Counter()
        for state, chance in chances.items():
            state <<= 1
            state ^= (poly | 1 << width) * (state >> width)
            following[state] += chance * right
            following[state ^ 1] += chance * wrong
        chances = following
    length = payload + width
    return float(Fraction(chances[0] - right ** length, rate.denominator ** length))


class Strength(CommandTest):
    def strength(self, *words):
        return self.document("strength", "strength", *words)

    def test_longest_payloads_with_distance_4_and_6(self):
        for crc, expected in {"24a": (8388583, 517), "24b": (8388583, 4), "24c": (5110, 157),
                              "16": (32751, 0), "fec": (32751, 0), "12": (2035, 1),
                              "8": (119, 2)}.items():
            with self.subTest(crc):
                bands = self.strength(crc)["distances"]
                longest = tuple(max((band["last_payload_bits"] for band in bands
                                     if band["distance"] >= least), default=0) for least in (4, 6))
                self.assertEqual(longest, expected)

    def test_probabilities_on_a_binary_symmetric_channel(self):
        for crc, payload, at_one_percent, worst, near in [
                ("24b", 100, "3.464e-06", "2.59e-05", 0.033),
                ("24b", 244, "5.191e-06", "7.11e-06", 0.015),
                ("24a", 100, "2.145e-10", "5.97e-08", None),
                ("16", 40, "3.802e-07", "4.03e-05", 0.078)]:
            with self.subTest(crc=crc, payload=payload):
                result = self.strength(crc, "--payload", payload, "--ber", 0.01)["payload"]
                self.assertEqual(f"{result['rates'][0]['probability']:.3e}", at_one_percent)
                self.assertEqual(f"{result['worst']['probability']:.2e}", worst)
                if near:
                    self.assertAlmostEqual(result["worst"]["bit_error_rate"], near, places=3)
                self.assertLessEqual(max(point[1] for point in result["curve"]),
                                     result["worst"]["probability"] * (1 + 1e-9))

    def test_nine_digits_are_right_at_every_rate(self):
        rates = ["1e-12", "1e-7", "0.001", "0.01", "0.015", "0.02", "0.03", "0.1", "0.5"]
        for poly, width, payload in [(0x9b, 8, 110), (0x21, 6, 200), (0x9c, 8, 60)]:
            result = self.strength(hex(poly), "--width", width, "--payload", payload,
                                   *[f"--ber={rate}" for rate in rates])["payload"]
            self.assertEqual(len(result["rates"]), len(rates))
            for rate, point in zip(rates, result["rates"]):
                with self.subTest(poly=poly, rate=rate):
                    expected = exact_probability(poly, width, payload, Fraction(rate))
                    self.assertAlmostEqual(point["probability"] / expected, 1, places=9)

    def test_witnesses_pass_pythons_own_crc(self):
        bands = self.strength("16")["distances"]
        self.assertEqual([band["distance"] for band in bands], [4, 2])
        for band in bands:
            error = sum(1 << 39999 - bit for bit in band["witness"])
            self.assertEqual(bin(error).count("1"), band["distance"])
            self.assertEqual(binascii.crc_hqx(error.to_bytes(5000, "big"), 0), 0)

    def test_every_spelling_gives_the_same_code(self):
        expected = self.strength("16")
        self.assertEqual((expected["poly"], expected["terms"]), ("0x1021", "D^16 + D^12 + D^5 + 1"))
        for words in [["CRC16"], ["crc.16"], ["burst"], ["wimax.burst_crc"], ["D16+D12+D5+1"],
                      ["1 + x^5 + x^12 + x^16"], ["0x1021", "--width", 16],
                      ["0x11021", "--width", 16]]:
            with self.subTest(words):
                self.assertEqual(self.strength(*words), expected)

    def test_the_terminal_shows_the_figures(self):
        shown = self.phyproof("strength", "24b", "--payload", 100).stdout
        self.assertRegex(shown, r"5 to 8,388,583 +4 +0, ")
        self.assertRegex(shown, r"0\.01 +3\.464e-6")
        self.assertRegex(shown, r"2\.589e-5 +434 +\(the worst")
        self.assertIn("Koopman", self.phyproof("strength", "0x8810", "--width", 16).stdout)

    def test_limits_and_mistakes_are_refused(self):
        for words, saying in [
                (["D^25+D^3+1"], "up to 24"), (["0x04c11db7", "--width", 32], "1 to 24"),
                (["0x1021"], "--width"), (["0x31021", "--width", 16], "above D^16"),
                (["24a", "--width", 16], "24 bits"), (["24d"], "24a, 24b"), ([""], "no CRC"),
                (["D^8+"], "no CRC"), (["D^8"], "lower terms"), (["1"], "term in D"),
                (["D^8+D+D+1"], "once"), (["D^99999999999999999999+1"], "above 64"),
                (["8", "--payload", 2000001], "2000000"), (["8", "--payload", 0], "from 1"),
                (["8", "--ber", 0.1], "--payload"),
                (["8", "--payload", 8, "--ber", 0.6], "0.5"),
                (["8", "--payload", 8, "--ber", 0], "1e-12"),
                (["8", "--payload", 8] + ["--ber=0.1"] * 65, "64 times")]:
            with self.subTest(words[:5]):
                self.refused("strength", *words, saying=saying)
