"""LTE's senders: other people's answers, the trace, the flags, and wrong code of another making."""

import json
import os

from support import SOURCE, CommandTest, outside, published_cases

GRANT = ("I_cqi=6 I_ri=5 I_ack=5 N_prb=1 N_symb=12 N_prb_initial=1 N_symb_initial=12 Qm=2 N_L=1 "
         "rv=0 N_bundled=0")

# Changes to the IT++ adapter, whose DL-SCH shares no code with the model or the catalogue.
MISTAKES = {
    "turbo-fillers/sent": ("r == 0 ? F : 0", "0"),
    "turbo-fillers/skipped-in-d2": ("(stream == 2 ? 0 : F)", "F"),
    "turbo-subblock/d2-not-shifted": ("(stream == 2)", "0"),
    "turbo-buffer/parities-in-a-row": ("K_pi + 2 * k + stream - 1", "stream * K_pi + k"),
    "turbo-k0/rounded-down": ("(N_cb + 8 * R - 1)", "N_cb"),
    "lte-shares/longer-first": ("(r >= C - symbols % C)", "r < symbols % C"),
    "turbo-buffer/limit-only-for-k0": ("k % N_cb", "k % K_w"),
}
WRONG_ADAPTER = """#include <cstdlib>
#include <string>
static const int mistake = std::stoi(std::getenv("MISTAKE"));
%s
static const phyproof_operation offered[] = {{"lte.dlsch.encode", encoders::dlsch_encode}};
PHYPROOF_PLUGIN("wrong", "0", offered)
"""


def only(*patterns):
    return [word for pattern in patterns for word in ("--only", pattern)]


class Senders(CommandTest):
    def test_other_implementations_give_the_same_answers(self):
        folder = outside("chain-vectors")
        files = [*folder.glob("*/*lte.*.json"), *folder.glob("*/gold.*.json")]
        report = self.document("report", "verify", "--plugin", "reference", "--advisory",
                               "--vectors", folder, *only("lte.*", "gold.*"))
        self.assertEqual(report["totals"]["passed"],
                         sum(len(json.loads(path.read_text())["cases"]) for path in files))

    def test_the_trace_shows_every_step(self):
        words = f"data=0x0123456789abcdef cqi=0xabc ri=0b1 ack=0b101 {GRANT}".split()
        traced = self.document("calc", "calc", "lte.pusch.encode", *words, "rnti=0x4601",
                               "subframe=3", "cell_id=7", "--trace")
        self.assertEqual([each["step"].removeprefix("lte.") for each in traced["trace"]], [
            "segment.sizes", "ulsch.sizes", "tb.attach", "turbo.interleave", "turbo.encode",
            "ratematch.sizes", "turbo.ratematch", "blocks.concatenate", "dlsch.encode",
            "cqi.attach", "conv.encode", "conv.ratematch", "cqi.encode", "ri.encode",
            "rm32.encode", "ack.encode", "ulsch.multiplex", "ulsch.interleave",
            "ulsch.interleave", "ulsch.encode", "gold.sequence", "pusch.scramble"])
        unscrambled = self.document("calc", "calc", "lte.ulsch.encode", *words)
        self.assertEqual(traced["trace"][-3]["out"], unscrambled["out"])

    def test_rules_that_rest_on_little_are_flagged(self):
        seen = set()
        for case in published_cases("lte.pusch.encode"):
            given = case["in"]
            sizes = {given["ri"]["bits"], given["ack"]["bits"]}
            reasons = (max(sizes) >= 12, given["N_bundled"] in (3, 4, 7, 8),
                       given["Qm"] == 8 and bool(sizes & {1, 2}))
            self.assertEqual("unconfirmed" in case["flags"], any(reasons), case["id"])
            seen.add(reasons)
        self.assertEqual([any(column) for column in zip(*seen)], [True] * 3)

    def test_fillers_and_limits_are_flagged(self):
        for case in published_cases("lte.turbo.ratematch"):
            given = case["in"]
            whole = 96 * -(-given["d0"]["bits"] // 32)
            self.assertEqual(("fillers" in case["flags"], "limited" in case["flags"]),
                             (given["F"] > 0, given["N_cb"] < whole), case["id"])

    def test_the_encoders_of_real_libraries_pass_all_that_they_offer(self):
        itpp = "lte.turbo.interleave", "lte.turbo.encode", "lte.conv.encode"
        for plugin, names in ("itpp", itpp), ("libosmocore", ["lte.conv.encode"]):
            self.phyproof("verify", "--plugin", plugin, "--thorough", "--require-all",
                          "--edition", 2, *only(*names))

    def test_mistakes_in_another_stack_are_caught_and_named(self):
        source = (SOURCE / "plugins/adapters/itpp_encoders.h").read_text()
        for number, (right, wrong) in enumerate(MISTAKES.values()):
            self.assertEqual(source.count(right), 1, right)
            source = source.replace(right, f"(mistake == {number} ? ({wrong}) : ({right}))")
        self.tool("c++", "-O1", "-shared", "-fPIC", f"-I{SOURCE}/plugins/include", f"-I{SOURCE}",
                  "-o", "wrong.so", self.write("wrong.cpp", WRONG_ADAPTER % source), "-litpp")
        for number, fault in enumerate(MISTAKES):
            with self.subTest(fault):
                report = self.document("report", "verify", "--plugin", "./wrong.so", "--max-bits",
                                       20000, status=1, env={**os.environ, "MISTAKE": str(number)})
                found = report["operations"][0]["diagnosis"]
                self.assertIn(fault, [each.get("fault") for each in found])
