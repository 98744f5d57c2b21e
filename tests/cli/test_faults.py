"""The catalogue: each operation's cases catch all that it can show, and verify names each kind."""

import json

from adapters import faulty
from curves import CONFIGURATIONS, REFERENCE, CurveTest
from support import SANITIZED, CommandTest


def survivors(score):
    return {each["id"] for each in score["faults"] if not each["caught"] and "excuse" not in each}


class Catalogue(CurveTest):
    whole_score = None

    def score(self):
        if not Catalogue.whole_score:
            # The search decides nothing about memory that a few of its cases would not.
            Catalogue.whole_score = json.loads(self.phyproof(
                "score", "--json", "-", *["--search", 5] * SANITIZED, status=None).stdout)
        return Catalogue.whole_score

    def test_each_operation_catches_every_fault_that_it_can_show(self):
        score = self.score()
        self.assertEqual({each["id"]: each["missed_by"] for each in score["faults"]
                          if each["missed_by"]}, {})
        self.assertEqual((survivors(score), score["survived"], score["disputed"]), (set(), 0, 0))
        self.assertEqual([each["name"] for each in score["operations"] if each["caught"]],
                         [each["name"] for each in self.operations()])
        ids = [each["id"] for each in score["faults"]]
        self.assertEqual(len(ids), len(set(ids)))
        for each in score["faults"]:
            self.assertTrue(each["text"].endswith(".") and each["mend"].endswith("."), each)

    def test_each_kind_of_fault_fails_and_is_named(self):
        kinds = {}
        for each in self.score()["faults"]:
            if each["caught"]:
                kinds.setdefault(each["id"].split("/")[0], []).append(each)
        first = self.document("report", "verify", "--plugin", "reference", "--edition", 1,
                              "--advisory")
        older = {each["name"] for each in first["operations"]}
        chosen = [members[len(members) // 2] for members in kinds.values()]
        for each in chosen[::11] if SANITIZED else chosen:
            # In a newer operation the limit counts the output too, which the size does not tell.
            limit = "--max-bits", max(16 * each["size"], 20000)
            limit = limit if each["operation"] in older else ()
            with self.subTest(each["id"]):
                result = self.phyproof("verify", "--plugin", "faulty", "--config", each["id"],
                                       "--vectors", self.published(each["operation"]), *limit,
                                       "--json", "-", *["--advisory"] * each["advisory"], status=1)
                entry = json.loads(result.stdout)["operations"][0]
                self.assertIn(each["id"], [found.get("fault") for found in entry["diagnosis"]])

    def test_a_curve_finds_every_fault_that_is_beyond_the_witness(self):
        left = [each for each in self.score()["faults"] if each.get("excuse") == "beyond-witness"]
        self.assertTrue(left)
        for fault in left:
            with self.subTest(fault["id"]):
                name = next(each for each in CONFIGURATIONS if each in fault["operations"])
                words = (*CONFIGURATIONS[name], "--words", 4000, "--max-loss", 0.2)
                result = self.curve(*faulty(fault["id"]), *words, status=1)
                self.assertGreater(result["loss"]["low"], 0.2)
                self.curve(*REFERENCE, *words)

    def test_an_unknown_fault_is_refused(self):
        self.refused("verify", "--plugin", "faulty", "--config", "nonsense", saying="score")
        self.refused("verify", "--plugin", "faulty", saying="--config")


class Score(CommandTest):
    def test_scheduled_sizes_alone_miss_the_fillers(self):
        score = self.document("score", "score", "--only", "lte.tb.attach", "--flag", "scheduled",
                              status=1)
        self.assertLessEqual({"long-blocks-first", "filler-marker-in-crc"}, survivors(score))

    def test_another_operations_catch_does_not_count(self):
        selection = ("--only", "crc.12.compute", "--only", "crc.12.attach/length/*")
        score = self.document("score", "score", *selection, status=1)
        fault = next(each for each in score["faults"] if each["id"] == "stride-remainder/64/41")
        self.assertEqual((fault["caught"], list(fault["caught_by"]), list(fault["missed_by"])),
                         (False, ["crc.12.compute"], ["crc.12.attach"]))
        self.phyproof("verify", "--plugin", "faulty", "--config", fault["id"], "--only",
                      fault["missed_by"]["crc.12.attach"], status=1)
        self.assertRegex(self.phyproof("score", *selection, status=1).stdout,
                         r"SURVIVES +stride-remainder/64/41 +in crc.12.attach, though ")

    def test_the_search_finds_holes_in_the_published_set_by_itself(self):
        """Sizes to 4,000 bits hide what needs more, whatever the plans hold."""
        score = self.document("score", "score", "--only", "lte.cqi.attach", "--max-bits", 4000,
                              status=1)
        shown = {each["missed_by"]["lte.cqi.attach"].split("/")[1] for each in score["faults"]
                 if each["missed_by"]}
        self.assertTrue(shown & {"random", "sweep"}, shown)

    def test_only_judges_those_operations_alone(self):
        score = self.document("score", "score", "--only", "lte.pbch.attach")
        self.assertEqual([each["name"] for each in score["operations"]], ["lte.pbch.attach"])
        # 24 bits have no partial byte.
        self.assertIn("drops-partial-byte", score["operations"][0]["unshown"])
        self.assertEqual({name for each in score["faults"] for name in each["caught_by"]},
                         {"lte.pbch.attach"})

    def test_an_operation_without_cases_fails_the_score(self):
        self.assertIn("NO CASE   crc.8.attach", self.phyproof(
            "score", "--only", "crc.8.attach", "--only", "lte.pbch.attach", "--flag", "scheduled",
            status=1).stdout)

    def test_a_fault_beyond_the_witness_rule_is_listed_apart(self):
        score = self.document("score", "score", "--only", "nr.polar.decode", status=None)
        fault = next(each for each in score["faults"] if each["id"] == "polar-decoder/one-path")
        self.assertEqual((fault["caught"], fault["excuse"]), (False, "beyond-witness"))
        self.assertEqual(score["survived"], len(survivors(score)))
        self.assertRegex(self.phyproof("score", "--only", "nr.polar.decode", status=None).stdout,
                         r"(?m)^curve +polar-decoder/one-path ")

    def test_a_coder_may_leave_only_long_cases_to_its_sweep(self):
        faults = self.document("score", "score", "--only", "nr.sch.encode", "--max-bits", 4000,
                               "--search", 20, status=1)["faults"]
        missed, left = ({each["id"] for each in faults if each[key]}
                        for key in ("missed_by", "left_to_sweep"))
        self.assertIn("bit-count-cut/13", missed)
        self.assertIn("bit-count-cut/17", left - missed)

    def test_a_wrong_expected_value_catches_nothing(self):
        vectors = self.write("wrong.json", {
            "schema": "phyproof/vectors/1", "operation": "crc.8.compute",
            "cases": [{"id": "a", "in": {"data": {"bits": 8, "hex": "01"}}, "out": {"crc": 1}}]})
        score = self.document("score", "score", "--vectors", vectors, status=1)
        self.assertEqual((score["caught"], score["disputed"]), (0, 1))
