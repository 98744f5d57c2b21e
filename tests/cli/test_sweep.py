"""Sweeps cover what they say, and shards and jobs change nothing."""

import json
import shlex
import unittest

from adapters import altered_model, faulty
from support import SANITIZED, CommandTest, validator


class Sweep(CommandTest):
    def requested(self, *options):
        lines = self.phyproof("requests", "--sweep", "--out", "-", *options).stdout.splitlines()
        return [json.loads(line)["in"] for line in lines[1:]]

    def test_the_reference_passes_every_operation(self):
        if SANITIZED:  # the whole would take minutes
            self.phyproof("verify", "--plugin", "reference", "--sweep", "--advisory", "--shard",
                          "1/5")
            return
        report = self.document("report", "verify", "--plugin", "reference", "--sweep", "--advisory",
                               "--require-all", "--jobs", 2)
        self.assertEqual([entry["name"] for entry in report["operations"]],
                         [each["name"] for each in self.operations()])
        for entry in report["operations"]:
            self.assertEqual(sum(part["cases"] for part in entry["coverage"]),
                             entry["totals"]["passed"])
            self.assertTrue(all(part["complete"] for part in entry["coverage"]), entry["name"])

    def test_every_length_size_and_identity_is_there(self):
        inputs = self.requested("--only", "crc.6.compute")
        self.assertEqual({each["data"]["bits"] for each in inputs}, set(range(8449)))
        self.assertEqual([each["B"] for each in self.requested("--only", "lte.segment.sizes")],
                         list(range(1, 400001)))
        self.assertEqual(len({each["rnti"] for each in self.requested("--only", "nr.dci.attach")}),
                         65536)

    def test_nr_sizes_are_just_those_with_an_answer(self):
        def has_answer(A):
            B = A + (24 if A > 3824 else 16)
            return B <= 8448 or B % -(-B // 8424) == 0
        sizes = [each["A"] for each in self.requested("--only", "nr.tb.sizes") if each["bg"] == 1]
        self.assertEqual(sizes, [A for A in range(1, 1277993) if has_answer(A)])

    def test_it_finds_one_wrong_size_and_repeats_it(self):
        slip = altered_model("if given['X'] == 777 and given['turbo']: out['K'] += 1")
        entry = self.document("report", "verify", *slip, "--sweep", "--only", "umts.segment.sizes",
                              "--max-bits", 2000, status=1)["operations"][0]
        self.assertEqual(entry["totals"]["failed"], 1)
        self.assertFalse(any(part["complete"] for part in entry["coverage"]))
        self.assertEqual([band[:2] for band in entry["by_size"] if band[3]], [[768, 799]])
        again = self.tool("sh", "-c", entry["failures"][0]["repeat"] + " --json -", status=1)
        self.assertEqual(sum(json.loads(again.stdout)["totals"].values()), 1)

    @unittest.skipIf(SANITIZED, "50 million cases take minutes under the sanitizers")
    def test_the_exhaustive_pbch_sweep(self):
        entry = self.document("report", "verify", "--plugin", "reference", "--sweep=exhaustive",
                              "--only", "lte.pbch.attach")["operations"][0]
        self.assertEqual([part["cases"] for part in entry["coverage"] if "2^24" in part["what"]],
                         [1 << 24] * 3)

    def test_the_other_exhaustive_parts(self):
        report = self.document("report", "verify", "--plugin", "reference", "--sweep=exhaustive",
                               "--advisory", "--only", "umts.hsscch.check/sweep/payload/2097151",
                               "--only", "lte.segment.blocks/sweep/large-size/400000")
        self.assertEqual(report["totals"]["passed"], 2)

    @unittest.skipIf(SANITIZED, "millions of failures take minutes under the sanitizers")
    def test_a_million_failures_give_small_reports(self):
        self.phyproof("verify", *faulty("result-inverted"), "--sweep", "--edition", 1, "--json",
                      "r.json", "--html", "r.html", "--junit", "r.xml", "--diagnosis-seconds", 1,
                      status=1)
        report = json.loads((self.folder / "r.json").read_text())
        self.assertGreater(report["totals"]["failed"], 1_000_000)
        for name in "r.json", "r.html", "r.xml":
            self.assertLess((self.folder / name).stat().st_size, 5_000_000)


class Shards(CommandTest):
    RUN = ("verify", *faulty("lte-block-size/rounded-down"), "--sweep", "--only", "lte.segment.*",
           "--only", "crc.8.*")

    def essence(self, report):
        keys = ("name", "verdict", "totals", "coverage", "by_size")
        return [report["verdict"], report["totals"], report["advisory_left_out"],
                [[entry.get(key) for key in keys] + [[each["id"] for each in entry["failures"]]]
                 for entry in report["operations"]]]

    def shards(self, count, *run):
        for index in range(1, count + 1):
            self.phyproof(*run, "--shard", f"{index}/{count}", "--json", f"{index}.json",
                          status=None)
        return [f"{index}.json" for index in range(1, count + 1)]

    def test_gnu_parallel_and_jobs_equal_one_run(self):
        whole = self.document("report", *self.RUN, status=1)
        self.assertEqual(self.essence(self.document("report", *self.RUN, "--jobs", 3, status=1)),
                         self.essence(whole))
        command = shlex.join(map(str, [self.program, *self.RUN])) + " --shard {}/5 --json {}.json"
        self.tool("parallel", "--will-cite", command, ":::", *range(1, 6), status=None,
                  env={"HOME": str(self.folder), "PATH": "/usr/bin:/bin"})
        validator("report").validate(json.loads((self.folder / "2.json").read_text()))
        merged = self.document("report", "report", *[f"{i}.json" for i in "31524"], status=1)
        self.assertEqual(self.essence(merged), self.essence(whole))
        self.assertEqual(merged["operations"][3]["diagnosis"][0]["fault"],
                         "lte-block-size/rounded-down")

    def test_an_empty_shard_passes(self):
        run = ("verify", "--plugin", "reference", "--only", "nr.graph.select", "--edition", 1)
        self.assertEqual(self.document("report", *run, "--shard", "2/2")["operations"], [])
        self.phyproof("report", *self.shards(3, *run))

    def test_a_shard_of_an_empty_selection_does_not(self):
        self.refused("verify", "--plugin", "reference", "--only", "crc.8.*", "--flag", "fillers",
                     "--shard", "1/2", saying="none is selected")

    def test_shards_that_do_not_make_one_run_are_refused(self):
        run = ("verify", "--plugin", "reference", "--only", "crc.8.*")
        self.shards(2, *run)
        self.refused("report", "1.json", saying="2/2")
        self.refused("report", "1.json", "2.json", "1.json", saying="twice")
        self.phyproof(*run, "--max-bits", 64, "--shard", "2/2", "--json", "other.json")
        self.refused("report", "1.json", "other.json", saying="missing")

    def test_an_optional_output_is_owed_across_shards(self):
        run = ("verify", *altered_model("if not given['turbo']: del out['Y']"), "--sweep", "--only",
               "umts.segment.sizes", "--max-bits", 99)
        whole = self.document("report", *run, status=1)
        self.assertEqual(whole["totals"]["errored"], 100)
        merged = self.document("report", "report", *self.shards(2, *run), status=1)
        self.assertEqual(merged["totals"], whole["totals"])

    def test_several_implementations_make_a_matrix(self):
        self.phyproof("verify", "--plugin", "itpp", "--only", "crc.16.*", "--json", "itpp.json")
        shards = self.shards(2, "verify", *faulty("preset-ones"), "--only", "crc.16.*")
        matrix = self.document("report", "report", "itpp.json", *shards, status=1)
        self.assertEqual([each["verdict"] for each in matrix["reports"]], ["pass", "fail"])
