"""The catalogue: the published set catches all of it, and verify names each fault."""

import json

from support import SANITIZED, CommandTest


class Catalogue(CommandTest):
    def test_the_published_set_catches_every_fault(self):
        score = self.document("score", "score")
        self.assertEqual([each["id"] for each in score["faults"] if not each["caught"]], [])
        ids = [each["id"] for each in score["faults"]]
        self.assertEqual(len(ids), len(set(ids)))
        self.assertGreater(len(ids), 1000)
        for each in score["faults"]:
            self.assertTrue(each["text"].endswith(".") and each["mend"].endswith("."), each)

    def test_scheduled_sizes_alone_miss_the_fillers(self):
        score = self.document("score", "score", "--flag", "scheduled", status=1)
        survivors = {each["id"] for each in score["faults"] if not each["caught"]}
        self.assertLessEqual({"long-blocks-first", "filler-marker-in-crc"}, survivors)

    def test_a_wrong_expected_value_catches_nothing(self):
        vectors = self.write("wrong.json", {
            "schema": "phyproof/vectors/1", "operation": "crc.8.compute",
            "cases": [{"id": "a", "in": {"data": {"bits": 8, "hex": "01"}}, "out": {"crc": 1}}]})
        score = self.document("score", "score", "--vectors", vectors, status=1)
        self.assertEqual((score["caught"], score["disputed"]), (0, 1))

    def test_each_fault_fails_and_is_named(self):
        faults = self.document("score", "score")["faults"]
        for each in faults[::11] if SANITIZED else faults:
            with self.subTest(each["id"]):
                result = self.phyproof("verify", "--plugin", "faulty", "--config", each["id"],
                                       "--only", each["operation"], "--json", "-",
                                       *["--advisory"] * each["advisory"], status=1)
                entry = json.loads(result.stdout)["operations"][0]
                self.assertIn(each["id"], [found.get("fault") for found in entry["diagnosis"]])

    def test_an_unknown_fault_is_refused(self):
        self.refused("verify", "--plugin", "faulty", "--config", "nonsense", saying="score")
        self.refused("verify", "--plugin", "faulty", saying="--config")
