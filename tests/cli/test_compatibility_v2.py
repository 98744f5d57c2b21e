"""What was made with release 2 keeps working."""

import json

from faces import LIBRARY, plain_build
from support import BUILD, SOURCE, CommandTest, validator

V2 = SOURCE / "tests" / "compat" / "v2"
VECTORS = ("--vectors", V2 / "vectors")
HEADERS = {"frozen": V2 / "include", "today's": BUILD / "include"}


def stored(name):
    return json.loads((V2 / name).read_text())


def keys_of(value, path=""):
    if isinstance(value, dict):
        return {path}.union(*(keys_of(item, f"{path}/{key}") for key, item in value.items()))
    if isinstance(value, list):
        return {path}.union(*(keys_of(item, path) for item in value))
    return {path}


class ReleaseTwo(CommandTest):
    def compile(self, source, output, *options, include=HEADERS["frozen"]):
        self.tool("cc", "-std=c11", *options, f"-I{include}", "-o", output, V2 / source, LIBRARY,
                  f"-Wl,-rpath,{LIBRARY.parent}")
        return f"./{output}"

    def plugin(self, **options):
        return "--plugin", self.compile("plugin.c", "frozen.so", "-shared", "-fPIC", **options)

    def assert_passes_every_case(self, *implementation):
        totals = self.document("report", "verify", *implementation, *VECTORS)["totals"]
        count = sum(entry["count"] for entry in stored("vectors/manifest.json")["files"])
        self.assertEqual((totals["passed"], sum(totals.values())), (count, count))

    def test_the_plugin(self):
        for name, include in HEADERS.items():
            with self.subTest(name):
                report = self.document("report", "verify", *self.plugin(include=include), *VECTORS,
                                       status=1)
                self.assertEqual(report["totals"], stored("reports/verify.json")["totals"])

    @plain_build
    def test_the_program_on_the_library(self):
        for name, include in HEADERS.items():
            with self.subTest(name):
                self.tool(self.compile("program.c", "program", include=include))

    def test_the_vector_set(self):
        self.assert_passes_every_case("--plugin", "reference")

    def test_the_requests_and_responses(self):
        self.phyproof("requests", *VECTORS, "--edition", 2, "--out", "requests.jsonl")
        self.assertEqual((self.folder / "requests.jsonl").read_bytes(),
                         (V2 / "requests.jsonl").read_bytes())
        self.assert_passes_every_case("--responses", V2 / "responses.jsonl", "--edition", 2)

    def test_the_baselines(self):
        plugin = self.plugin()
        for name, cases in (("baseline.json", VECTORS),
                            ("thorough-baseline.json", ("--thorough", "--only", "lte.hi.decode"))):
            with self.subTest(name):
                gate = ("verify", *cases, "--baseline", V2 / name)
                self.phyproof(*gate, *plugin)
                self.phyproof(*gate, "--plugin", "reference", status=1)

    def test_every_kind_of_report_opens_whole(self):
        kinds = set()
        for path in sorted((V2 / "reports").iterdir()):
            report = stored(path)
            kinds.add(report["kind"])
            if "shard" not in report:
                with self.subTest(path.name):
                    status = int(report["verdict"] == "fail")
                    self.assertEqual(self.document("report", "report", path, "--html", "r.html",
                                                   "--junit", "r.xml", status=status), report)
        self.assertEqual(kinds, {"verify", "audit", "interop", "matrix"})

    def test_the_shards_merge(self):
        merged = self.document("report", "report", *V2.glob("reports/shard-*.json"), status=1)
        self.assertEqual(merged["totals"], stored("reports/verify.json")["totals"])

    def test_the_curves_keep_their_keys(self):
        """Scripts read these; phyproof does not."""
        for name, words in (("curve.json", (*self.plugin(), "lte.hi.decode")),
                            ("noise.json", ("--plugin", "reference", "nr.uci.decode", "E=64",
                                            "A=16", "--noise", 1000))):
            with self.subTest(name):
                validator("curve").validate(stored(name))
                self.assertLessEqual(keys_of(stored(name)),
                                     keys_of(self.document("curve", "curve", *words)))

    def test_the_claims(self):
        validator("claims").validate(stored("claims.json"))
        report = self.document("report", "audit", V2 / "claims.json")
        self.assertEqual([(claim["id"], claim["verdict"]) for claim in report["claims"]],
                         [(claim["id"], "holds") for claim in stored("claims.json")["claims"]])
