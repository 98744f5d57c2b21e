"""identify: one CRC, its odds, and coded blocks."""

import json
import random

from crccheck.crc import Crc

from support import CommandTest, outside

D = "c0ffee1234567890"


def typed(bits):
    return f"0x{bits['hex']}/{bits['bits']}"


def unpacked(bits):
    return f"{int(bits['hex'], 16):0{4 * len(bits['hex'])}b}"[:bits["bits"]]


class IdentifyTest(CommandTest):
    def matches(self, *words, status=0):
        return self.document("identify", "identify", *words, status=status)["matches"]

    def best(self, *words, status=0):
        return self.matches(*words, status=status)[0]


class OneCrc(IdentifyTest):
    def test_the_burst_crc_and_its_x25_reading(self):
        best = self.best("data=0x1234ABCD", "crc=0x5DF0")
        self.assertEqual((best["operation"], best.get("fault")), ("wimax.burst_crc.compute", None))
        self.assertLess(best["chance"], 1e-3)
        best = self.best("data=0x1234ABCD", "crc=0xB578")
        self.assertEqual(best["fault"], "burst-crc-as-x25")
        self.assertIn("reflected X.25 reading", best["text"])

    def test_a_captured_pbch_word(self):
        best = self.best("codeword=0x681c008b2b")
        self.assertEqual((best["operation"], best["in"]), ("lte.pbch.attach", {"ports": 2}))

    def test_an_nr_identity_is_solved_for(self):
        word = self.document("calc", "calc", "nr.dci.attach", "data=0x123456789a/39",
                             "rnti=0x4601")["out"]["codeword"]
        best = self.best(f"codeword=0x{word['hex']}/63")
        self.assertEqual((best["operation"], best["in"]), ("nr.dci.attach", {"rnti": "0x4601"}))
        self.assertTrue(1 / 256 < best["chance"] < 4 / 256)  # 8 bits are left, at up to four widths

    def test_an_lte_identity_fits_anything_until_it_is_given(self):
        words = ("data=0x1234ABCD", "crc=0x60ce")
        best = self.best(*words, status=1)
        self.assertEqual((best["in"]["rnti"], best["chance"]), ("0x4601", 1))
        self.assertLess(self.best(*words, "rnti=0x4601")["chance"], 1e-3)

    def test_a_fault_under_a_known_identity(self):
        self.assertEqual(self.best("data=0x000/12", "crc=0x6A918A", "rnti=0")["fault"],
                         "dci-ones-as-preset")

    def test_half_a_question_is_refused(self):
        self.refused("identify", "data=0x12", saying="crc=")

    def test_words_are_tried_in_both_orders(self):
        for words, order in ("0x12eeffc0, 0x5957d434", "little"), ("0xc0ffee12, 0x34d45759", "big"):
            best = self.best(f"codeword={words}")
            self.assertEqual(best["operation"], "crc.24b.attach")
            self.assertIn(f"{order}-endian", best["text"])

    def test_a_small_mask_is_solved_for(self):
        best = self.best(f"codeword={D}62DB27")
        self.assertEqual((best["operation"], best["mask"]), ("crc.24a.attach", "0x5"))

    def test_a_true_extra_field_hides_no_match(self):
        best = self.best(f"data={D}", "crc=0xc124cd", "rnti=0x4602")
        self.assertEqual((best["operation"], best.get("fault")), ("crc.24c.compute", None))

    def test_presets_orders_and_masks_together(self):
        crc = Crc(24, 0x800063, 0xffffff, True, True, 0).calc(bytes.fromhex(D)) ^ 0x2b
        best = self.best(f"data={D}", f"crc={crc:#x}")
        self.assertEqual((best["operation"], best["mask"]), ("crc.24b.compute", "0x2b"))
        self.assertRegex(best["text"], "least significant bit first.*all ones.*are reversed")
        crc = Crc(16, 0x1021, 0xffff, True, False, 0xffff).calc(bytes.fromhex(D)) ^ 0x4601
        best = self.best(f"data={D}", f"crc={crc:#x}", "rnti=0x4601")
        self.assertEqual(best["operation"], "lte.dci.attach")
        self.assertRegex(best["text"], "least significant bit first.*all ones.*inverted")


class Odds(IdentifyTest):
    def least_chance(self, *words):
        found = json.loads(self.phyproof("identify", *words, "--json", "-", status=None).stdout)
        return min((match["chance"] for match in found["matches"]), default=1)

    def test_one_byte_proves_one_byte_at_most(self):
        self.assertGreaterEqual(self.least_chance("data=0xc0ffee00b7", "crc=0x60"), 1 / 256)

    def test_zeros_prove_nothing(self):
        self.assertEqual(self.least_chance("data=0x00000000", "crc=0"), 1)
        self.assertEqual(self.least_chance("data=0x" + "00" * 5, "codeword=0x" + "00" * 20), 1)

    def test_no_more_values_match_than_the_odds_say(self):
        chances = [self.least_chance("data=0xc0ffee00b7", f"crc={crc}") for crc in range(256)]
        self.assertLess(min(chances), 0.1)
        for bound in set(chances):
            self.assertLessEqual(sum(chance <= bound for chance in chances) / 256, bound + 1e-12)

    def test_noise_is_no_coded_block(self):
        noise = random.Random(1).randbytes
        for words in [], [f"data=0x{noise(5).hex()}"]:
            self.assertGreater(self.least_chance(f"codeword=0x{noise(18).hex()}", *words), 1e-4)


class CodedBlocks(IdentifyTest):
    def out(self, operation, data=f"0x{D}", **settings):
        words = [f"{name}={value}" for name, value in settings.items()]
        return self.document("calc", "calc", operation, f"data={data}", *words)["out"]

    def expect(self, operation, settings, *words):
        found = {match["operation"]: match for match in self.matches(*words)}
        self.assertIn(operation, found)
        self.assertEqual({name: found[operation]["in"][name] for name in settings}, settings)
        return found[operation]

    def test_the_settings_are_found_with_and_without_the_data(self):
        for operation, settings in [
                ("nr.sch.encode", {"bg": 2, "G": 240, "Qm": 4, "rv": 0}),
                ("lte.dlsch.encode", {"G": 300, "rv": 2}), ("nr.uci.encode", {"E": 200}),
                ("nr.dci.encode", {"rnti": "0xffff", "E": 216})]:
            rest = {"nr.sch.encode": {"N_L": 1, "tbs_lbrm": 0},
                    "lte.dlsch.encode": {"Qm": 2, "N_L": 1, "N_IR": 0}}.get(operation, {})
            codeword = f"codeword={typed(self.out(operation, **settings, **rest)['codeword'])}"
            with self.subTest(operation):
                self.expect(operation, settings, codeword, f"data={D}")
                self.assertEqual(self.expect(operation, settings,
                                             codeword)["decoded"]["data"]["hex"], D)

    def test_an_identity_and_a_limited_buffer_are_solved_for(self):
        for operation, settings, found in [
                ("lte.dci.encode", {"antenna": 0, "E": 288}, {"rnti": "0x4601"}),
                ("nr.codeblock.encode", {"with_crc": 1, "bg": 2, "E": 600},
                 {"Zc": 15, "N_cb": 431, "rv": 2, "Qm": 6})]:
            word = self.out(operation, **settings, **found)["codeword"]
            self.expect(operation, found, f"data={D}", f"codeword={typed(word)}")

    def test_a_step_within_a_chain_is_named(self):
        streams = self.out("lte.turbo.encode", f"0x{D}62db22", F=0)
        bits = "".join(map("".join, zip(*(unpacked(streams[name]) for name in ("d0", "d1", "d2")))))
        for words in [f"data={D}"], []:
            best = self.best(f"codeword=0b{bits}", *words)
            self.assertEqual((best["operation"], best["step"]),
                             ("lte.dlsch.encode", "lte.turbo.encode"))
            self.assertIn("each stream in turn", best["text"])

    def test_scrambling_and_a_few_wrong_bits_are_told(self):
        word = self.out("nr.uci.encode", E=400)["codeword"]
        scrambled = self.out("nr.pucch.scramble", typed(word), rnti=0x4601, n_id=7)["codeword"]
        for data, operation in (D, "nr.uci.encode"), (typed(word), "gold.sequence"):
            best = self.best(f"data={data}", f"codeword={typed(scrambled)}")
            self.assertEqual((best["operation"], best.get("c_init", best["in"].get("c_init"))),
                             (operation, (0x4601 << 15) + 7))
        damaged = f"codeword=0x{int(word['hex'], 16) ^ 5 << 100:0100x}"
        self.assertEqual(self.best(f"data={D}", damaged)["differences"], 2)

    def test_blocks_that_other_stacks_made(self):
        paths = sorted((outside("chain-vectors") / "dpdk").glob("*codeblock*.json"))
        self.assertTrue(paths)
        for path in paths:
            vectors = json.loads(path.read_text())
            for case in vectors["cases"][:3]:
                with self.subTest(case["id"]):
                    wanted = {name: case["in"][name] for name in ("rv", "Zc", "Qm")
                              if name in case["in"]}
                    self.expect(vectors["operation"], wanted, f"data={typed(case['in']['data'])}",
                                f"codeword={typed(case['out']['codeword'])}")
