"""Files as MATLAB, Octave, Windows and other languages' libraries write them."""

import gzip
import json

from adapters import faulty
from samples import CASES, COMMANDS, DOCUMENTS, VECTORS, VERIFY, SampleTest


def as_matlab(item):
    """As jsonencode writes it: a list of one is the bare item."""
    if isinstance(item, list):
        return as_matlab(item[0]) if len(item) == 1 else list(map(as_matlab, item))
    return {key: as_matlab(item[key]) for key in item} if isinstance(item, dict) else item


class OtherWriters(SampleTest):
    def read(self, kind, content, status=0):
        self.give(kind, content)
        return self.document("report", *COMMANDS[kind], status=status)

    def messages(self):
        return [json.loads(line) for line in self.samples["responses"].splitlines()]

    def test_padding_wide_numbers_and_windows_text_change_nothing(self):
        extra = '{"note": "\\"M\xfcller\\" \x80", "n": [%d, %d], ' % (2**64 - 1, -2**63 - 1)
        for kind, sample in self.samples.items():
            expected = self.read(kind, sample)["totals"]
            for content in (gzip.compress(sample.encode()) + bytes(512),
                            sample.replace("{", extra, 1).encode("latin-1"),
                            sample.replace('"out":', extra[1:] + '"out":').encode("latin-1")):
                with self.subTest(kind=kind, content=content):
                    self.assertEqual(self.read(kind, content)["totals"], expected)

    def test_windows_text_keeps_its_letters_and_a_wide_number_spares_its_neighbours(self):
        name = "Müller’s 5 € – 18446744073709551615"
        case = {"serial": 2**64 - 1, **CASES[0], "id": name, "out": {"crc": 1}}
        content = json.dumps({**VECTORS, "count": 1, "cases": [case]}, ensure_ascii=False)
        for encoding in "cp1252", "utf-8":
            report = self.read("vectors", content.encode(encoding), status=1)
            self.assertEqual(report["operations"][0]["failures"][0]["id"], name)
        report = json.loads(self.samples["report"])
        report["source"].update(seed=2**63 - 1, other=2**63)
        self.assertEqual(self.read("report", report)["source"]["seed"], 2**63 - 1)

    def test_a_wide_number_is_never_cut_to_a_right_answer(self):
        greeting, first, second = self.messages()
        first["out"]["crc"] = 2**64 + 0x864cfb
        lines = "".join(json.dumps(message) + "\n" for message in (greeting, first, second))
        self.assertEqual(self.read("responses", lines, status=1)["totals"]["passed"], 1)

    def test_a_list_of_one_may_be_the_bare_item(self):
        vectors = {**VECTORS, "count": 1, "cases": [{**CASES[0], "flags": ["mine"]}]}
        for keys in list(vectors), sorted(vectors):
            self.write("one", as_matlab({key: vectors[key] for key in keys}))
            report = self.document("report", *VERIFY, "one", "--flag", "mine")
            self.assertEqual(report["totals"]["passed"], 1)
        self.assertEqual(self.read("manifest", as_matlab(self.manifest))["totals"]["passed"], 2)
        claims = json.loads(self.samples["claims"])
        claims["claims"].pop()
        self.assertEqual(self.read("claims", as_matlab(claims)), self.read("claims", claims))
        greeting, *answers = self.messages()
        greeting["operations"] = "crc.24a.compute"
        self.assertEqual(self.read("responses", [greeting], status=1)["totals"]["missing"],
                         len(answers))

    def test_a_baseline_and_a_report_survive_matlab(self):
        run = ["verify", *faulty("drops-partial-byte"), "--vectors", "set", "--only", "crc.*"]
        saved = self.document("report", *run, "--write-baseline", "known", status=1)
        self.write("known", as_matlab(json.loads((self.folder / "known").read_text())))
        self.phyproof(*run, "--baseline", "known")
        del saved["operations"][0]["minimal"]["vectors"]  # is shown just as it was saved
        shown = [self.phyproof("report", self.write("saved", report), status=1).stdout
                 for report in (saved, as_matlab(saved))]
        self.assertEqual(*shown)

    def test_responses_in_any_layout(self):
        for wrong in 0, 1:
            messages = [{**each, "error": None, "unsupported": []} for each in self.messages()]
            messages[2]["out"]["crc"] = 0x864cfb + wrong
            pretty = [json.dumps(message, indent=2, sort_keys=True) for message in messages]
            for content in (json.dumps(messages), json.dumps(messages, indent=1),
                            "[\n" + ",\n".join(map(json.dumps, messages)) + "\n]\n",
                            "\r\n".join(pretty), "\n[1] {log\n{\n".join(["", *pretty, "done"])):
                with self.subTest(content):
                    totals = self.read("responses", content, status=wrong)["totals"]
                    self.assertEqual((totals["passed"], totals["failed"]), (2 - wrong, wrong))

    def test_an_empty_file_is_called_that(self):
        for kind in DOCUMENTS:
            self.expect_refusal(kind, "\r\n", "it is empty")

    def test_responses_cut_short_never_pass(self):
        listed = json.dumps(self.messages(), indent=1)
        for cut in 1, 3, 20, 90:
            self.expect_refusal("responses", listed[:-cut], "cut short")
        pretty = "\n".join(json.dumps(message, indent=1) for message in self.messages())
        self.assertEqual(self.read("responses", pretty[:-1], status=1)["totals"]["missing"], 1)
