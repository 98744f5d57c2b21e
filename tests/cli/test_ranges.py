"""An operation's own cases leave no band of sizes untried, and demand nothing that is in doubt."""

import fnmatch
import json

from adapters import altered_model, faulty
from support import NO_DIAGNOSIS, VECTORS, CommandTest, content_of

FLIP_FIRST_BIT = "{0}['hex'] = '%x' % (int({0}['hex'][0], 16) ^ 8) + {0}['hex'][1:]"
WRONG_BLOCK = FLIP_FIRST_BIT.format("out['blocks'][-1]")


class Ranges(CommandTest):
    def cases(self, *patterns):
        """By operation: each case's size, verdict, base graph and count of received blocks."""
        found = {}
        for entry in json.loads((VECTORS / "manifest.json").read_text())["files"]:
            if not any(fnmatch.fnmatch(entry["operation"], pattern) for pattern in patterns):
                continue
            for case in json.loads(content_of(VECTORS / entry["name"]))["cases"]:
                given = case["in"]
                strings = given.get("blocks") or [given.get("data") or given["codeword"]]
                found.setdefault(entry["operation"], []).append(
                    {"size": given.get("A") or sum(each["bits"] for each in strings),
                     "ok": case["out"].get("ok"), "bg": given.get("bg"), "blocks": len(strings)})
        return found

    def assert_no_hole(self, sizes, low, high, name):
        rungs = [low, *sorted(size for size in set(sizes) if low < size < high), high]
        self.assertEqual([pair for pair in zip(rungs, rungs[1:]) if pair[1] > 1.25 * pair[0] + 8],
                         [], name)

    def test_no_size_in_use_is_far_from_a_case(self):
        largest = {"crc.24a": 1277992, "lte.tb": 391656, "lte.segment": 391656, "nr.uci": 1706,
                   "umts.crc": 42192, "umts.segment": 131072, "structure": 150000,
                   "wimax.burst_crc": 114800, "nr.tb": 1277992, "nr.segment": 1277992}
        for name, cases in self.cases(
                "crc.*", "wimax.*_crc.*", "lte.dci.attach", "lte.dci.check", "lte.cqi.attach",
                "lte.tb.*", "lte.segment.blocks", "nr.uci.attach", "nr.uci.check", "umts.crc.*",
                "umts.segment.blocks", "ueid.*", "structure.*", "nr.segment.blocks",
                "nr.tb.attach", "nr.tb.check").items():
            high = next((size for stem, size in largest.items() if name.startswith(stem)), 8448)
            self.assert_no_hole([case["size"] for case in cases], 128, high, name)
            if name.endswith(".check"):
                damaged = [case["size"] for case in cases if not case["ok"]]
                self.assert_no_hole(damaged, 256, min(high, 6000), name)
                self.assertGreaterEqual(max(damaged), high, name)

    def test_receivers_meet_the_block_counts(self):
        cases = self.cases("lte.tb.check", "nr.tb.check")
        self.assertLessEqual(set(range(1, 66)), {case["blocks"] for case in cases["lte.tb.check"]})
        for bg, every, most in (1, 64, 152), (2, 23, 23):
            counts = {case["blocks"] for case in cases["nr.tb.check"] if case["bg"] == bg}
            self.assertLessEqual({*range(1, every + 1), most}, counts)
            self.assertTrue(all(counts & set(range(C, C + 4)) for C in range(every, most)))

    def test_slips_that_the_first_edition_lets_pass(self):
        for operation, stack in (
                ("crc.12.attach", faulty("stride-remainder/64/41")),
                ("lte.tb.attach", altered_model("del out['blocks'][56:]")),
                ("nr.tb.attach", altered_model(
                    f"if 41 <= len(out['blocks']) <= 89: {WRONG_BLOCK}")),
                ("lte.segment.blocks", altered_model(f"if len(out['blocks']) == 7: {WRONG_BLOCK}")),
                ("crc.16.compute", altered_model(
                    "if 4200 < given['data']['bits'] < 8000: out['crc'] = '0x0000'")),
                ("crc.24a.check", altered_model(
                    "if given['codeword']['bits'] in range(200000, 260000): out = {'ok': False}"))):
            with self.subTest(operation):
                run = ("verify", *stack, "--only", operation, *NO_DIAGNOSIS)
                self.phyproof(*run, "--edition", 1)
                self.phyproof(*run, status=1)


class RatesInAFloat(CommandTest):
    def test_a_float_fails_only_advisory_cases(self):
        rounded = "(lambda x: __import__('array').array('f', [x])[0])"
        for rate, bound in (("f(n / d)", "0.67"), ("f(f(n) / f(d))", "0.67"),
                            ("f(f(n) / f(d))", "f(0.67)")):
            stack = altered_model(
                f"f = {rounded}; A, n, d = given['A'], given['rate_num'], given['rate_den']\n"
                f"out['bg'] = 2 if A <= 292 or A <= 3824 and {rate} <= {bound} or {rate} <= 0.25 "
                "else 1")
            with self.subTest(rate=rate, bound=bound):
                run = ("verify", *stack, "--only", "nr.graph.select", *NO_DIAGNOSIS)
                self.phyproof(*run, "--require-all")
                self.phyproof(*run, "--advisory", status=1)

    def test_what_a_float_decides_is_still_demanded(self):
        for slip in ("4 * given['rate_num'] == given['rate_den'] and given['A'] > 3824",
                     "given['rate_num'] == 1372 and given['A'] == 3824"):
            self.phyproof("verify", *altered_model(f"if {slip}: out['bg'] = 1"), "--only",
                          "nr.graph.select", status=1)
