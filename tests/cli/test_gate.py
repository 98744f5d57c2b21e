"""Baselines: the gate fails on every change, and says first what changed."""

import json

from adapters import altered_model, faulty
from support import NO_DIAGNOSIS, CommandTest

SOUND = "pass"
KNOWN_FAULT = "if given['B'] == 41: out['C'] = 9"


class Gate(CommandTest):
    def vectors(self, *sizes):
        cases = [{"id": f"b/{B}", "in": {"B": B}, "out": {"C": 1}} for B in sizes]
        return self.write("v.json", {"schema": "phyproof/vectors/1",
                                     "operation": "lte.segment.sizes", "cases": cases})

    def setUp(self):
        super().setUp()
        self.source = ("--vectors", self.vectors(40, 41, 42))

    def write_baseline(self, statement, status=1):
        self.phyproof("verify", *altered_model(statement), *self.source, "--write-baseline",
                      "baseline.json", *NO_DIAGNOSIS, status=status)

    def changes(self, statement, status=1):
        report = self.document("report", "verify", *altered_model(statement), *self.source,
                               "--baseline", "baseline.json", *NO_DIAGNOSIS, status=status)
        return {each["kind"]: each["ids"] for each in report["baseline"]["changes"]}

    def test_known_failures_are_accepted(self):
        self.write_baseline(KNOWN_FAULT)
        accepted = json.loads((self.folder / "baseline.json").read_text())["accepted"]
        self.assertEqual([(each["id"], each["outcome"]) for each in accepted], [("b/41", "failed")])
        self.assertEqual(self.changes(KNOWN_FAULT, status=0), {})

    def test_every_change_fails_the_gate(self):
        self.write_baseline(KNOWN_FAULT)
        for statement, expected in (
                ("if given['B'] >= 41: out['C'] = 9", {"newly_failing": ["b/42"]}),
                (SOUND, {"newly_passing": ["b/41"]}),
                ("if given['B'] == 41: reply = {'error': 'x'}", {"newly_failing": ["b/41"]}),
                (KNOWN_FAULT + "\nif given['B'] == 40: reply = {'unsupported': 'x'}",
                 {"no_longer_supported": ["b/40"]}),
                ("reply = {'unsupported': 'x'}",
                 {"no_longer_supported": ["b/40", "b/41", "b/42"]})):
            with self.subTest(statement):
                self.assertEqual(self.changes(statement), expected)

    def test_the_output_opens_with_what_changed(self):
        self.write_baseline(SOUND, status=0)
        shown = self.phyproof("verify", *altered_model(KNOWN_FAULT), *self.source, "--baseline",
                              "baseline.json", status=1).stdout
        self.assertIn("newly failing", "".join(shown.lower().splitlines()[:4]))

    def test_new_cases_are_told_from_regressions(self):
        self.write_baseline(SOUND, status=0)
        self.vectors(40, 41, 42, 43, 44)
        self.assertEqual(self.changes(SOUND, status=0), {})
        self.assertEqual(self.changes("if given['B'] in (41, 44): out['C'] = 9"),
                         {"newly_failing": ["b/41"], "failing_new_case": ["b/44"]})

    def test_a_case_that_is_gone_fails_the_gate_though_the_count_is_the_same(self):
        self.write_baseline(SOUND, status=0)
        self.vectors(40, 41, 43)
        self.assertEqual(self.changes(SOUND), {"no_longer_run": []})

    def test_a_vanished_operation_fails_the_gate(self):
        only = ("--only", "crc.8.compute", "--only", "crc.16.compute")
        self.phyproof("verify", "--plugin", "reference", *only, "--write-baseline", "baseline.json")
        report = self.document("report", "verify", "--plugin", "itpp", *only, "--baseline",
                               "baseline.json", status=1)
        changes = report["baseline"]["changes"]
        self.assertEqual([(each["kind"], each["operation"]) for each in changes],
                         [("no_longer_supported", "crc.8.compute")])

    def test_a_sweep_notices_when_other_cases_pass(self):
        self.source = ("--sweep", "--only", "lte.segment.sizes", "--max-bits", 60)
        self.write_baseline("if given['B'] == 7: reply = {'unsupported': 'x'}", status=0)
        self.assertEqual(self.changes("if given['B'] == 7: reply = {'unsupported': 'x'}", 0), {})
        self.assertEqual(self.changes("if given['B'] == 8: reply = {'unsupported': 'x'}"),
                         {"newly_supported": ["lte.segment.sizes/sweep/size/7"],
                          "no_longer_supported": ["lte.segment.sizes/sweep/size/8"]})

    def test_cases_that_were_not_run_are_never_accepted(self):
        self.source = ("--vectors", self.vectors(*range(1, 8)), "--timeout", 1.5)
        hang = "if given['B'] > 2: __import__('time').sleep(99)"
        self.write_baseline(hang)
        self.assertEqual(self.changes(hang), {"not_run": ["b/6", "b/7"]})

    def test_a_wider_selection_is_refused(self):
        run = ("verify", *faulty("preset-ones"))
        self.phyproof(*run, "--only", "crc.8.*", "--write-baseline", "baseline.json", status=1)
        self.refused(*run, "--only", "crc.*", "--baseline", "baseline.json",
                     saying=("--only", "crc.8.*"))
        self.refused(*run, "--only", "crc.8.*", "--sweep", "--baseline", "baseline.json",
                     saying="--sweep")

    def test_a_baseline_can_be_renewed_in_place(self):
        self.write_baseline(KNOWN_FAULT)
        self.phyproof("verify", *altered_model(SOUND), *self.source, "--baseline", "baseline.json",
                      "--write-baseline", "baseline.json", status=1)
        self.assertEqual(self.changes(SOUND, status=0), {})

    def test_a_run_that_tests_nothing_keeps_the_old_baseline(self):
        self.write_baseline(KNOWN_FAULT)
        self.write_baseline("reply = {'unsupported': 'x'}", status=2)
        self.assertEqual(self.changes(KNOWN_FAULT, status=0), {})

    def test_an_audit_is_gated_alike(self):
        def claims(*crcs):
            return self.write("claims.json", {
                "schema": "phyproof/claims/1", "document": "Draft", "claims": [
                    {"id": f"example/{i}", "clause": "1", "operation": "wimax.burst_crc.compute",
                     "in": {"data": {"bits": 32, "hex": "1234abcd"}}, "out": {"crc": crc}}
                    for i, crc in enumerate(crcs)]})
        self.phyproof("audit", claims("0x5df0", "0x26cf"), "--write-baseline", "b.json", status=1)
        self.phyproof("audit", "claims.json", "--baseline", "b.json")
        report = self.document("report", "audit", claims("0x26cf", "0x5df0"), "--baseline",
                               "b.json", status=1)
        self.assertEqual({each["kind"]: each["ids"] for each in report["baseline"]["changes"]},
                         {"newly_failing": ["example/0"], "newly_passing": ["example/1"]})
