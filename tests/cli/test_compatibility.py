"""What was made with version 1 keeps working; what is from a later version says so."""

import json

from support import SOURCE, CommandTest, validator

V1 = SOURCE / "tests" / "compat" / "v1"
TOTALS = {"passed": 17, "failed": 2, "unsupported": 3}


def counted(report):
    return {outcome: count for outcome, count in report["totals"].items() if count}


class VersionOne(CommandTest):
    def plugin(self, include=V1 / "include"):
        self.tool("cc", "-std=c11", "-shared", "-fPIC", f"-I{include}", "-o", "frozen.so",
                  V1 / "plugin.c")
        return "--plugin", "./frozen.so"

    def test_a_plugin_of_the_frozen_header(self):
        report = self.document("report", "verify", *self.plugin(), "--vectors", V1 / "vectors",
                               status=1)
        self.assertEqual(counted(report), TOTALS)
        self.phyproof("verify", *self.plugin(), "--only", "nr.*", "--only", "umts.*")

    def test_todays_header_keeps_the_offsets(self):
        self.phyproof("verify", *self.plugin(SOURCE / "plugins" / "include"), "--only", "nr.*")

    def test_the_header_is_c99_and_cplusplus(self):
        source = self.write("use.c", "#include <phyproof/plugin.h>\n"
                            "static int32_t f(phyproof_call *c) { return phyproof_error(c, 0); }\n"
                            'static const phyproof_operation list[] = {{"crc.8.compute", f}};\n'
                            'PHYPROOF_PLUGIN("use", "1", list)\n')
        for language in ("c", "-std=c99"), ("c++", "-std=c++11"):
            self.tool("cc", "-x", *language, "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-shared",
                      "-fPIC", "-fvisibility=hidden", f"-I{SOURCE}/plugins/include", "-o", "use.so",
                      source)
            self.phyproof("verify", "--plugin", "use.so", "--max-bits", 8, status=1)

    def test_the_vector_set(self):
        report = self.document("report", "verify", "--plugin", "reference", "--vectors",
                               V1 / "vectors")
        self.assertEqual(counted(report), {"passed": sum(TOTALS.values())})

    def test_the_requests_and_responses(self):
        self.phyproof("requests", "--vectors", V1 / "vectors", "--out", "requests.jsonl")
        self.assertEqual((self.folder / "requests.jsonl").read_bytes(),
                         (V1 / "requests.jsonl").read_bytes())
        report = self.document("report", "verify", "--responses", V1 / "responses.jsonl",
                               "--vectors", V1 / "vectors")
        self.assertEqual(counted(report), {"passed": sum(TOTALS.values())})

    def test_the_baselines(self):
        run = ("verify", *self.plugin())
        self.phyproof(*run, "--vectors", V1 / "vectors", "--baseline", V1 / "baseline.json")
        self.phyproof(*run, "--sweep", "--only", "crc.8.compute/sweep/length/*", "--max-bits", 9,
                      "--baseline", V1 / "sweep-baseline.json")
        self.phyproof("verify", "--plugin", "reference", "--vectors", V1 / "vectors", "--baseline",
                      V1 / "baseline.json", status=1)

    def test_the_report_opens_whole(self):
        stored = json.loads((V1 / "report.json").read_text())
        self.assertEqual(self.document("report", "report", V1 / "report.json", status=1), stored)
        self.phyproof("report", V1 / "report.json", "--html", "r.html", status=1)
        self.assertIn("drops-partial-byte", (self.folder / "r.html").read_text())

    def test_the_claims(self):
        stored = json.loads((V1 / "claims.json").read_text())
        validator("claims").validate(stored)
        report = self.document("report", "audit", V1 / "claims.json")
        self.assertEqual([(claim["id"], claim["verdict"]) for claim in report["claims"]],
                         [(claim["id"], "not_checkable" if "reason" in claim else "holds")
                          for claim in stored["claims"]])

    def test_files_of_a_later_version(self):
        reference = ("verify", "--plugin", "reference")
        for name, command in (("vectors/crc.8.compute.json", (*reference, "--vectors")),
                              ("vectors/manifest.json", (*reference, "--vectors")),
                              ("baseline.json", (*reference, "--baseline")),
                              ("report.json", ("report",)), ("claims.json", ("audit",))):
            with self.subTest(name):
                later = json.loads((V1 / name).read_text())
                later["schema"] = later["schema"][:-1] + "2"
                self.refused(*command, self.write(f"{len(name)}/{name}", later),
                             saying=("later version", "upgrade"))
