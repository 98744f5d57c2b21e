"""What a baseline pins, and how one baseline serves parts, shards and editions of a run."""

import json

from adapters import altered_model, faulty
from small_set import NEWER, SmallSet
from support import SOURCE, CommandTest

SIZES = "nr.tb.sizes"
GATE = ("--baseline", "b.json")


def kinds(report):
    return {each["kind"] for each in report["baseline"]["changes"]}


class GatedSet(SmallSet):
    def verify(self, stack, *options, status=0):
        return self.document("report", "verify", *stack, *self.source, *options, status=status)

    def accept(self, quirks, *options, offered=SmallSet.OPERATIONS):
        self.phyproof("verify", *self.stack(quirks, offered), *self.source, *options,
                      "--write-baseline", "b.json", status=None)

    def as_release_1_wrote_it(self, name):
        baseline = json.loads((self.folder / name).read_text())
        del baseline["edition"], baseline["selection"]["edition"]
        for entry in baseline["accepted"] + baseline["operations"]:
            for key in "answer", "unsupported", "optional_given", "optional_left_out":
                entry.pop(key, None)
        self.write(name, baseline)

    def each(self, operation, quirk, part=slice(None)):
        return dict.fromkeys(self.ids(operation)[part], quirk)


class Pins(GatedSet):
    def test_another_wrong_answer_is_a_change(self):
        self.accept(self.each(SIZES, "wrong"))
        report = self.verify(self.stack(self.each(SIZES, "otherwise wrong")), *GATE, status=1)
        self.assertEqual(kinds(report), {"changed_answer"})

    def test_any_answer_is_accepted_on_request_and_after_a_renewal(self):
        other = self.each(SIZES, "otherwise wrong")
        self.accept(self.each(SIZES, "wrong"))
        self.verify(self.stack(other), *GATE, "--any-answer")
        self.verify(self.stack(other), *GATE, "--any-answer=lte.*", status=1)
        self.accept(self.each(SIZES, "wrong"), "--any-answer=nr.*")
        self.accept(self.each(SIZES, "wrong"), *GATE)
        self.verify(self.stack(other), *GATE)
        self.refused("verify", *self.stack(), *self.source, "--any-answer", saying="--baseline")

    def test_outputs_and_support_that_come_or_go(self):
        for before, after, kind in ((None, "omits", "output_withdrawn"),
                                    ("omits", None, "output_added"),
                                    ("declines", None, "newly_supported")):
            with self.subTest(kind):
                self.accept(self.each(SIZES, before))
                report = self.verify(self.stack(self.each(SIZES, after)), *GATE, status=1)
                self.assertEqual(kinds(report), {kind})

    def test_a_baseline_of_release_1_pins_none_of_that(self):
        self.accept({**self.each(SIZES, "wrong"), **self.each("lte.tb.check", "declines")},
                    "--edition", 1)
        self.as_release_1_wrote_it("b.json")
        now = {**self.each(SIZES, "otherwise wrong"), **self.each("lte.segment.sizes", "omits")}
        self.assertIn("newly supported", " ".join(self.verify(self.stack(now), *GATE)["notes"]))


class Parts(GatedSet):
    def test_a_wider_run_is_refused(self):
        self.accept({}, "--only", f"{SIZES}/[0-5]", "--flag", "odd", "--max-bits", 10**6)
        narrow = {"--only": f"{SIZES}/1", "--flag": "odd", "--max-bits": 10**5}
        self.verify(self.stack(), *GATE, *(word for pair in narrow.items() for word in pair))
        for name, wider in (("--only", SIZES), ("--only", f"{SIZES}/7"), ("--flag", "scheduled"),
                            ("--max-bits", 10**7)):
            options = (word for pair in {**narrow, name: wider}.items() for word in pair)
            self.refused("verify", *self.stack(), *self.source, *GATE, *options, saying=name)

    def test_a_part_does_not_replace_the_whole(self):
        self.accept({})
        before = (self.folder / "b.json").read_bytes()
        for part in ("--only", SIZES), ("--shard", "1/2"), ("--edition", 1):
            self.refused("verify", *self.stack(), *self.source, *GATE, "--write-baseline", "b.json",
                         *part, saying="would lose")
        self.assertEqual((self.folder / "b.json").read_bytes(), before)

    def test_merged_shards_miss_a_file_that_is_gone(self):
        self.accept({})
        (self.folder / "set" / self.files.pop(0)["name"]).unlink()
        self.write_manifest()
        whole = self.verify(self.stack(), *GATE, status=1)
        merged = self.document("report", "report",
                               *self.shards(3, *self.stack(), *self.source, *GATE), status=1)
        self.assertEqual(merged["baseline"], whole["baseline"])

    def test_merged_shards_write_the_baseline_of_one_run(self):
        quirks = {**self.each(SIZES, "wrong", slice(3)), **self.each(NEWER, "declines", slice(5)),
                  **self.each("lte.tb.check", "omits", slice(4))}
        self.accept(quirks)
        self.phyproof("report", *reversed(self.shards(3, *self.stack(quirks), *self.source)),
                      "--write-baseline", "merged.json", "--json", "all.json", status=1)
        self.assertEqual((self.folder / "merged.json").read_text(),
                         (self.folder / "b.json").read_text())
        self.phyproof("report", "all.json", *GATE)

    def test_shards_with_a_baseline_each(self):
        run = (*self.source, "--only", "lte.tb.check", "--edition", 1)
        later = self.each("lte.tb.check", "omits", slice(4, None))
        for before, old, status in ({}, False, 1), ({}, True, 1), (later, False, 0):
            self.shards(2, *self.stack(before), *run, "--write-baseline", "b{}.json")
            for name in ("b1.json", "b2.json") if old else ():
                self.as_release_1_wrote_it(name)
            files = self.shards(2, *self.stack(later), *run, "--baseline", "b{}.json")
            merged = self.document("report", "report", *files, status=status)
            self.assertEqual(kinds(merged), {"output_withdrawn"} if status else set())

    def test_shards_of_unlike_stacks_do_not_merge(self):
        for index, offered in (1, self.OPERATIONS), (2, self.OPERATIONS[1:]):
            self.phyproof("verify", *self.stack({}, offered), *self.source, "--shard", f"{index}/2",
                          "--json", f"{index}.json")
        self.refused("report", "1.json", "2.json", saying=("2.json", "offer of operations"))

    def test_only_the_whole_run_can_have_tested_nothing(self):
        run = (*self.source, "--only", SIZES)
        files = self.shards(3, *self.stack(self.each(SIZES, "declines", slice(4))), *run)
        self.assertEqual(self.statuses, [0, 0, 0])
        self.phyproof("report", *files)
        self.refused("report", *self.shards(3, *self.stack(self.each(SIZES, "declines")), *run),
                     saying="nothing was tested")

    def test_a_report_without_every_outcome_is_not_gated(self):
        self.accept({})
        self.write("plain.json", self.verify(self.stack()))
        self.refused("report", "plain.json", *GATE, saying="--shard 1/1")
        whole = self.verify(self.stack(), "--shard", "1/1")
        self.phyproof("report", self.write("whole.json", whole), *GATE)
        first, *rest = whole["journals"]
        for journals in rest, [{**first, "cases": first["cases"][:-8]}, *rest]:
            self.refused("report", self.write("cut.json", {**whole, "journals": journals}), *GATE,
                         saying="damaged")


class Editions(GatedSet):
    def newer(self, quirk):
        return {key: quirk for key in self.ids(SIZES) if key not in self.older}

    def test_a_baseline_holds_its_operations_at_its_edition(self):
        self.accept({}, "--edition", 1)
        stack = self.stack(self.newer("wrong"))
        self.assertIn("not demanded without --edition 2",
                      self.phyproof("verify", *stack, *self.source, *GATE).stdout.split("PASS")[1])
        self.assertEqual(kinds(self.verify(stack, *GATE, "--edition", 2, status=1)),
                         {"failing_new_case"})
        self.verify(self.stack(self.each(NEWER, "wrong")), *GATE, status=1)

    def test_so_does_the_baseline_of_a_shard_that_had_none_of_their_cases(self):
        run = (*self.source, "--only", SIZES)
        self.shards(3, *self.stack(), *run, "--edition", 1, "--write-baseline", "b{}.json")
        self.phyproof("report", *self.shards(3, *self.stack(self.newer("wrong")), *run,
                                             "--baseline", "b{}.json"))

    def test_require_all_owes_the_first_edition_and_what_is_asked_for(self):
        stack = self.stack(self.newer("declines"), self.OPERATIONS[:-1])
        report = self.verify(stack, "--require-all")
        self.assertEqual(report["not_demanded"], {"operations": [NEWER], "cases": 4, "held": {}})
        self.verify(stack, "--require-all", "--only", "*")
        self.verify(stack, "--require-all", "--edition", 2, status=1)
        self.verify(stack, "--require-all", "--only", "lte.*", "--only", "gold.*", status=1)
        self.verify(stack, "--require-all", "--only", "lte.*", "--only", f"{SIZES}/9", status=1)

    def test_responses_owe_what_requests_writes_and_all_are_judged(self):
        self.assertEqual({each["id"] for each in self.requested(*self.source)}, self.older)
        self.assertEqual({each["op"] for each in self.requested(*self.source, "--only", "gold.*")},
                         {NEWER})
        self.verify(self.responses(only=self.older), "--require-all")
        self.verify(self.responses(only=self.older), "--edition", 2, status=1)
        self.verify(self.responses(self.newer("wrong")), status=1)


class Sweeps(CommandTest):
    def test_another_seed_is_named_and_is_no_regression(self):
        run = ("--sweep", "--only", "crc.8.*", "--max-bits", 64)
        for stack, status in (faulty("drops-partial-byte"), 2), (("--plugin", "reference"), 0):
            self.phyproof("verify", *stack, *run, "--write-baseline", "b.json", status=None)
            result = self.phyproof("verify", *stack, *run, *GATE, "--seed", 1, status=status)
            self.assertIn("seed differs", result.stdout + result.stderr)
            self.assertNotIn("newly", result.stdout)

    def test_a_digest_of_release_1_cannot_vouch_for_a_part(self):
        self.refused("verify", *altered_model("if given['data']['bits'] == 0: "
                                              "reply = {'unsupported': 'x'}"),
                     "--sweep", "--only", "crc.8.compute/sweep/length/*", "--max-bits", 5,
                     "--baseline", SOURCE / "tests/compat/v1/sweep-baseline.json",
                     saying="only a digest")

    def test_thorough_is_both_and_its_baseline_serves_each(self):
        run = ("verify", *faulty("drops-partial-byte"), "--only", "crc.8.compute")
        both = self.document("report", *run, "--thorough", "--write-baseline", "b.json", status=1)
        parts = [self.document("report", *run, *options, *GATE) for options in ((), ("--sweep",))]
        self.assertEqual(both["totals"], {key: sum(part["totals"][key] for part in parts)
                                          for key in both["totals"]})
        self.phyproof(*run, "--thorough", *GATE)
        self.tool("sh", "-c", both["operations"][0]["failures"][0]["repeat"], status=1)


class Selections(CommandTest):
    def test_require_all_wants_a_case_of_every_pattern(self):
        run = ("verify", "--plugin", "reference", "--only", "crc.8.compute", "--only",
               "lte.segment.sizes", "--flag", "scheduled", "--edition", 1)
        self.assertIn("crc.8.compute", self.document("report", *run)["notes"][0])
        self.assertIn("crc.8.compute",
                      self.document("report", *run, "--require-all", status=1)["problems"][0])

    def test_an_unknown_flag_is_refused_beside_a_real_one(self):
        for option in "--flag", "--skip-flag":
            self.refused("verify", "--plugin", "reference", "--only", "lte.segment.sizes", "--flag",
                         "scheduled", option, "treshold", saying="treshold")
