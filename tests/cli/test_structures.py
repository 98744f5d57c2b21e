"""phyproof structures: its formulas, and its simulation through the model."""

import itertools
import math
from fractions import Fraction

from support import CommandTest


def enumerate_outcomes(name, blocks, rate, bits):
    """Each block is intact, damaged and passing its own CRC, or damaged and failing it."""
    passing = Fraction(1, 2 ** bits)
    chances = {"intact": 1 - rate, "passes": rate * passing, "fails": rate * (1 - passing)}
    missed = decoded = damaged = 0
    for states in itertools.product(chances, repeat=blocks):
        if set(states) == {"intact"}:
            continue
        chance = math.prod(chances[state] for state in states)
        checked = {"a": (), "b": states, "c": states[:-1]}[name]
        damaged += chance
        decoded += chance * (checked.index("fails") + 1 if "fails" in checked else blocks)
        if "fails" not in checked:
            missed += chance * (1 if name == "b" else passing)
    return float(missed), float(decoded / damaged)


class Structures(CommandTest):
    def structures(self, *words):
        return self.document("structures", "structures", *words)

    def test_overhead_of_150_kb(self):
        result = self.structures(150000)
        self.assertEqual(result["blocks"], 25)
        self.assertEqual([(row["name"], row["parity_bits"], row["overhead"])
                          for row in result["structures"]],
                         [("a", 24, 0.00016), ("b", 600, 0.004), ("c", 600, 0.004)])
        self.assertNotIn("simulation", result)
        self.assertEqual([self.structures(bits)["blocks"] for bits in (6120, 6121)], [1, 2])

    def test_formulas_equal_an_enumeration(self):
        for blocks, rate in itertools.product([1, 2, 5], ["1e-12", "0.01", "0.6", "1"]):
            for row in self.structures(1000, "--blocks", blocks, "--bler", rate)["structures"]:
                with self.subTest(blocks=blocks, rate=rate, name=row["name"]):
                    missed, decoded = enumerate_outcomes(row["name"], blocks, Fraction(rate), 24)
                    self.assertAlmostEqual(row["miss_probability"] / missed, 1, places=9)
                    self.assertAlmostEqual(row["blocks_decoded"] / decoded, 1, places=9)

    def test_the_simulation_agrees_and_could_tell_a_difference(self):
        simulation = self.structures(301, "--blocks", 4, "--bler", 0.3, "--trials", 50000,
                                     "--checked-bits", 2)["simulation"]
        self.assertTrue(simulation["agrees"])
        for row in simulation["structures"]:
            expected = enumerate_outcomes(row["name"], 4, Fraction(3, 10), 2)
            self.assertEqual(row["miss_probability"]["simulated"], row["missed"] / 50000)
            for key, truth in zip(["miss_probability", "blocks_decoded"], expected):
                with self.subTest(name=row["name"], key=key):
                    self.assertAlmostEqual(row[key]["formula"], truth)
                    self.assertTrue(0.85 * truth < row[key]["low"] <= truth, row[key])
                    self.assertTrue(truth <= row[key]["high"] < 1.15 * truth, row[key])

    def test_the_whole_parity_misses_nothing_in_a_short_run(self):
        simulation = self.structures(20000, "--bler", 0.5, "--trials", 500, "--checked-bits", 24)
        for row in simulation["simulation"]["structures"]:
            self.assertGreater(row["damaged"], 400)
            self.assertEqual((row["missed"], row["intact_refused"]), (0, 0))

    def test_no_damage_gives_no_mean(self):
        result = self.structures(1000, "--bler", 1e-12, "--trials", 3)
        self.assertNotIn("simulated", result["simulation"]["structures"][1]["blocks_decoded"])

    def test_the_seed_alone_decides(self):
        def shown(seed):
            return self.phyproof("structures", 640, "--blocks", 5, "--bler", 0.2, "--trials", 2000,
                                 "--seed", seed).stdout.partition("Formula")[2]
        self.assertEqual(shown(7), shown(7))
        self.assertNotEqual(shown(7), shown(8))
        self.assertIn("agrees with the formulas", shown(7))

    def test_mistakes_are_refused(self):
        for words, saying in [(["150kb"], "size in bits"), ([63], "from 64"),
                              ([640, "--blocks", 11], "10 at most"), ([640, "--bler", 0], "--bler"),
                              ([640, "--seed", 1], "--trials"),
                              ([150000, "--trials", 10 ** 9], "--trials"),
                              ([640, "--trials", 9, "--checked-bits", 25], "1 to 24")]:
            with self.subTest(words):
                self.refused("structures", *words, saying=saying)
