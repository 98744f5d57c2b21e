"""What `verify --plugin` makes of a plugin that misbehaves."""

import re
import unittest

import support
from conduct import (START, CommonRules, ConductTest, bit_string, counts, crc24a, failures,
                     first_failure, payload, unruly_plugin)

STRICT = "--strict-memory"


class PluginConduct(CommonRules, ConductTest):
    built = None

    def setUp(self):
        super().setUp()
        PluginConduct.built = self.built or self.compile("unruly_plugin").read_bytes()
        self.write("unruly.so", self.built)

    def unruly(self, *habit):
        return unruly_plugin("unruly.so", *habit)

    def test_500_crashes_in_a_row_end_the_operation(self):
        self.crc_vectors(range(1, 511))
        report = self.verify(*self.unruly("abort", 3, 502), status=1)
        self.assertEqual(counts(report), {"passed": 2, "crashed": 500, "not_run": 8})
        self.assertEqual([failure["size"] for failure in report["operations"][0]["failures"]],
                         list(range(3, 13)))

    def test_an_answer_breaks_a_row_of_crashes(self):
        self.crc_vectors([*range(2, 501), 1, 501, 502, 600])
        report = self.verify(*self.unruly("abort", 2, 502), status=1)
        self.assertEqual(counts(report), {"passed": 2, "crashed": 501})

    def test_a_crash_is_named_by_its_signal(self):
        self.assertIn("signal 6",
                      first_failure(self.verify(*self.unruly("abort", 5), status=1))["reason"])

    def test_a_failed_set_up_gives_its_reason(self):
        self.refused("verify", *self.unruly("error", START), saying="no licence")

    def test_misuse_of_the_calls_is_explained(self):
        for habit, saying in [("unknown", "the outputs are crc"), ("bad-status", "returned -1"),
                              ("unknown-input", "the inputs are data")]:
            with self.subTest(habit):
                report = self.assert_costs_one_case(habit, "errored")
                self.assertIn(saying, first_failure(report)["reason"])

    def test_each_input_is_aligned_with_fresh_spare_bytes(self):
        self.crc_vectors(range(600, -1, -7))
        self.verify(*self.unruly("check-buffer", 0, 600), status=0)

    def test_writing_beyond_the_spare_bytes_costs_the_case(self):
        report = self.assert_costs_one_case("write-beyond", "errored")
        self.assertIn(STRICT, first_failure(report)["reason"])

    def test_strict_memory_finds_what_is_otherwise_allowed(self):
        self.verify(*self.unruly("none"), STRICT, status=0)
        for habit, outcome in [("write-spare", "crashed"), ("read-ahead", "crashed"),
                               ("trust-spare-bits", "failed")]:
            with self.subTest(habit):
                self.verify(*self.unruly(habit, 1, 9), status=0)
                self.assert_costs_one_case(habit, outcome, STRICT)

    def attach_vectors(self):
        self.vectors("crc.24a.attach", [
            {"id": f"attach/{len(data)}", "in": {"data": bit_string(data)},
             "out": {"codeword": bit_string(f"{data}{crc24a(data):024b}")}}
            for data in map(payload, [*range(160), 511, 512, 513])])

    def test_appending_in_place_harms_no_other_case(self):
        self.attach_vectors()
        report = self.verify(*self.unruly("in-place", 0, 513), status=0)
        self.assertEqual(counts(report), {"passed": 9 + 163})

    def test_an_output_may_start_at_any_bit(self):
        self.attach_vectors()
        self.verify(*self.unruly("none"), status=0)
        self.verify(*self.unruly("none"), STRICT, status=0)
        self.assertEqual(failures(self.verify(*self.unruly("short", 77), status=1)),
                         {"attach/77": "failed"})

    def test_an_unpacked_marker_stands_only_for_a_filler(self):
        self.vectors("lte.segment.blocks", [
            {"id": f"blocks/{size}", "in": {"data": bit_string(payload(size))},
             "out": {"blocks": [{**bit_string(payload(size).zfill(40)), "null": [[0, 40 - size]]}]}}
            for size in range(1, 40)])
        self.assertEqual(counts(self.verify(*self.unruly("none"), status=0)), {"passed": 9 + 39})
        self.assertEqual(failures(self.verify(*self.unruly("marker-for-zero", 20), status=1)),
                         {"blocks/20": "failed"})

    def test_its_own_global_crc32_is_the_one_that_it_calls(self):
        self.assertRegex(self.tool("readelf", "-rW", "unruly.so").stdout, r"\bcrc32\b")
        self.verify(*self.unruly("none"), status=0)

    @unittest.skipIf(support.SANITIZED, "the sanitizers bring their own libraries")
    def test_the_worker_links_libc_alone(self):
        listing = self.tool("readelf", "-d", support.BUILD / "lib/phyproof/phyproof-worker").stdout
        self.assertEqual(set(re.findall(r"NEEDED.*\[(\w+)\.so", listing)) - {"libdl"}, {"libc"})
