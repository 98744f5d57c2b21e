"""`serve IMPL` gives a plugin's own answers, wrong ones and failures too."""

import json
import shlex

from conduct import END, ConductTest, bit_string, counts, failures, first_failure, unruly_plugin
from faces import FaceTest
from support import PROGRAM


def served(*implementation):
    return "--exec", shlex.join(map(str, [PROGRAM, "serve", *implementation]))


class ServeAll(FaceTest):
    def test_every_operation(self):
        self.assert_passes_the_sample(self.sample(3), *served("--plugin", "reference"))


class Serve(ConductTest):
    def test_a_wrong_plugin_fails_as_it_does_directly(self):
        plugin = "--plugin", "faulty", "--config", "drops-partial-byte"
        direct = self.verify(*plugin, status=1)
        self.phyproof("requests", "--vectors", "set", "--out", "requests")
        responses = self.phyproof("serve", *plugin, input=(self.folder / "requests").read_text())
        report = self.verify("--responses", self.write("responses", responses.stdout), status=1)
        self.assertEqual((counts(report), failures(report)), (counts(direct), failures(direct)))
        self.assertEqual(report["implementation"]["name"], direct["implementation"]["name"])

    def test_a_crash_costs_one_answer(self):
        plugin = self.compile("unruly_plugin")
        report = self.verify(*served(*unruly_plugin(plugin, "abort", 4)), status=1)
        self.assertEqual(counts(report), {"passed": 8, "errored": 1})
        self.assertIn("it crashed", first_failure(report)["reason"])
        self.assertIn("last words", report["log"])

    def test_trouble_after_the_last_case_is_exit_1(self):
        plugin = unruly_plugin(self.compile("unruly_plugin"), "abort", END)
        self.assertIn("after the last case", self.phyproof("serve", *plugin, status=1).stderr)

    def test_a_stray_marker_does_not_become_a_bit(self):
        request = {"id": 1, "op": "lte.segment.blocks", "in": {"data": bit_string("0" * 40)}}
        shown = self.phyproof("serve", "--plugin", self.compile("marking_plugin", "-DMARKED_BIT=0"),
                              input=json.dumps(request)).stdout
        self.assertIn("neither 0 nor 1", json.loads(shown)["error"])

    def test_what_it_does_not_offer_and_what_no_one_could_answer(self):
        asked = [{"phyproof": 1}, {"id": 1, "op": "lte.segment.sizes", "in": {"B": 40}},
                 {"id": 2, "op": "lte.tb.check", "in": {"blocks": [], "A": -1}}]
        shown = self.phyproof("serve", "--plugin", self.compile("marking_plugin"),
                              input="\n".join(map(json.dumps, asked))).stdout
        greeting, other, wrong = map(json.loads, shown.splitlines())
        self.assertEqual(len(greeting["operations"]), 3)
        self.assertEqual(other, {"id": 1, "unsupported": "not offered"})
        self.assertIn("A is -1", wrong["error"])

    def test_usage_errors(self):
        self.refused("serve", "--plugin", "reference", "--plugin", "faulty", saying="one --plugin")
        self.refused("serve", "--responses", "set/crc.24a.compute.json", saying="one --plugin")
        self.refused("serve", "--plugin", "./none.so", saying="cannot open")
