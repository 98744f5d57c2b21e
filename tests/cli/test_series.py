"""A sweep's short cases cross to a plugin in series. --max-bits sends them one by one."""

from conduct import ConductTest, counts

ONE_BY_ONE = ("--max-bits", 1 << 26)
CASES = 3 * (4096 + 24)


class Series(ConductTest):
    def both_ways(self, *words, status):
        reports = [self.document("report", "verify", *words, *way, "--diagnosis-seconds", 0,
                                 status=status) for way in ((), ONE_BY_ONE)]
        for key in "totals", "scheduled", "false_accepts", "false_refusals", "crashes":
            self.assertEqual(*([entry.get(key) for entry in report["operations"]]
                               for report in reports))
        self.assertEqual(*([(failure["id"], failure["outcome"], failure.get("reason"))
                            for entry in report["operations"]
                            for failure in entry.get("failures", [])] for report in reports))
        return reports[0]

    def test_one_odd_answer_in_a_series_is_found(self):
        plugin = self.compile("one_slip_plugin")
        for habit, outcome, count in (
                ("none", "failed", 0), ("last-bit", "failed", 1), ("short", "failed", 1),
                ("silent", "errored", 1), ("misnamed", "errored", 1), ("overrun", "errored", 1),
                ("unsupported", "unsupported", 1), ("abort", "crashed", CASES // 3000)):
            with self.subTest(habit):
                report = self.both_ways("--plugin", plugin, "--config", habit, "--sweep",
                                        status=int(count > 0 and outcome != "unsupported"))
                self.assertEqual(counts(report), {"passed": CASES - count,
                                                  **({outcome: count} if count else {})})

    def test_classes_are_counted_as_one_by_one(self):
        self.both_ways("--plugin", "reference", "--sweep", "--only", "nr.dci.check", "--only",
                       "lte.pbch.check", "--only", "lte.segment.sizes", status=0)
