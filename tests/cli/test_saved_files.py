"""Files as people save them give the clean result; damaged or ambiguous ones are refused."""

import gzip
import json
import os
import re
import subprocess

from samples import CASES, COMMANDS, DOCUMENTS, VECTORS, VERIFY, SampleTest
from support import PROGRAM, SOURCE


def rewritten(text, **options):
    """Each JSON value in the text, written again."""
    whole = options.get("indent") or text.startswith("{\n")
    return "\n".join(json.dumps(json.loads(part), **options)
                     for part in ([text] if whole else text.splitlines()))


SAVED = {
    "a BOM": lambda text: text.encode("utf-8-sig"),
    "CRLF": lambda text: (text + "\n").replace("\n", "\r\n").encode(),
    "UTF-16 from PowerShell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16BE without a BOM": lambda text: text.encode("utf-16-be"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip in two members": lambda text: b"".join(
        gzip.compress(part.encode()) for part in (text[:20], text[20:])),
    "sorted keys": lambda text: rewritten(text, sort_keys=True).encode(),
    "no spaces": lambda text: rewritten(text, separators=(",", ":")).encode(),
    "escaped slashes": lambda text: text.replace("/", "\\/").encode(),
    "upper-case hex": lambda text: re.sub(
        r'("(?:crc|crc32|hex|ids)": ")(\w+)', lambda at: at[1] + at[2].upper(), text).encode(),
    "40.0": lambda text: re.sub(r'(": \d+)(?=[,}\n])', r"\1.0", text).encode(),
    "blank lines": lambda text: ("\n" + text + "\n").replace("\n", "\n\n").encode(),
    "no last newline": lambda text: text.rstrip().encode()}


class AsSaved(SampleTest):
    def test_every_kind_gives_the_clean_result(self):
        for kind, command in COMMANDS.items():
            for way, save in SAVED.items():
                with self.subTest(kind=kind, way=way):
                    self.give(kind, save(self.samples[kind]))
                    totals = self.document("report", *command)["totals"]
                    self.assertEqual((totals["passed"], sum(totals.values())), (2, 2))

    def test_the_bundled_claims_with_sorted_keys(self):
        for path in (SOURCE / "audit/claims").glob("*.json"):
            self.write(f"sorted/{path.name}", rewritten(path.read_text(), sort_keys=True, indent=1))
        self.assertEqual(self.document("report", "audit", "sorted", status=1)["totals"],
                         self.document("report", "audit", status=1)["totals"])

    def test_lines_may_end_with_cr_alone(self):
        self.give("responses", self.samples["responses"].replace("\n", "\r"))
        self.assertEqual(self.document("report", *COMMANDS["responses"])["totals"]["passed"], 2)

    def test_serve_takes_saved_requests(self):
        for way, save in SAVED.items():
            with self.subTest(way=way):
                served = subprocess.run([PROGRAM, "serve"], input=save(self.requests),
                                        capture_output=True, check=True)
                self.assertEqual(served.stdout.decode(), self.samples["responses"])

    def test_a_listed_file_may_be_checked_out_on_windows(self):
        self.phyproof("generate", "--only", "crc.8.compute", "--out", "all")
        listed = self.folder / "all/crc.8.compute.json"
        listed.write_bytes(listed.read_text().replace("\n", "\r\n").encode("utf-8-sig"))
        self.phyproof(*VERIFY, "all", "--only", "crc.8.compute")

    def test_other_documents_may_lie_among_vectors(self):
        for kind in "report", "baseline", "claims":
            self.write(f"set/{kind}.json", rewritten(self.samples[kind], sort_keys=True))
        self.assertEqual(self.document("report", *VERIFY, "set")["totals"]["passed"], 2)


class Damaged(SampleTest):
    def test_a_document_cut_anywhere(self):
        for kind in DOCUMENTS:
            text = self.samples[kind].rstrip()
            for size in [*range(1, len(text), 23), len(text) - 1]:
                with self.subTest(kind=kind, size=size):
                    self.expect_refusal(kind, text[:size], "line ", "column ")
            self.expect_refusal(kind, "", "it is empty")

    def test_responses_cut_within_an_answer(self):
        self.expect_refusal("responses", self.samples["responses"][:-5], "line 3", "cut short")

    def test_damaged_encodings(self):
        for kind in COMMANDS:
            packed = gzip.compress(self.samples[kind].encode())
            wrong_sum = packed[:-8] + bytes([packed[-8] ^ 1]) + packed[-7:]
            for content in packed[:-4], packed[:40], wrong_sum, packed + b"more":
                with self.subTest(kind=kind):
                    self.expect_refusal(kind, content, "gzip data is damaged")
            self.expect_refusal(kind, self.samples[kind].encode("utf-16")[:-1], "UTF-16")

    def test_ambiguous_json(self):
        for kind in DOCUMENTS:
            text = self.samples[kind]
            for content, saying in [(text.replace("{", '{"a": 1, "a": 2, ', 1), "duplicate"),
                                    (text.replace("{", '{"a": 1\0, ', 1), "line 1"),
                                    (text.encode().replace(b"{", b'{"a": \xff, ', 1), "0xff"),
                                    (text + text, "column"),
                                    (text.replace('/1"', '/2"', 1), "upgrade")]:
                with self.subTest(kind=kind, saying=saying):
                    self.expect_refusal(kind, content, saying)

    def test_values_that_disagree(self):
        for kind in "vectors", "claims":
            for right, wrong, saying in [('"bits": 9', '"bits": 17', "hex digits"),
                                         ('"bits": 9', '"bits": 9.5', "bit string"),
                                         ('"bits": 9', '"bits": 4294967305', "limit"),
                                         ('"0080"', '"0001"', "left-aligned"),
                                         ('"0080"', '"00g0"', "character 3"),
                                         ('"0x864cfb"', '"0x1864cfb"', "does not fit"),
                                         ('"data"', '"date"', "no field"),
                                         ('"nine"', '"one"', "one")]:
                with self.subTest(kind=kind, wrong=wrong):
                    self.expect_refusal(kind, self.samples[kind].replace(right, wrong), saying)
        self.expect_refusal("vectors", {**VECTORS, "cases": CASES[:1]}, '"count"')

    def test_a_repeated_or_unknown_answer(self):
        responses = self.samples["responses"]
        self.expect_refusal("responses", responses + responses.splitlines()[-1], "repeated")
        self.expect_refusal("responses", responses + '{"id": "0123456789abcdef"}', "unknown")

    def test_a_damaged_file_never_makes_a_run_shorter(self):
        misspelt = {**VECTORS, "schema": "phyproof/vector/1"}
        unnamed = {key: item for key, item in VECTORS.items() if key != "schema"}
        for with_manifest in False, True:
            if with_manifest:
                self.give("manifest", self.manifest)
            for content in misspelt, unnamed, self.samples["vectors"][:-9], VECTORS:
                with self.subTest(with_manifest=with_manifest, content=content):
                    self.write("set/b.json", content)
                    self.refused(*VERIFY, "set", saying=".json: ")

    def test_a_file_beside_a_manifest_is_refused_wherever_it_is_cut(self):
        self.phyproof("generate", "--only", "lte.pbch.attach", "--out", "made")
        run = (*VERIFY, "made")
        whole = json.dumps({"lab": "{bench} 3",
                            "cases": [{"id": "a", "in": {"B": 40}, "out": {"C": 1}}],
                            "operation": "lte.segment.sizes", "schema": "phyproof/vectors/1"})
        self.write("made/notes.json", {"lab": "no vectors"})
        self.write("made/mine.json", whole)
        self.assertEqual(len(self.document("report", *run)["operations"]), 2)
        for content in *[whole[:size] for size in range(len(whole))], "\0" * len(whole):
            self.write("made/mine.json", content)
            self.refused(*run, saying="mine.json")

    def test_a_listed_file_that_is_changed_or_gone(self):
        self.give("manifest", self.manifest)
        self.write("set/a.json", self.samples["vectors"].replace("one", "two"))
        self.refused(*VERIFY, "set", saying=["a.json", "checksum"])
        (self.folder / "set/a.json").unlink()
        self.refused(*VERIFY, "set", saying=["a.json", "missing"])

    def test_a_pipe_in_a_folder_is_not_waited_for(self):
        os.mkfifo(self.folder / "set/b.json")
        self.refused(*VERIFY, "set", saying="b.json", timeout=60)
        self.manifest["files"][0]["name"] = "b.json"
        self.expect_refusal("manifest", self.manifest, "b.json", timeout=60)

    def test_a_report_that_contradicts_its_pass(self):
        report = json.loads(self.samples["report"])
        entry = report["operations"][0]
        none = dict.fromkeys(report["totals"], 0)
        failing = {"totals": {**none, "failed": 1}}
        failing["operations"] = [{**entry, **failing}]
        column = {**report, **failing, "verdict": "fail"}
        for change in [failing, {**failing, "baseline": None}, {"problems": ["It crashed."]},
                       {"totals": none, "operations": []}, {"totals": {**none, "passed": 3}},
                       {"totals": {**none, "passed": 4}, "operations": [entry, entry],
                        "shard": {"index": 1, "count": 1}},
                       {"kind": "matrix", "reports": [report, column]}]:
            with self.subTest(change=change):
                self.expect_refusal("report", {**report, **change}, "damaged")

    def test_counts_that_add_up_past_the_limit_still_fail(self):
        report = json.loads(self.samples["report"])
        report["verdict"] = "fail"
        report["totals"]["failed"] = report["operations"][0]["totals"]["failed"] = 2**40
        for index in 1, 2:
            self.write(f"{index}.json", {**report, "shard": {"index": index, "count": 2}})
        self.phyproof("report", "1.json", "2.json", status=1)

    def test_a_baseline_that_contradicts_itself(self):
        for change in {"passed": 3}, {"digest": "0" * 16}, {"ids": ""}, {"passed": 2**63 - 1}:
            baseline = json.loads(self.samples["baseline"])
            baseline["operations"][0].update(change)
            self.expect_refusal("baseline", baseline, 'entry 1 of "operations"')
