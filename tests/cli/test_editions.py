"""The first edition is what release 1 had. Each digest here was taken from release 1's program."""

import hashlib
import json

from support import SANITIZED, CommandTest, content_of


def digest(content):
    return hashlib.sha256(content).hexdigest()[:16]


def digest_of_set(folder):
    return digest(b"".join(path.name.encode() + content_of(path)
                           for path in sorted(folder.iterdir())))


class FirstEdition(CommandTest):
    def requested(self, *options):
        """Ids and inputs, in order."""
        lines = self.phyproof("requests", "--edition", 1, "--advisory", "--out", "-", *options)
        return digest(lines.stdout.split("\n", 1)[1].encode())

    def test_generate_writes_its_files(self):
        self.phyproof("generate", "--edition", 1, "--out", "first")
        self.assertEqual(digest_of_set(self.folder / "first"), "6d1a529e540fef9c")

    def test_the_published_set_holds_its_cases(self):
        self.assertEqual(self.requested(), "e38184ca7be46389")
        self.assertEqual(self.requested("--flag", "scheduled"), "90a44e7f15d1c8a1")

    def test_the_sweep_has_its_parts(self):
        for sweep, parts in (("--sweep", "bbb2703d3efb6c19"),
                             ("--sweep=exhaustive", "e6837b44645e51e3")):
            report = self.document("report", "verify", "--plugin", "reference", sweep,
                                   "--edition", 1, "--only", "nr.uci.attach")
            self.assertEqual(report["source"]["digest"], parts)

    def test_the_sweep_holds_its_cases(self):
        if not SANITIZED:
            self.assertEqual(self.requested("--sweep", "--only", "*777"), "dfd6e6cce8d98685")
        self.assertEqual(
            self.requested("--sweep=exhaustive",
                           "--only", "lte.pbch.attach/sweep/payload,ports=2/7777777",
                           "--only", "umts.hsscch.check/sweep/payload/77777",
                           "--only", "umts.eagch.attach/sweep/payload/777777",
                           "--only", "lte.segment.blocks/sweep/large-size/77777"),
            "245bffaddad57e5f")

    def test_score_keeps_its_faults_and_its_rule(self):
        self.phyproof("generate", "--edition", 1, "--out", "first")
        score = self.document("score", "score", "--vectors", "first")
        self.assertEqual(digest(" ".join(each["id"] for each in score["faults"]).encode()),
                         "44deeb6f0a3053d3")
        self.assertEqual(self.document("score", "score", "--edition", 1), score)


class PartsAndSweepsAsFiles(CommandTest):
    def requests(self, *options):
        return self.phyproof("requests", "--edition", 2, "--out", "-", *options).stdout

    def test_only_writes_the_published_cases_and_keeps_other_operations(self):
        self.phyproof("generate", "--only", "crc.6.*", "--out", "part")
        self.phyproof("generate", "--only", "nr.dci.attach", "--out", "part")
        self.assertEqual(self.requests("--vectors", "part"),
                         self.requests("--only", "crc.6.*", "--only", "nr.dci.attach"))
        self.refused("generate", "--only", "crc.8.*", "--seed", 1, "--out", "part", saying="--seed")
        self.refused("generate", "--only", "crc8", "--out", "part", saying="matches no operation")

    def test_files_keep_their_edition_without_the_manifest(self):
        self.phyproof("generate", "--only", "crc.6.attach", "--out", "part")
        (self.folder / "part/manifest.json").unlink()
        first = ("requests", "--edition", 1, "--out", "-")
        self.assertEqual(*[sorted(self.phyproof(*first, *source).stdout.splitlines())
                           for source in (("--vectors", "part"), ("--only", "crc.6.attach"))])

    def test_a_sweep_as_files_is_the_sweep(self):
        sweep = ("--sweep", "--seed", 3, "--only", "nr.uci.check")
        self.phyproof("generate", *sweep, "--out", "swept")
        self.assertEqual(self.requests("--vectors", "swept"), self.requests(*sweep))
        self.phyproof("verify", "--plugin", "reference", "--vectors", "swept", "--require-all")
        self.phyproof("export", "--format", "csv", *sweep, "--out", "direct")
        self.phyproof("export", "--format", "csv", "--vectors", "swept", "--out", "stored")
        self.assertEqual((self.folder / "direct" / "nr.uci.check.csv").read_text(),
                         (self.folder / "stored" / "nr.uci.check.csv").read_text())

    def test_the_base_graph_and_dci_have_scheduled_cases_in_the_second_edition(self):
        for operation in "nr.graph.select", "nr.dci.attach", "nr.dci.check":
            selection = ("--only", operation, "--flag", "scheduled")
            self.assertGreater(len(self.requests(*selection).splitlines()), 100)
            self.refused("verify", "--plugin", "reference", "--edition", 1, *selection)
        for line in self.requests("--only", "nr.graph.select", "--flag",
                                  "scheduled").splitlines()[1:]:
            given = json.loads(line)["in"]
            self.assertEqual((given["rate_den"], given["A"] % 8), (2048, 0))
