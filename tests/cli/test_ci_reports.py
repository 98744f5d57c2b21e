"""What CI servers ask of JUnit and Markdown beyond their syntax."""

import json
import xml.etree.ElementTree

import report_samples as samples
from report_samples import operation, report
from support import PROGRAM, CommandTest

# The rules of Jenkins' xUnit schema for the elements that we write: the attributes that each
# needs, those that it may also have, and its children.
RULES = {
    "testsuites": ("", "name time tests failures errors", "testsuite"),
    "testsuite": ("name tests failures errors", "time skipped", "properties testcase system-out"),
    "properties": ("", "", "property"),
    "property": ("name value", "", ""),
    "testcase": ("name", "time classname", "skipped failure system-out"),
    "skipped": ("", "type message", ""),
    "failure": ("", "type message", ""),
    "system-out": ("", "", ""),
}


class CiReports(CommandTest):
    def junit(self, *words, status):
        root = xml.etree.ElementTree.fromstring(
            self.phyproof(*words, "--junit", "-", status=status).stdout)
        for element in root.iter():
            needed, optional, children = (set(names.split()) for names in RULES[element.tag])
            self.assertLessEqual(needed, set(element.attrib))
            self.assertLessEqual(set(element.attrib), needed | optional)
            self.assertLessEqual({child.tag for child in element}, children)
            if "time" in optional:
                self.assertRegex(element.get("time"), r"\A\d+\.\d{3}\Z")
        return root

    def names(self, saved):
        root = self.junit("report", self.write("saved", saved), status=None)
        return [(test.get("classname"), test.get("name")) for test in root.iter("testcase")]

    def test_every_kind_of_report_is_within_the_schema_of_jenkins(self):
        for saved in samples.every_member().values():
            self.assertTrue(self.names(saved))

    def test_a_curve_is_one_test_which_passes_only_if_it_was_judged(self):
        curve = "curve", "--plugin", "reference", "lte.hi.decode"
        for limit, status, element in [([], 0, "skipped"), (["--max-loss=3"], 0, "system-out"),
                                       (["--max-loss=-3"], 1, "failure")]:
            (test,) = self.junit(*curve, *limit, status=status).iter("testcase")
            self.assertEqual((test.get("name"), [child.tag for child in test]),
                             ("lte.hi.decode: loss at 10%", [element]))
            self.assertIn("crosses 10% at", test[0].text)
        (test,) = self.junit(*curve[:3], "nr.uci.decode", "E=64", "A=16", "--noise=100",
                             status=0).iter("testcase")
        self.assertEqual(test.get("name"), "nr.uci.decode E=64 A=16: noise")

    def test_names_outlast_a_version_and_a_failure(self):
        for version, verdict, failed in ("2.1", "pass", 0), ("2.2-g81f3", "fail", 1):
            saved = report(verdict, [operation("a.b", failed=failed)],
                           implementation={"name": "acme.so", "version": version})
            self.assertEqual(self.names(saved), [("phyproof.acme_so", "a.b")])

    def test_times_reach_junit_and_are_saved_only_on_request(self):
        run = ("verify", "--exec", f"{PROGRAM} serve | (read g; echo $g; sleep 0.1; cat)",
               "--only", "crc.8.compute", "--max-bits", "8")
        self.assertGreater(float(self.junit(*run, status=0).find(".//testcase").get("time")), 0)
        self.assertNotIn("seconds", self.document("report", *run))
        self.assertIn("crc.8.compute", self.document("report", *run, "--keep-times")["seconds"])

    def test_saved_times_add_up(self):
        saved = report("pass", [operation("a"), operation("b")], seconds={"a": 1.5, "b": 1200})
        root = self.junit("report", self.write("saved", saved), status=0)
        self.assertEqual([element.get("time") for element in root.iter() if element.get("time")],
                         ["1201.500", "1201.500", "1.500", "1200.000"])

    def test_markdown_fits_a_job_summary(self):
        entry = samples.with_text(samples.every_member()["verify"], "*<" * 400)["operations"][0]
        for operations in ([{**entry, "name": f"op{i}"} for i in range(77)],
                           [operation(f"{i}" + "&" * 190, failed=1) for i in range(4000)]):
            saved = self.write("saved", json.dumps(report("fail", operations)))
            shown = self.phyproof("report", saved, "--markdown", "-", status=1).stdout
            self.assertLess(len(shown.encode()), 1 << 20)
            self.assertIn("**FAIL**", shown[:200])
            page = self.tool("cmark-gfm", input=shown).stdout
            self.assertRegex(page[-400:], "<p>[^<]*left out to keep this small")
