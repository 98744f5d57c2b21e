"""The terminal, JUnit, TAP and Markdown reports, read by real readers."""

import json
import os
import pty
import random
import re
import subprocess
import xml.etree.ElementTree

import junitparser

import report_samples as samples
from report_samples import baseline, failing, operation, report
from support import PROGRAM, CommandTest, validator

FAULTY = ("--plugin", "faulty", "--config", "drops-partial-byte")
REFERENCE = ("--plugin", "reference")
FORMATS = ("--junit", "r.xml", "--tap", "r.tap", "--markdown", "r.md", "--html", "r.html")


class ReportTest(CommandTest):
    def run_all(self, *words, status):
        """Writes every format, checks that JUnit and TAP agree with the exit status, and gives
        the terminal's text."""
        shown = self.phyproof(*words, *FORMATS, status=status).stdout
        self.assertRegex(shown.splitlines()[-1], "^FAIL: " if status else "^PASS: ")
        suite, = junitparser.JUnitXml.fromfile(str(self.folder / "r.xml"))
        self.tests = {case.name: case for case in suite}
        self.red = [name for name, case in self.tests.items()
                    if any(isinstance(item, junitparser.Failure) for item in case.result)]
        self.assertEqual((suite.tests, suite.failures), (len(self.tests), len(self.red)))
        self.assertEqual(bool(self.red), bool(status))
        proved = self.tool("prove", "--norc", "--exec", "cat", "r.tap", status=status).stdout
        self.assertNotIn("Parse errors", proved)
        self.assertIn(f"Tests={len(self.tests)},", proved)
        if status:
            self.assertIn(f"Failed: {len(self.red)})", proved)
        return shown

    def render(self, saved):
        path = self.write("saved.json", saved)
        return self.run_all("report", path, status=int(saved["verdict"] == "fail"))

    def read(self, name):
        return (self.folder / name).read_bytes().decode()

    def assert_in_order(self, shown, *phrases):
        rest = " ".join(shown.split())
        for phrase in phrases:
            self.assertIn(phrase, rest)
            rest = rest.partition(phrase)[2]


class RealRuns(ReportTest):
    def test_a_pass_of_a_few_has_a_line_and_a_test_for_each_operation(self):
        shown = self.run_all("verify", *REFERENCE, "--only", "crc.8.*", "--only", "ueid.*",
                             "--json", "r.json", status=0)
        operations = json.loads(self.read("r.json"))["operations"]
        self.assertEqual(list(self.tests), [entry["name"] for entry in operations])
        for entry in operations:
            self.assertRegex(shown, rf"pass +{entry['name']} +{entry['totals']['passed']:,} passed"
                                    rf" +{entry['basis']} +{re.escape(entry['clause'])}\n")
        self.assertIn("--advisory runs them", " ".join(shown.split()))
        self.assertNotIn("diagnosis", shown)

    def test_a_failure_is_explained_in_every_format(self):
        shown = self.run_all("verify", *FAULTY, "--only", "crc.24a.*", "--json", "r.json", status=1)
        operations = [entry for entry in json.loads(self.read("r.json"))["operations"]
                      if entry["verdict"] == "fail"]
        self.assertEqual(self.red, [entry["name"] for entry in operations])
        self.assertGreater(len(operations), 1)
        for entry in operations:
            fault, = [item for item in entry["diagnosis"] if item["fault"] == "drops-partial-byte"]
            failure = entry["failures"][0]
            facts = (fault["fault"], failure["id"], "expected", "got",
                     failure["difference"]["text"], failure["repeat"], entry["minimal"]["calc"])
            self.assert_in_order(shown, f"FAIL {entry['name']} (", *facts)
            details = self.tests[entry["name"]].result[0].text
            self.assert_in_order(details, fault["mend"], *facts[1:])
            self.assertIn(failure["repeat"], self.read("r.md"))
            self.assertIn(failure["repeat"], self.read("r.tap"))
        self.assertEqual(" ".join(shown.split()).count(f"{fault['fault']}: {fault['text']}"), 1)

    def test_the_printed_vector_file_reproduces_the_failure(self):
        shown = self.phyproof("verify", *FAULTY, "--only", "crc.24a.compute", status=1).stdout
        path = self.write("one.json", re.search(r"vector file +(\{.*)", shown)[1])
        shown = self.run_all("verify", *FAULTY, "--vectors", path, status=1)
        self.assertIn("FAIL: 1 failed;", shown)
        self.phyproof("verify", *REFERENCE, "--vectors", path)

    def test_a_sweep_shows_its_coverage(self):
        shown = self.run_all("verify", *REFERENCE, "--sweep", "--only", "lte.pbch.attach",
                             "--json", "r.json", status=0)
        coverage = json.loads(self.read("r.json"))["operations"][0]["coverage"]
        self.assert_in_order(shown, "sweep", coverage[0]["what"], f"{coverage[0]['cases']:,} cases")

    def test_a_baseline_accepts_and_then_says_first_what_changed(self):
        only = ("--only", "crc.24a.*")
        self.phyproof("verify", *FAULTY, *only, "--write-baseline", "known.json", status=None)
        shown = self.run_all("verify", *FAULTY, *only, "--baseline", "known.json", status=0)
        self.assertRegex(shown, r"accepted +crc.24a.compute")
        self.assertIn("accepted by the baseline", self.tests["crc.24a.compute"].result[0].message)
        shown = self.run_all("verify", *REFERENCE, *only, "--baseline", "known.json", status=1)
        self.assertRegex(shown, r"\AChanges from the baseline.*\n +newly passing")
        self.assertIn("newly passing", self.tests["crc.24a.compute"].result[0].text)

    def test_interop_shows_who_fails_with_whom(self):
        shown = self.run_all("interop", *REFERENCE, *FAULTY, "--only", "crc.24a.*", status=1)
        self.assertEqual((len(self.tests), len(self.red)), (4, 3))
        self.assertRegex(shown, r"\[1\] +pass.* FAIL.*\n.*\[2\] +FAIL.* SHARED FAULT")
        self.assert_in_order(shown, "agree with each other, not with the standard")

    def test_a_matrix_has_operations_down_and_implementations_across(self):
        self.phyproof("verify", *REFERENCE, "--only", "crc.24[ab].compute", "--json", "a.json")
        self.phyproof("verify", *FAULTY, "--only", "crc.24a.compute", "--json", "b.json", status=1)
        shown = self.run_all("report", "a.json", "b.json", status=1)
        self.assertRegex(shown, r"crc.24a.compute +standard +pass \S+ +FAIL \S+\n"
                                r" +crc.24b.compute +standard +pass \S+ +-\n")
        self.assertEqual(len(self.tests), 3)
        self.assertRegex(" ".join(self.red), r"\A[^:]+ \[2\]: crc.24a.compute\Z")

    def test_an_audit_shows_every_claim(self):
        shown = self.run_all("audit", "--json", "r.json", status=1)
        claims = json.loads(self.read("r.json"))["claims"]
        self.assertEqual(len(self.tests), len(claims))
        self.assertEqual(self.red, [claim["id"] for claim in claims
                                    if claim["verdict"] == "contradicted"])
        for claim in claims:
            self.assert_in_order(shown, *(claim[key] for key in (
                "document", "id", "stated", "computed", "explanation") if claim[key]))

    def test_colour_is_for_terminals_that_want_it(self):
        path = self.write("saved.json", failing())
        for setting, coloured in ("", True), ("1", False):
            ours, theirs = pty.openpty()
            subprocess.run([PROGRAM, "report", path], stdout=theirs, timeout=60,
                           env={**os.environ, "TERM": "xterm", "NO_COLOR": setting})
            os.close(theirs)
            shown = os.read(ours, 65536)
            os.close(ours)
            self.assertIn(b"FAIL", shown)
            self.assertEqual(b"\x1b[" in shown, coloured)
        self.assertNotIn("\x1b", self.phyproof("report", path, status=1).stdout)


class Verdicts(ReportTest):
    def test_a_run_that_fails_with_no_failing_case_is_red(self):
        whole = "the run as a whole"
        for members, red, saying in (
                ({"problems": ["it ended with status 3"]}, whole, "status 3"),
                ({"selection": {"require_all": True}, "not_offered": ["c.d"]}, whole, "c.d"),
                ({"baseline": baseline(("no_longer_run", "c.d"))}, whole, "no longer run"),
                ({"baseline": baseline(("newly_passing", "a.b"))}, "a.b", "newly passing"),
                ({}, whole, "1 passed")):
            with self.subTest(members):
                self.assertIn(saying, self.render(report("fail", [operation("a.b")], **members)))
                self.assertEqual(self.red, [red])
                self.assertIn(saying, self.tests[red].result[0].text)

    def test_accepted_failures_stay_out_of_the_red(self):
        known = operation("a.b", failed=1, verdict="accepted")
        self.render(report("pass", [known, operation("c.d", failed=1)], baseline=baseline()))
        self.render(report("fail", [known, operation("c.d", failed=1, verdict="fail")],
                           baseline=baseline(("newly_failing", "c.d"))))
        self.assertEqual(self.red, ["c.d"])

    def test_only_the_claims_that_changed_fail_an_audit_with_a_baseline(self):
        claims = [{"id": f"{name}/case", "document": "paper", "verdict": verdict}
                  for name, verdict in (("known", "contradicted"), ("new", "contradicted"),
                                        ("mended", "holds"), ("same", "holds"))]
        changed = baseline(("newly_failing", "new"), ("newly_passing", "mended"))
        self.render(report("fail", [], kind="audit", claims=claims, baseline=changed))
        self.assertEqual(self.red, ["new/case", "mended/case"])
        changed["changes"][0].update(operation="paper", count=2)
        self.render(report("fail", [], kind="audit", claims=claims, baseline=changed))
        self.assertEqual(self.red, ["known/case", "new/case", "mended/case"])

    def test_an_empty_shard_passes(self):
        shown = self.run_all("verify", *REFERENCE, "--only", "crc.8.compute/length/1",
                             "--shard", "500/500", status=0)
        self.assert_in_order(shown, "shard 500 of 500", "PASS: no cases")

    def test_equal_names_stay_apart(self):
        self.render(report("fail", [operation("a"), operation("a (2)"), operation("a", failed=1)]))
        self.assertEqual((list(self.tests), self.red), (["a", "a (2)", "a (3)"], ["a (3)"]))


class Details(ReportTest):
    def marked(self, shown):
        """What stands above each row of carets."""
        lines = shown.splitlines()
        return ["".join(above for above, mark in zip(lines[i - 1], line) if mark == "^")
                for i, line in enumerate(lines) if set(line) == {" ", "^"}]

    def test_every_member_is_shown_in_order(self):
        for sample in samples.every_member().values():
            validator("report").validate(sample)
        self.assert_in_order(
            self.render(samples.every_member()["verify"]),
            "newly failing a.b, 1 case: a.b/case",
            "network yes: 1 of 3 scheduled cases fail, in 1 operation; the smallest is a.b/other",
            "acme 2.1 (fast)", "command ./acme", "standard sweep, seed 1",
            "only a.*, flagged edge, not flagged big, --max-bits 9, --require-all", "2 merged",
            "FAIL a.b 1 passed, 2 failed 1 of 3 fail proposal", "every size (incomplete: 3 cases)",
            "slip: Wrong. mend Mend. holds for shard 1",
            "poly 0x9b, init 0x00, xorout 0xff, reflect_in true, reflect_out false",
            "ports=2: uses 0x00 in place of 0xff", "Only odd sizes. (a pattern, not a cause)",
            "chain a.first ([a.inner]) > a.last", "crashed: SIGSEGV", "| oops",
            "bd10... (999 bits)", "2 x 40 bits", "30 x 16 bits", "repeat run it", "calc it",
            '{"operation":"a.b"}', "remark", "exit 3", "| printed", "c.{d,e}", "3 cases left out",
            "a.b never gave data", "FAIL: 1 passed, 2 failed")

    def test_differences_are_marked_but_fillers_are_not(self):
        shown = self.render(samples.every_member()["verify"])
        self.assertEqual(self.marked(shown)[:3], ["b", "1", "e"])

    def test_a_long_value_is_cut_around_the_difference(self):
        shown = self.render(failing(
            expected={"word": {"bits": 8000, "hex": "00" * 1000}},
            got={"word": {"bits": 8000, "hex": "00" * 700 + "c0" + "00" * 299}},
            difference={"text": "at 5,600", "field": "word", "bit": 5600}))
        self.assertIn(f"...{'0' * 24}c{'0' * 23}... (8,000 bits, from bit 5,504)", shown)
        self.assertEqual(self.marked(shown), ["c"])

    def test_a_large_minimal_case_points_to_its_file(self):
        saved = samples.every_member()["verify"]
        minimal = saved["operations"][0]["minimal"]
        del minimal["vectors"]
        self.assertIn("--repro DIR", self.render(saved))
        minimal["file"] = "repro/a.b.json"
        self.assert_in_order(self.render(saved), "vector file repro/a.b.json")

    def test_faults_that_fit_equally_are_alternatives_and_the_widest_is_the_finding(self):
        wide, narrow = ({"fault": name, "text": "Slips."} for name in ("wide", "narrow"))
        operations = [operation(f"op{i}", failed=1, diagnosis=[wide]) for i in range(6)]
        operations[0]["diagnosis"].insert(0, narrow)
        _, details, findings = self.render(report("fail", operations)).split("Findings")
        self.assertTrue(details.startswith(findings.partition("FAIL:")[0]))
        self.assert_in_order(details, "diagnosis narrow: Slips. or equally wide: Slips.",
                             "diagnosis wide, as for op0")
        self.assert_in_order(findings, "diagnosis wide: Slips. in op0, op1")
        self.assertNotIn("narrow", findings)

    def test_half_a_command_is_never_printed(self):
        self.assertNotIn("run x", self.render(failing(repeat="run " + "x" * 9000)))

    def test_the_log_is_for_failing_runs(self):
        self.assertNotIn("chatter", self.render(report("pass", [operation("a")], log=["chatter"])))


class ForeignInput(ReportTest):
    def markdown_elements(self):
        page = self.tool("cmark-gfm", "--unsafe", "-e", "table", "-e", "autolink", "-e",
                         "strikethrough", "r.md").stdout
        root = xml.etree.ElementTree.fromstring(f"<body>{page}</body>")
        return root, [element.tag for element in root.iter() if element.tag != "code"]

    def test_hostile_text_stays_text(self):
        for kind, sample in samples.every_member().items():
            with self.subTest(kind):
                self.render(samples.with_text(sample, "harmless"))
                _, harmless = self.markdown_elements()
                shown = self.render(samples.with_text(sample, samples.HOSTILE))
                for content in shown, *map(self.read, FORMATS[1::2]):
                    self.assertNotRegex(content, "[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e\uffff]")
                self.assertIn(r"\x00\x1b[2J\x0d\x0aok", shown)
                root, hostile = self.markdown_elements()
                self.assertEqual(hostile, harmless)
                self.assertIn(samples.HOSTILE.partition("\x00")[0], "".join(root.itertext()))

    def test_members_of_any_type_and_size_are_survived(self):
        absurd = [None, True, -1, 0, 2 ** 40, 2 ** 63 - 1, -2 ** 63, 1e308, 5e-324, "", "é" * 3000,
                  samples.HOSTILE, [], {}, [[]], [{}] * 20, [None], {"bits": 2 ** 40, "hex": "fz"}]
        chance = random.Random(6)
        rendered = 0
        for _ in range(50):
            for sample in samples.every_member().values():
                for container, key in chance.sample(list(samples.places(sample)), 4):
                    container[key] = chance.choice(absurd)
                result = self.phyproof("report", self.write("saved.json", sample), *FORMATS,
                                       status=None)
                self.assertIn(result.returncode, (1, 2), sample)
                if result.returncode == 1:
                    rendered += 1
                    root = xml.etree.ElementTree.fromstring(self.read("r.xml"))
                    self.assertIsNotNone(root.find(".//failure"), sample)
        self.assertGreater(rendered, 50)

    def test_every_format_stays_under_5_mb(self):
        large = samples.with_text(samples.every_member()["verify"], "\"<" * 400)
        entry = large["operations"][0]
        large = report("fail", [{**entry, "name": f"op{i}"} for i in range(77)])
        many = [operation(f"{i}" + "&" * 190) for i in range(30000)] + [operation("z", failed=1)]
        for saved in report("fail", [], kind="matrix", reports=[large] * 4), report("fail", many):
            shown = self.render(saved)
            for content in shown, *map(self.read, FORMATS[1::2]):
                self.assertLess(len(content.encode()), 5000000)
            self.assertIn("left out to keep this small", self.read("r.html"))
