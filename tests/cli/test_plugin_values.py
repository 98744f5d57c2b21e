"""Values at the edges of what crosses to a plugin and back."""

import re

from conduct import ConductTest, bit_string, counts, failures, first_failure


def marked_case(name, digits, fillers=None):
    """The plugin marks each 1 of the digits; the case expects a filler at each 1 of `fillers`."""
    null = [[run.start(), len(run[0])] for run in re.finditer("1+", fillers or digits)]
    return {"id": name, "in": {"data": bit_string(digits)},
            "out": {"blocks": [{**bit_string("0" * len(digits)), "null": null}]}}


class PluginValues(ConductTest):
    def setUp(self):
        super().setUp()
        self.plugin = ("--plugin", self.compile("marking_plugin"))

    def test_any_number_of_marker_runs_stay_apart(self):
        self.vectors("lte.segment.blocks", [
            marked_case("two", "1100110"), marked_case("many", "10" * 50000),
            marked_case("fewer than the fillers", "0100010", "1110111"),
            marked_case("stray between", "1101011", "1100011"),
            marked_case("stray in the last", "10" * 500 + "11", "10" * 501)])
        report = self.verify(*self.plugin, status=1)
        self.assertEqual(failures(report),
                         {"stray between": "failed", "stray in the last": "failed"})
        self.assertIn("near bit 3,", first_failure(report)["reason"])

    def many_blocks(self, count, A):
        blocks = [{"bits": 8, "hex": f"{i % 256:02x}"} for i in range(count)]
        self.vectors("lte.tb.check", [{"id": "many", "in": {"blocks": blocks, "A": A},
                                       "out": {"ok": True}}])

    def test_strict_memory_holds_the_longest_list(self):
        self.many_blocks(1 << 18, A=8)
        report = self.verify(*self.plugin, "--strict-memory", status=0)
        self.assertEqual(counts(report), {"passed": 1})

    def test_strict_memory_finds_a_write_behind_a_late_block(self):
        self.many_blocks(5000, A=16)
        self.verify(*self.plugin, status=0)
        report = self.verify(*self.plugin, "--strict-memory", status=1)
        self.assertEqual(first_failure(report)["reason"], "it wrote beyond a buffer")

    def test_soft_calls_tell_a_wrong_type_from_an_old_host(self):
        self.vectors("crc.8.compute", [{"id": "soft", "in": {"data": bit_string("")},
                                        "out": {"crc": 0}}])
        for config, saying in [((), "that is a soft string; the inputs are data (bit string)"),
                               (("--config", "old"), "need a newer phyproof")]:
            report = self.verify(*self.plugin, *config, status=1)
            self.assertEqual(failures(report), {"soft": "errored"})
            self.assertIn(saying, first_failure(report)["reason"])
