"""Past each limit of docs/limits.md comes a refusal that names it, also with 1 GiB of memory."""

import gzip
import json
import resource

from samples import CASES, COMMANDS, DOCUMENTS, VECTORS, VERIFY, SampleTest
from support import PROGRAM, SANITIZED

MIB = 1 << 20


def cap_memory():
    if not SANITIZED:  # ASan reserves terabytes
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


def repeated(before, piece, mebibytes, after=b""):
    """Gzipped, in members of a MiB each, so that it is made at once."""
    member = gzip.compress(piece * (MIB // len(piece)))
    return gzip.compress(before) + member * mebibytes + gzip.compress(after)


class Limits(SampleTest):
    def tool(self, *words, **options):
        return super().tool(*words, preexec_fn=cap_memory, **options)

    def everywhere(self, content, saying):
        for kind in COMMANDS:
            with self.subTest(kind=kind):
                self.expect_refusal(kind, content, saying)
        self.write("given", content)
        self.refused("calc", "crc.8.compute", "data=@given", saying=["given", saying])

    def test_a_gzip_bomb(self):
        self.everywhere(repeated(b"", b" ", 4096), "256 MiB")
        with open(self.folder / "given", "rb") as bomb:
            self.refused("serve", stdin=bomb, saying="256 MiB")

    def test_a_file_that_is_too_large(self):
        with open(self.folder / "given", "wb") as sparse:
            sparse.truncate(256 * MIB + 1)
        self.refused(*VERIFY, "given", saying="256 MiB")
        self.refused("report", "/dev/zero", saying="256 MiB")

    def test_utf16_that_grows_past_the_limit(self):
        wide = repeated("{".encode("utf-16"), "\u4e00".encode("utf-16-le"), 250)
        self.expect_refusal("report", wide, "256 MiB")

    def test_deep_nesting(self):
        for kind in DOCUMENTS:
            for opening in "[", '{"a":':
                self.expect_refusal(kind, '{"a":' + opening * 100000, "2048 levels")
        greeting = self.samples["responses"].splitlines()[0]
        self.expect_refusal("responses", greeting + '\n{"id":' + "[" * 100000, "2048 levels")

    def test_millions_of_tiny_values(self):
        for kind in DOCUMENTS:
            with self.subTest(kind=kind):
                self.expect_refusal(kind, repeated(b'{"a":[', b"{},", 250, b"0]}"), "384 MiB")
        greeting = self.samples["responses"].splitlines()[0].encode()
        self.expect_refusal("responses", repeated(greeting + b'\n{"id":[', b"{},", 250), "384 MiB")

    def test_tiny_values_spread_over_many_keys(self):
        keys = b"".join(repeated(b'"%d":[' % key, b"{},", 1, b"0],") for key in range(200))
        self.expect_refusal("vectors", gzip.compress(b"{") + keys, "16 MiB")
        self.expect_refusal("vectors", dict.fromkeys(range(1001)), "1000 keys")

    def test_millions_of_lines(self):
        self.expect_refusal("responses", repeated(b"", b"\n", 250), "10,000,000 lines")

    def test_one_huge_string(self):
        self.expect_refusal("report", repeated(b'{"a":"', b"a", 255, b'"}'), "384 MiB")

    def test_absurd_lengths(self):
        for bits in -1, 2**26 + 65, 2**32 + 8, 2**63 - 1:
            for kind in "vectors", "claims":
                content = self.samples[kind].replace('"bits": 8', f'"bits": {bits}')
                self.expect_refusal(kind, content, "2^26")
        self.expect_refusal("vectors", {**VECTORS, "cases": [{**CASES[0], "id": "a" * 513}]}, "512")
        self.refused("calc", "lte.segment.sizes", f"B={2**62}", saying="B")
        self.refused("calc", "crc.8.compute", "data=99999999'h0", saying="2^26")
        report = json.loads(self.samples["report"])
        self.expect_refusal("report", {**report, "shard": {"index": 1, "count": 2**40}}, "range")

    def test_long_lists(self):
        self.expect_refusal("manifest", {**self.manifest, "files": [0] * 20001}, "20000")
        baseline = json.loads(self.samples["baseline"])
        self.expect_refusal("baseline", {**baseline, "accepted": [0] * 250001}, "250,000")
        self.expect_refusal("baseline", {**baseline, "operations": [0] * 1001}, "1000")
        report = json.loads(self.samples["report"])
        self.expect_refusal("report", {**report, "shard": {}, "operations": [0] * 1001}, "1000")
        self.write("given", report)
        self.refused("report", *["given"] * 65, saying="64")

    def test_typed_values(self):
        for content, saying in [(repeated(b"", b"1\n", 250), "32 MiB"),
                                (repeated(b"", b"ab", 17), "2^26")]:
            self.write("given", content)
            self.refused("calc", "crc.8.compute", "data=@given", saying=saying)
        self.write("given", "|" * 2**18)
        self.refused("calc", "lte.tb.check", "blocks=@given", "A=8", saying="262144 blocks")

    def test_blocks_in_thousands_of_words(self):
        self.refused("calc", "lte.tb.check", *["blocks=0x"] * 30000, saying="A is missing")

    def test_the_longest_value_is_taken(self):
        data = {"bits": 2**26, "hex": "00" * (2**23 - 1) + "01"}
        self.write("given", {**VECTORS, "count": 1, "cases": [{**CASES[0], "in": {"data": data}}]})
        self.phyproof(*VERIFY, "given")

    def test_a_loop_of_folders(self):
        (self.folder / "loop").mkdir()
        (self.folder / "loop/again").symlink_to(".")
        self.refused(*VERIFY, "loop", saying="32")

    def test_serve_answers_a_bad_line_and_goes_on(self):
        lines = ["[" * 100000, '{"id": [' + "{}," * 4000000 + "0]}", '{"id": 1, "op": "crc.9"}']
        replies = self.phyproof("serve", input="\n".join([*lines, self.requests])).stdout
        *errors, rest = replies.split("\n", len(lines))
        for reply, cause in zip(errors, ["2048 levels", "384 MiB", "crc.9"]):
            self.assertIn(cause, json.loads(reply)["error"])
        self.assertEqual(rest, self.samples["responses"])

    def test_serve_does_not_hoard_its_replies(self):
        self.write("given", repeated(b"", b"x\n", 24))
        result = self.tool("sh", "-c", '"$0" serve < given > /dev/full', PROGRAM, status=2)
        self.assertIn("No space", result.stderr)

    def test_serve_refuses_an_endless_line(self):
        with open("/dev/zero", "rb") as endless:
            self.refused("serve", stdin=endless, saying="128 MiB")
