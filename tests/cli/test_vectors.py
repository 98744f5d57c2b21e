"""The published set: what it holds, that it is reproducible, and that others agree with it."""

import json
import unittest
import zlib

from support import (PEERS, VECTORS, CommandTest, content_of, published_files, published_manifest,
                     validator)

PLAIN_CRCS = {"24a": (24, 0x864CFB), "24b": (24, 0x800063), "24c": (24, 0xB2B117),
              "16": (16, 0x1021), "12": (12, 0x80F), "11": (11, 0x621), "8": (8, 0x9B),
              "6": (6, 0x21)}


def documents(folder):
    manifest = json.loads((folder / "manifest.json").read_text())
    return (json.loads(content_of(folder / entry["name"])) for entry in manifest["files"])


def cases_of(files):
    return (case for document in files for case in document["cases"])


def remainder(bits, width, polynomial):
    """Long division, as the standards define it; it shares no code with the model."""
    value = int(bits["hex"] or "0", 16) >> (-bits["bits"] % 8) << width
    while value >> width:
        value ^= (1 << width | polynomial) << (value.bit_length() - width - 1)
    return value


class PublishedSet(CommandTest):
    @classmethod
    def setUpClass(cls):
        cls.documents = list(documents(VECTORS))
        cls.cases = {case["id"]: case for case in cases_of(cls.documents)}
        cls.first_operations = {entry["operation"] for entry in published_files("*")
                                if "edition" not in entry}

    def of(self, operation):
        return [case for name, case in self.cases.items() if name.startswith(operation + "/")]

    def test_generate_reproduces_it_byte_for_byte(self):
        self.phyproof("generate", "--out", "again")
        made = {path.name: path.read_bytes() for path in (self.folder / "again").iterdir()}
        kept = {path.name: path.read_bytes() for path in VECTORS.iterdir()}
        self.assertEqual(sorted(made), sorted(kept))
        self.assertEqual([name for name in made if made[name] != kept[name]], [])

    def test_it_keeps_its_size_limits(self):
        self.assertLess(sum(path.stat().st_size for path in VECTORS.iterdir()), 30_000_000)
        self.assertLess(sum((VECTORS / entry["name"]).stat().st_size
                            for entry in published_files("*")
                            if entry["operation"] in self.first_operations), 11_000_000)

    def test_the_manifest_describes_every_file(self):
        validator("manifest").validate(published_manifest())
        for entry, document in zip(published_files("*"), self.documents, strict=True):
            content = content_of(VECTORS / entry["name"])
            self.assertEqual((len(content), f"{zlib.crc32(content):08x}", len(document["cases"])),
                             (entry["size"], entry["crc32"], entry["count"]))

    def test_every_file_fits_the_schema_and_explains_its_flags(self):
        listed = {each["name"]: each for each in self.document("operations", "list")["operations"]}
        schema = validator("vectors")
        covered = set()
        for document in self.documents:
            schema.validate({**document, "cases": document["cases"][::31]})
            operation = listed[document["operation"]]
            covered.add(operation["name"])
            self.assertEqual((document["basis"], document["clause"]),
                             (operation["basis"], operation["clause"]))
            for case in document["cases"]:
                self.assertTrue(case["id"].startswith(f"{operation['name']}/{case['flags'][0]}/"))
                self.assertTrue(all(document["notes"][flag] for flag in case["flags"]))
        self.assertEqual(covered, set(listed))

    def test_the_list_gives_each_operations_kind_and_edition(self):
        editions = {}
        for entry in published_files("*"):
            name = entry["operation"]
            editions[name] = min(entry.get("edition", 1), editions.get(name, 99))
        listed = {each["name"]: each for each in self.operations()}
        self.assertEqual({name: each["edition"] for name, each in listed.items()}, editions)
        for name, kind in {"nr.tb.sizes": "sizes", "crc.8.compute": "parity",
                           "crc.8.attach": "attachment", "nr.tb.attach": "segmentation",
                           "nr.ldpc.encode": "coder", "crc.8.check": "check",
                           "nr.ldpc.raterecover": "recovery", "nr.sch.combine": "decoder"}.items():
            self.assertEqual(listed[name]["kind"], kind)

    def test_it_holds_the_worked_examples_and_masks(self):
        self.assertEqual(self.cases["wimax.burst_crc.compute/example/1234abcd"]["out"],
                         {"crc": "0x5df0"})
        self.assertEqual(self.cases["wimax.fec_crc.compute/example/1234abcd"]["out"],
                         {"crc": "0x9332"})
        for ports, mask in (1, "0000"), (2, "ffff"), (4, "5555"):
            case = self.cases[f"lte.pbch.attach/zeros/24,ports={ports}"]
            self.assertEqual(case["out"]["codeword"]["hex"], "000000" + mask)

    def test_plain_crcs_equal_long_division(self):
        for name, (width, polynomial) in PLAIN_CRCS.items():
            for case in self.of(f"crc.{name}.compute"):
                if case["in"]["data"]["bits"] < 10000:
                    self.assertEqual(int(case["out"]["crc"], 16),
                                     remainder(case["in"]["data"], width, polynomial), case["id"])

    def test_it_has_every_scheduled_size(self):
        def scheduled(operation, field, **others):
            return {case["in"][field] for case in self.of(operation) if "scheduled" in case["flags"]
                    and others.items() <= case["in"].items()}
        # TS 36.213's table for one layer, and three larger; then the second edition's.
        later = {A + 24 for A in (100752, 105528, 201936, 391656)}
        self.assertEqual(len(scheduled("lte.segment.sizes", "B") - later), 186 + 3)
        self.assertLessEqual(later, scheduled("lte.segment.sizes", "B"))
        self.assertEqual(len({A for A in scheduled("nr.tb.sizes", "A", bg=2) if A <= 3824}), 93)
        self.assertLessEqual({9992, 21000, 42016, 108552, 1277992},
                             scheduled("nr.tb.sizes", "A", bg=1))

    def test_no_scheduled_lte_size_has_fillers_or_two_sizes(self):
        for case in self.of("lte.segment.sizes"):
            if "scheduled" in case["flags"]:
                self.assertEqual((case["out"]["F"], case["out"]["C_minus"]), (0, 0), case["id"])

    def test_advisory_flags_stand_just_where_they_belong(self):
        basis = {each["name"]: each["basis"] for each in self.operations()}
        for name, case in self.cases.items():
            operation = name.split("/")[0]
            if operation not in self.first_operations:
                self.assertTrue(basis[operation] != "unconfirmed" or "unconfirmed" in case["flags"])
                continue
            from_memory = (operation.startswith(("umts.hsscch", "umts.eagch", "wimax.burst.sizes"))
                           or int(case["in"].get("start", "0"), 16) != 0)
            self.assertEqual("unconfirmed" in case["flags"], from_memory, name)
            if "all-zero" in case["flags"] or operation.endswith(".check") and "/zeros/" in name:
                self.assertTrue(operation.endswith(".check") and "all-zero" in case["flags"], name)

    def test_undetectable_damage_passes_and_bad_transport_crcs_do_not(self):
        for flag, verdict in ("undetectable", True), ("bad-transport-crc", False):
            cases = [case for case in self.of("lte.tb.check") + self.of("crc.24a.check")
                     if case["flags"][0] == flag]
            self.assertGreater(len(cases), 3)
            self.assertEqual({case["out"]["ok"] for case in cases}, {verdict})

    def test_random_cases_change_no_other(self):
        self.phyproof("generate", "--out", "more", "--random", 5, "--gzip")
        more = {case["id"]: case == self.cases.get(case["id"])
                for case in cases_of(documents(self.folder / "more"))}
        self.assertEqual(len(more), len(self.cases) + 5 * len(self.operations()))
        self.assertEqual([name for name in self.cases if not more[name]], [])
        self.phyproof("verify", "--exec", f"'{self.program}' serve", "--vectors", "more",
                      "--flag", "random", "--advisory", "--require-all")

    def test_a_seed_gives_other_payloads_under_the_same_ids(self):
        """Whether a decoder's word makes a case depends on its draw, so those may come and go. A
        payload may also decide a newer operation's flags, as the MIB holds part of the SFN."""
        def ids(cases):
            return {(name, *case["flags"] * (name.split("/")[0] in self.first_operations))
                    for name, case in cases.items()
                    if not name.split("/")[0].endswith((".decode", ".combine"))}
        self.phyproof("generate", "--out", "fresh", "--seed", 20417)
        name = "crc.24a.compute/length/200"
        fresh = {case["id"]: case if case["id"] == name else {"flags": case["flags"]}
                 for case in cases_of(documents(self.folder / "fresh"))}
        self.assertEqual(ids(fresh) ^ ids(self.cases), set())
        self.assertNotEqual(fresh[name]["in"], self.cases[name]["in"])
        self.phyproof("score", "--vectors", "fresh", "--edition", 1)

    def test_the_reference_passes_it_all(self):
        report = self.document("report", "verify", "--plugin", "reference", "--advisory",
                               "--require-all", "--strict-memory")
        self.assertEqual(report["totals"]["passed"], len(self.cases))
        self.assertFalse(any(entry["diagnosis"] for entry in report["operations"]))

    @unittest.skipUnless(PEERS, "PHYPROOF_PEER_VECTORS names no folder of peer vectors")
    def test_the_reference_passes_every_peer_vector(self):
        report = self.document("report", "verify", "--plugin", "reference", "--vectors", PEERS,
                               "--advisory", "--require-all")
        self.assertGreaterEqual(report["totals"]["passed"], 2036)


class RefusedBySchemaAndProgram(CommandTest):
    def test_wrong_vector_files(self):
        def file(case=(), **top):
            good = {"id": "a", "in": {"data": {"bits": 8, "hex": "01"}}, "out": {"crc": "0x864cfb"}}
            return {"schema": "phyproof/vectors/1", "operation": "crc.24a.compute",
                    "cases": [{**good, **dict(case)}], **top}
        self.assertTrue(validator("vectors").is_valid(file()))
        self.phyproof("verify", "--plugin", "reference", "--vectors", self.write("v.json", file()))
        for wrong in (file(schema="phyproof/vectors/2"), file(cases={}), file(operation=7),
                      file({"id": ""}), file({"out": {}}), file({"out": {"crc": "864cfb"}}),
                      file({"flags": 7}), file({"in": {"data": {"bits": 8}}}),
                      file({"in": {"data": {"bits": 8, "hex": "1"}}}),
                      file({"in": {"data": {"bits": -8, "hex": "01"}}})):
            with self.subTest(wrong):
                self.assertFalse(validator("vectors").is_valid(wrong))
                self.refused("verify", "--plugin", "reference", "--vectors",
                             self.write("v.json", wrong), saying="v.json")

    def test_wrong_reports_and_baselines(self):
        run = ("verify", "--plugin", "reference", "--only", "crc.6.compute")
        self.phyproof(*run, "--json", "report.json", "--write-baseline", "baseline.json")
        for kind, command, changes in (
                ("report", ("report",), ({"verdict": "maybe"}, {"totals": {}}, {"operations": 1})),
                ("baseline", (*run, "--baseline"),
                 ({"accepted": [{"id": "a", "outcome": "not_run"}]}, {"operations": [{}]}))):
            good = json.loads((self.folder / f"{kind}.json").read_text())
            validator(kind).validate(good)
            for change in changes:
                with self.subTest(change):
                    self.assertFalse(validator(kind).is_valid({**good, **change}))
                    self.refused(*command, self.write("bad.json", {**good, **change}),
                                 saying="bad.json")
