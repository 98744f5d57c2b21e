"""What a report puts first: whether a network would meet the fault, false accepts, crashes and
the failing operations; in one run and in merged shards."""

import copy
import re

from adapters import altered_model, faulty
from conduct import ConductTest, bit_string, crc24a, crc_case, payload, unruly_command
from report_samples import operation, report
from support import NO_DIAGNOSIS, CommandTest

CLASSES = ("scheduled", "false_accepts", "false_refusals", "crashes")
SCHEDULED = {"flags": ["scheduled"]}


def flat(shown):
    return " ".join(shown.split())


def check_case(size, intact):
    parity = crc24a(payload(size)) ^ (not intact)
    return {"id": f"check/{size}", "out": {"ok": intact},
            "in": {"codeword": bit_string(f"{payload(size)}{parity:024b}")}}


class Impact(ConductTest):
    def setUp(self):
        super().setUp()
        self.vectors("crc.24a.compute", [*map(crc_case, (1, 2, 3)), crc_case(16, **SCHEDULED)])
        self.vectors("crc.24a.compute", [crc_case(size, **SCHEDULED) for size in (8, 24)], "more")

    def shown(self, *words):
        return flat(self.phyproof("verify", "--vectors", "set", *words, status=1).stdout)

    def wrong(self, first, last):
        return "--exec", unruly_command("wrong", first, last), *NO_DIAGNOSIS

    def assert_merges_alike(self, whole, *stack):
        for index in 1, 2:
            self.phyproof("verify", "--vectors", "set", *stack, "--shard", f"{index}/2",
                          "--json", f"{index}.json", status=None)
        merged = self.document("report", "report", "2.json", "1.json", status=1)
        for ours, theirs in zip((merged, *merged["operations"]), (whole, *whole["operations"])):
            self.assertEqual(*([owner.get(name) for name in CLASSES] for owner in (ours, theirs)))

    def test_scheduled_failures_come_first_in_every_format(self):
        whole = self.verify(*self.wrong(2, 16), status=1)
        self.assertEqual(whole["scheduled"], {
            "cases": 3, "failed": 2, "untested": 0,
            "smallest": {"operation": "crc.24a.compute", "id": "crc/8", "size": 8}})
        self.assert_merges_alike(whole, *self.wrong(2, 16))
        for option in (), *((f"--{name}", "-") for name in ("markdown", "html", "junit", "tap")):
            with self.subTest(option):
                shown = self.shown(*self.wrong(2, 16), *option)
                said = "yes: 2 of 3 scheduled cases fail, in 1 operation; the smallest is crc/8"
                self.assertIn(said, shown)
                self.assertIn("yes: 2 of 3 scheduled cases fail; the smallest is crc/8", shown)
                if "--junit" not in option:
                    self.assertLess(shown.index(said), shown.index("crc.24a.compute"))

    def test_only_scheduled_cases_that_ran_speak_for_a_network(self):
        self.assertIn("not in these cases: 0 of 3 scheduled cases", self.shown(*self.wrong(1, 3)))
        shown = self.shown(*self.wrong(1, 3), "--max-bits", 3)
        self.assertIn("unknown: no scheduled case", shown)
        self.assertNotIn("not in these cases", shown)
        shown = self.shown(*altered_model(
            "reply = {8: {'unsupported': 'no'}, 1: {'error': 'no'}}.get(given['data']['bits'])"))
        self.assertIn("unknown: 1 scheduled case has no result; none fails of the 2", shown)
        self.assertNotIn("not in these cases", shown)

    def test_one_operations_scheduled_passes_do_not_clear_another(self):
        self.vectors("crc.24a.check", [check_case(1, True)])
        shown = self.shown(*faulty("drops-partial-byte"))
        self.assertRegex(shown, r"\AWould a network meet it\? \([^)]*\) network unknown: "
                                "no scheduled case ran in 1 of the 2 failing operations")

    def test_a_pass_says_nothing_of_it(self):
        self.assertNotIn("network", self.phyproof("verify", "--vectors", "set", "--plugin",
                                                  "reference").stdout)

    def test_false_accepts_are_counted_apart_and_come_first(self):
        self.vectors("crc.24a.check", [check_case(size, True) for size in range(1, 14)])
        self.vectors("crc.24a.check", [check_case(size, False) for size in (30, 31, 40)], "bad")
        stack = altered_model("if 'crc' in out: out['crc'] = 1\n"
                              "elif given['codeword']['bits'] % 64: out['ok'] = not out['ok']")
        whole = self.verify(*stack, *NO_DIAGNOSIS, status=1)
        for owner in whole, whole["operations"][1]:
            self.assertEqual([(owner[name]["failed"], owner[name]["cases"],
                               owner[name]["smallest"]["id"]) for name in CLASSES[1:3]],
                             [(2, 3, "check/30"), (13, 13, "check/1")])
        self.assertNotIn("false_accepts", whole["operations"][0])
        self.assert_merges_alike(whole, *stack, *NO_DIAGNOSIS)
        shown = flat(self.phyproof("report", self.write("r.json", whole), status=1).stdout)
        self.assertRegex(shown, r"false accepts 2 of 3 .*? false refusals 13 of 13 .* "
                                r"FAIL crc.24a.check \(.* false accept check/30 "
                                r".* smallest check/1 .* FAIL crc.24a.compute \(")

    def test_a_crash_behind_many_wrong_answers_is_shown_with_its_words(self):
        self.crc_vectors(range(30, 50), "large")
        shown = self.shown(*NO_DIAGNOSIS, *altered_model(
            "out['crc'] = 1\nprint('size', given['data']['bits'], file=__import__('sys').stderr)\n"
            "if given['data']['bits'] == 45: reply = {'crash': 1}"))
        self.assertRegex(shown, r"crash crc/45 outcome crashed.* printed in this case \| size 45 ")


class Folding(CommandTest):
    def many(self, failing, offered=range(60)):
        return report("fail" if failing else "pass", [
            operation(f"{'ab'[i // 30]}.op{i}", failed=int(i in failing),
                      basis="proposal" if i > 57 else "standard") for i in offered])

    def lines(self, *saved, status=1, option=()):
        files = [self.write(f"{i}.json", each) for i, each in enumerate(saved)]
        shown = self.phyproof("report", *files, *option, status=status).stdout
        return [flat(re.sub(r"[|\\]|\*\*", "", line)) for line in shown.splitlines()]

    def assert_in_a_row(self, lines, *wanted):
        self.assertIn("\n".join(wanted), "\n".join(lines))

    def test_failing_operations_come_first_and_passing_families_fold_by_basis(self):
        for option in (), ("--markdown", "-"):
            lines = self.lines(self.many({40}), option=option)
            self.assert_in_a_row(lines, "pass 30 of a.* 30 passed standard",
                                 "pass 27 of b.* 27 passed standard",
                                 "pass 2 of b.* 2 passed proposal")
            self.assertLess(lines.index("FAIL b.op40 1 passed, 1 failed standard"),
                            lines.index("pass 30 of a.* 30 passed standard"))

    def test_a_folded_line_hides_no_gap(self):
        saved = self.many(())
        saved["operations"][0]["notes"] = ["Unsupported: no licence"]
        saved["operations"][1]["coverage"] = [{"what": "all", "cases": 1, "complete": False}]
        self.assert_in_a_row(self.lines(saved, status=0), "pass a.op0 1 passed standard",
                             "Unsupported: no licence", "pass 29 of a.* 29 passed standard",
                             "the sweep is incomplete in 1")

    def test_a_matrix_folds_what_none_fails_and_counts_what_each_tested(self):
        self.assert_in_a_row(
            self.lines(self.many(()), self.many({40}, range(25, 58))),
            "b.op40 standard pass 1/1 FAIL 1/2",
            "30 of a.* standard pass, all 30 pass 5, untested 25",
            "27 of b.* standard pass, all 27 pass, all 27", "2 of b.* proposal pass, all 2 -")

    def test_one_cause_in_many_operations_is_told_within_two_screens(self):
        shown = self.phyproof("verify", *faulty("drops-partial-byte"), "--max-bits", 300,
                              "--diagnosis-seconds", 1, status=1).stdout
        start, *details = re.split(r"(?m)^FAIL  ", shown)
        self.assertGreater(len(details), 60)
        self.assertLess(start.count("\n"), 100)
        self.assertIn("drops-partial-byte: The bits", start)
        self.assertRegex(shown.splitlines()[-1], r"^FAIL: .* operations failing$")


class MergedDiagnoses(CommandTest):
    SLIP, OTHER = ({"fault": name, "text": "Slips."} for name in ("slip", "other"))

    def merged(self, *members):
        """Of shards that each fail one operation, with those members. Their order is no matter."""
        files = [self.write(f"{i}.json", report(
            "fail", [operation("a.b", failed=1, **copy.deepcopy(own))], kind="verify",
            not_offered=[], shard={"index": i, "count": len(members)}))
            for i, own in enumerate(members, 1)]
        one, other = (self.document("report", "report", *order, status=1)["operations"][0]
                      for order in (files, files[::-1]))
        self.assertEqual(one, other)
        return one

    def naming(self, step, size, finding=SLIP):
        return {"diagnosis": [{**finding, "step": step}], "chain": {
            "steps": [{"name": "early"}, {"name": "late"}], "step": step, "case": f"a.b/{size}",
            "failure": {"id": "a.b/1", "outcome": "failed", "size": size}}}

    def test_real_shards_keep_their_chain(self):
        run = ("verify", *faulty("drops-partial-byte"), "--only", "lte.dlsch.encode")
        for index in 1, 2:
            self.phyproof(*run, "--shard", f"{index}/2", "--json", f"{index}.json", status=None)
        self.assertRegex(self.phyproof("report", "1.json", "2.json", status=1).stdout,
                         r"\n  chain +\[lte.tb.attach\] > lte.turbo.encode > .*concatenate\n")

    def test_the_chain_is_that_of_the_earliest_step_and_the_smallest_case(self):
        entry = self.merged(self.naming("late", 1), self.naming("early", 9),
                            self.naming("early", 5))
        self.assertEqual(entry["diagnosis"], [{**self.SLIP, "step": "early"}])
        self.assertEqual(entry["chain"]["case"], "a.b/5")

    def test_a_chain_falls_with_a_cause_that_another_shard_rules_out(self):
        entry = self.merged(self.naming("late", 1), {"diagnosis": []})
        self.assertEqual((entry["diagnosis"], entry.get("chain")), ([], None))

    def test_a_shard_that_ran_out_of_time_rules_out_nothing(self):
        entry = self.merged(self.naming("late", 1), {"diagnosis_cut_short": True})
        self.assertIn("1 of its 2 shards", entry["diagnosis"][0]["scope"])
        self.assertEqual((entry["chain"]["step"], entry["diagnosis_cut_short"]), ("late", True))

    def test_a_finding_is_no_surer_than_all_shards_allow(self):
        for matches, wanted in (((None, "cases"), "cases"), (("probed", "cases"), "cases"),
                                (("possible", "possible"), "possible"),
                                (("possible", "probed"), "probed")):
            finding, = self.merged(*({"diagnosis": [{**self.SLIP, "match": match} if match
                                                    else self.SLIP]}
                                     for match in matches))["diagnosis"]
            self.assertEqual(finding["match"], wanted)

    def test_half_of_a_pair_never_stands_for_the_whole(self):
        pair = [{**self.SLIP, "part": 1}, {**self.OTHER, "part": 2}]
        entry = self.merged({"diagnosis": [self.SLIP]}, {"diagnosis": pair})
        self.assertEqual(entry["diagnosis"], [
            {**finding, "scope": "the answers in 1 of its 2 shards, shard 2"} for finding in pair])

    def test_the_bounds_and_scope_of_one_shard_say_so(self):
        limit = {"text": "It aborts above 9.", "limit": "crashed"}
        found, bound = self.merged(
            {"diagnosis": [self.SLIP]},
            {"diagnosis": [{**self.SLIP, "observed": "From 40 on.", "scope": "3 of 9 answers"},
                           limit]})["diagnosis"]
        self.assertEqual((found["observed"], found["scope"]), (
            "In shard 2: From 40 on.", "part of the answers; in shard 2: 3 of 9 answers"))
        self.assertIn("1 of its 2 shards", bound["scope"])
