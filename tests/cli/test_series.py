"""A sweep's short cases cross to a plugin in series. --max-bits sends them one by one."""

from conduct import ConductTest, counts
from support import NO_DIAGNOSIS

ONE_BY_ONE = ("--max-bits", 1 << 26)
CASES = 3 * (4096 + 24)


def comparable(part):
    if isinstance(part, dict):
        return {key: comparable(item) for key, item in part.items()
                if key not in ("max_bits", "seconds", "started")}
    return [comparable(item) for item in part] if isinstance(part, list) else part


class Series(ConductTest):
    def both_ways(self, *words, status):
        """As a shard, whose report holds each case's outcome."""
        reports = [self.document("report", "verify", *words, *way, "--shard", "1/1",
                                 *NO_DIAGNOSIS, status=status)
                   for way in ((), ONE_BY_ONE)]
        self.assertEqual(*(comparable(report) for report in reports))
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

    def test_a_hang_in_a_series_costs_its_case(self):
        report = self.document("report", "verify", "--plugin", self.compile("one_slip_plugin"),
                               "--config", "hang", "--only", "lte.pbch.attach", "--sweep",
                               "--timeout", 0.5, *NO_DIAGNOSIS, status=1)
        self.assertEqual(counts(report),
                         {"passed": 3 * 2999, "timed_out": 3, "not_run": CASES - 3 * 3000})

    def test_classes_are_counted_as_one_by_one(self):
        self.both_ways("--plugin", "reference", "--sweep", "--only", "nr.dci.check", "--only",
                       "lte.pbch.check", "--only", "lte.segment.sizes", status=0)
