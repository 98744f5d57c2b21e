"""curve: its figures against a computation of the test's own, and its gate against bad decoders."""

import math
import os
import pty
import re
import statistics
import subprocess
import xml.etree.ElementTree as tree

from adapters import altered_model, faulty
from curves import CONFIGURATIONS, REFERENCE, CurveTest
from support import PROGRAM

TURBO = ("lte.turbo.decode", "K=40", "F=0")
DCI = ("lte.dci.decode", "E=144", "A=40", "rnti=0x4601", "antenna=0")
HI = ("lte.hi.decode",)


def wilson(point, sign):
    """The lower bound, the rate itself or the upper bound, for a sign of -1, 0 or 1."""
    z, count = abs(sign) * statistics.NormalDist().inv_cdf(0.975), point["words"]
    rate = (point["errors"] or (0 if sign > 0 else 0.5)) / count
    spread = z * math.sqrt(rate * (1 - rate) / count + z * z / (4 * count * count))
    return (rate + z * z / (2 * count) + sign * spread) / (1 + z * z / count)


def crossing(curve, sign, bler=0.1):
    rates = [(point["snr"], wilson(point, sign)) for point in curve["points"]]
    return [left + (right - left) * math.log(high / bler) / math.log(high / low)
            for (left, high), (right, low) in zip(rates, rates[1:]) if high >= bler > low][-1]


class Figures(CurveTest):
    def test_the_reference_has_no_loss_against_itself_in_any_decoder(self):
        decoders = {each["name"] for each in self.operations() if each["name"].endswith(".decode")}
        self.assertEqual(decoders - {"lte.ulsch.decode"}, set(CONFIGURATIONS))
        for name, words in CONFIGURATIONS.items():
            with self.subTest(name):
                result = self.curve(*REFERENCE, *words, "--words", 300)
                self.assertEqual(result["loss"]["db"], 0)
                ours = {point["snr"]: point for point in result["reference"]["points"]}
                shared = [each for each in result["implementation"]["points"]
                          if each["snr"] in ours]
                self.assertGreater(len(shared), 1)
                self.assertEqual(shared, [ours[each["snr"]] for each in shared])

    def test_a_repetition_code_has_the_error_rate_of_theory(self):
        result = self.curve(*self.odd_decoder("sound"), *HI, "--snr", "-6:0:3", "--words", 200000,
                            "--bler", 0.3)
        for point in result["implementation"]["points"] + result["reference"]["points"]:
            self.assertAlmostEqual(point["eb_n0"], point["snr"] + 10 * math.log10(3), places=3)
            due = math.erfc(math.sqrt(3 * 10 ** (point["snr"] / 10))) / 2
            self.assertLess(abs(point["errors"] - due * 200000), 4 * math.sqrt(due * 200000))

    def test_the_search_and_the_figures_follow_the_rules(self):
        for size, step in (40, 0.5), (512, 0.2), (3008, 0.1):
            result = self.curve(*faulty("turbo-decoder/two-iterations"), "lte.turbo.decode",
                                f"K={size}", "F=0", "--words", 500)
            theirs, ours = result["implementation"], result["reference"]
            for curve in theirs, ours:
                points = curve["points"]
                first = round(points[0]["snr"] / step)
                self.assertEqual([each["snr"] for each in points],
                                 [round((first + i) * step, 3) for i in range(len(points))])
                self.assertGreater(wilson(points[0], -1), 0.1)
                self.assertLess(wilson(points[-1], 1), 0.1)
                for each in points:
                    self.assertTrue(each["errors"] == 200 or
                                    (each["words"] == 500 and each["errors"] < 200))
                self.assertAlmostEqual(curve["crossing"], crossing(curve, 0), delta=0.001)
            for key, sign in ("db", 0), ("low", -1), ("high", 1):
                self.assertAlmostEqual(result["loss"][key],
                                       crossing(theirs, sign) - crossing(ours, -sign), delta=0.001)

    def test_only_the_seed_changes_the_words(self):
        words = (*faulty("polar-decoder/one-path"), *CONFIGURATIONS["nr.uci.decode"])
        alone = self.curve(*words)
        self.assertEqual(self.curve(*words, "--jobs", 7), alone)
        self.assertNotEqual(self.curve(*words, "--seed", 2)["reference"], alone["reference"])
        point = alone["implementation"]["points"][1]
        self.assertTrue(0 < point["undetected"] < point["errors"])
        one = self.curve(*words, "--snr", f"{point['snr']}:{point['snr']}:1")
        self.assertEqual((one["implementation"]["points"], one["loss"]), ([point], None))

    def test_a_command_gets_the_words_that_a_plugin_gets(self):
        words = (*DCI, "--snr", "-4:-2:1", "--words", 200)
        served = self.curve("--exec", f"'{PROGRAM}' serve", *words, "--jobs", 2)
        self.assertEqual(served["implementation"]["points"], served["reference"]["points"])

    def test_outside_decoders(self):
        for name, words, least, most in (("libosmocore", ("lte.conv.decode", "K=40"), -0.1, 0.1),
                                         ("itpp", TURBO, 0, 0.4)):
            loss = self.curve("--plugin", name, *words, "--max-loss", 0.75)["loss"]
            self.assertTrue(least < loss["db"] < most, loss)


class Gate(CurveTest):
    def test_the_whole_interval_must_be_within_the_limit(self):
        high = self.curve(*REFERENCE, *TURBO)["loss"]["high"]
        self.curve(*REFERENCE, *TURBO, "--max-loss", high)
        unsure = self.curve(*REFERENCE, *TURBO, "--max-loss", high - 0.001, status=1)
        self.assertIn("more --words may settle it, as --words 4000 ", unsure["summary"])
        self.curve(*REFERENCE, *TURBO, "--max-loss", high - 0.001, "--words", 4000)

    def test_points_that_show_too_little_do_not_pass(self):
        for points in (("--snr", "5:6:0.5"), ("--snr", "-9:-8:0.5"), ("--snr", "-3.5:-3.5:1"),
                       ("--snr", "-8:2:0.5", "--words", 20)):
            with self.subTest(points):
                self.curve(*REFERENCE, *TURBO, *points, "--max-loss", 50, status=1)

    def test_points_far_apart_cannot_hide_a_loss(self):
        steep = (*faulty("turbo-decoder/two-iterations"), "lte.turbo.decode", "K=1024", "F=0")
        self.assertGreater(self.curve(*steep)["loss"]["low"], 1)
        coarse = self.curve(*steep, "--snr", "-5:-2:3", "--max-loss", 1, status=1)
        self.assertLess(coarse["loss"]["high"], 1)
        self.assertIn("step of 0.2", coarse["summary"])

    def test_a_floor_fails_with_any_limit_or_none(self):
        for habit in "constant", "every-fifth", "overflowing":
            for limit in (), ("--max-loss", 100):
                with self.subTest(habit):
                    result = self.curve(*self.odd_decoder(habit), *HI, *limit, status=1)
                    self.assertTrue(result["implementation"]["floor"])
                    self.assertIsNone(result["loss"])

    def test_a_word_without_a_proper_answer_fails_the_run(self):
        for habit, said in (("crashing", "crashed"), ("hanging", "timed out"),
                            ("declining", "declined it: too hard"), ("erring", "gave an error"),
                            ("silent", "lacks hi")):
            with self.subTest(habit):
                words = (*self.odd_decoder(habit), *HI, "--max-loss", 100,
                         "--timeout", 2 if habit == "hanging" else 60)
                result = self.curve(*words, status=1)
                self.assertIn(said, result["summary"])
                self.assertIsNone(result["loss"])
                if habit != "hanging":
                    self.assertEqual(self.curve(*words, "--jobs", 3, status=1), result)
        ending = self.curve(*self.odd_decoder("dying-last"), *HI, "--max-loss", 100, status=1)
        self.assertIn("after the last case", ending["summary"])

    def test_an_accepted_word_must_have_the_right_data(self):
        words = (*DCI, "--snr", "5:5:1", "--words", 50)
        result = self.curve(*altered_model("out.pop('data', 0)"), *words, status=1)
        self.assertIn("gave no data", result["summary"])
        result = self.curve(*altered_model("out['data'] = {'bits': 0, 'hex': ''}"), *words)
        self.assertEqual(result["implementation"]["points"][0]["undetected"], 50)

    def test_noise(self):
        noise = self.curve(*REFERENCE, *CONFIGURATIONS["nr.uci.decode"], "--noise", 2000)["noise"]
        self.assertAlmostEqual(noise["accepted"] / 2000, 1 - (63 / 64) ** 8, delta=0.03)
        self.assertAlmostEqual(noise["limit"], 1000 + 3 * math.sqrt(1000) + 2, places=2)
        for accepted, status in (2, 0), (3, 1):
            slip = ("import builtins as b; b.seen = getattr(b, 'seen', 0) + 1\n"
                    f"out['ok'] = b.seen <= {accepted}")
            result = self.curve(*altered_model(slip), *DCI, "--noise", 100, status=status)
            self.assertEqual(result["noise"]["accepted"], accepted)


class Output(CurveTest):
    def test_the_plot_has_both_curves_and_escapes_the_name(self):
        shown = self.phyproof("curve", *self.odd_decoder("hard"), *HI, "--html", "page.html",
                              "--svg", "plot.svg").stdout
        result = self.curve(*self.odd_decoder("hard"), *HI)
        self.assertIn(f"MEASURED: {result['summary']}", shown)
        page, plot = ((self.folder / name).read_text() for name in ("page.html", "plot.svg"))
        self.assertIn(plot, page)
        self.assertNotRegex(page, r"<script|<odd>|src=|\bnan\b")
        root = tree.fromstring(plot)
        self.assertEqual([len(each.get("points").split()) for each in root.findall("{*}polyline")],
                         [len(result[key]["points"]) for key in ("reference", "implementation")])
        self.assertIn(f"Loss {result['loss']['db']:.2f} dB", "".join(root.itertext()))

    def test_a_plot_of_no_points_or_of_one_is_still_drawn(self):
        for habit, levels, status in ("silent", "0:0:1", 1), ("sound", "30:30:1", 0):
            plot = self.phyproof("curve", *self.odd_decoder(habit), *HI, "--snr", levels,
                                 "--svg", "-", status=status).stdout
            tree.fromstring(plot)
            self.assertNotRegex(plot, r"\b(nan|inf)\b")

    def test_progress_goes_to_a_terminal_alone(self):
        self.assertEqual(self.phyproof("curve", *REFERENCE, *HI).stderr, "")
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        subprocess.run([PROGRAM, "curve", *REFERENCE, *HI], stdout=subprocess.DEVNULL,
                       stderr=terminal, check=True)
        self.assertRegex(os.read(screen, 1000), re.compile(rb"\[[# ]{30}\] +\d+% reference at"))

    def test_bad_input(self):
        for words, saying in (
                (("crc.24a.check",), "no decoder"), (("lte.ulsch.decode",), "several codes"),
                (("nr.sch.combine",), "several transmissions"),
                (("lte.turbo.decode", "F=0"), "K is missing"), ((*TURBO, "soft=1,2"), "K, F"),
                (("lte.turbo.decode", "K=41", "F=0"), "41"),
                (("lte.turbo.decode", "K=8", "F=0"), "40 to 6144"),
                (("lte.dci.decode", "E=8", *DCI[2:]), "not below 0.1 even at 20 dB"),
                ((*HI, "--bler", 0.31), "--bler"), ((*HI, "--bler", 0), "--bler"),
                ((*HI, "--words", 34), "35 or more"), ((*HI, "--max-loss", "nan"), "--max-loss"),
                ((*HI, "--jobs", 0), "--jobs"), ((*HI, "--snr", "0:100:0.01"), "points"),
                *(((*HI, "--snr", each), "FROM:TO:STEP")
                  for each in ("1", "0:1", "1:0:1", "0:1:0", "0:1:1:", "0:nan:1", "0:1:0.0005")),
                ((*DCI, "--noise", 99), "100"), ((*TURBO, "--noise", 100), "CRC"),
                ((*DCI, "--noise", 100, "--max-loss", 1), "--max-loss"),
                (("nr.sch.decode", "G=120", "A=24", "bg=2", "Qm=2", "N_L=1", "rv=2", "tbs_lbrm=0",
                  "--noise", 100), "rv=0"),
                ((*HI, "--html", "no/such/folder.html"), "folder"),
                ((*HI, *REFERENCE), "one live implementation")):
            with self.subTest(words):
                self.refused("curve", *REFERENCE, *words, saying=saying)
        self.refused("curve", *self.odd_decoder("sound"), *TURBO, saying="does not offer")
        self.refused("curve", "--responses", "answers.jsonl", *HI, saying="live")


class LookingAhead(CurveTest):
    def test_a_plugin_sees_just_the_words_that_come_next(self):
        for guard in (), ("--strict-memory",):
            result = self.curve(*self.odd_decoder("peeking"), *guard, *HI, "--snr", "-6:-3:3")
            sound = self.curve(*self.odd_decoder("sound"), *HI, "--snr", "-6:-3:3")
            self.assertEqual(result["implementation"]["points"], sound["implementation"]["points"])
            self.assertEqual(result["log"], ["looked ahead"])
