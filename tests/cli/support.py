"""What the end-to-end tests share: running the program, scratch folders and schema checks."""

import fnmatch
import functools
import gc
import gzip
import json
import os
import pathlib
import shutil
import subprocess
import tempfile
import unittest

import jsonschema

SOURCE = pathlib.Path(__file__).resolve().parents[2]
BUILD = pathlib.Path(os.environ.get("PHYPROOF_BUILD", SOURCE / "build")).resolve()
PROGRAM = BUILD / "phyproof"
VECTORS = SOURCE / "vectors"
SANITIZED = os.environ.get("PHYPROOF_SANITIZE") == "ON"
PEERS = os.environ.get("PHYPROOF_PEER_VECTORS", "")
# For a run whose causes no assertion reads: the search is longest where nothing fits.
NO_DIAGNOSIS = ("--diagnosis-seconds", "0")

# Parsed vectors are millions of objects with no cycles, which the collector would walk in vain.
gc.disable()


def outside(name):
    """A folder of other people's data, beside the peer vectors. Skips the test without it."""
    folder = pathlib.Path(PEERS).parent / name
    if not PEERS or not folder.is_dir():
        raise unittest.SkipTest(f"there is no folder {name} of outside data")
    return folder


def content_of(path):
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


@functools.cache
def published_manifest():
    return json.loads((VECTORS / "manifest.json").read_text())


def published_files(*patterns):
    return [each for each in published_manifest()["files"]
            if any(fnmatch.fnmatchcase(each["operation"], pattern) for pattern in patterns)]


def published_cases(operation):
    return [case for each in published_files(operation)
            for case in json.loads(content_of(VECTORS / each["name"]))["cases"]]


@functools.cache
def validator(kind):
    schema = json.loads((SOURCE / "schemas" / f"{kind}.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


class CommandTest(unittest.TestCase):
    """Each test runs in a scratch folder of its own, self.folder."""

    maxDiff = None
    program = PROGRAM

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="phyproof-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = pathlib.Path(scratch.name)

    def tool(self, *words, status=0, **options):
        """Runs any program and checks its exit status, unless that is None."""
        options.setdefault("cwd", self.folder)
        options.setdefault("timeout", 900)
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        result = subprocess.run([str(word) for word in words], capture_output=True,
                                encoding="utf-8", errors="surrogateescape", **options)
        if status is not None:
            self.assertEqual(result.returncode, status,
                             f"{words}\n{result.stdout[-3000:]}\n{result.stderr[-3000:]}")
        return result

    def phyproof(self, *words, status=0, **options):
        result = self.tool(PROGRAM, *words, status=status, **options)
        self.assertNotRegex(result.stderr, r"(?m)^==\d+==ERROR|^\S+: runtime error:")
        self.assertNotIn("search for a cause broke down", result.stdout)
        return result

    def document(self, kind, *words, status=0, **options):
        """The command's --json output, checked against its schema."""
        parsed = json.loads(self.phyproof(*words, "--json", "-", status=status, **options).stdout)
        validator(kind).validate(parsed)
        return parsed

    def operations(self):
        """The table, as `list` gives it."""
        return json.loads(self.phyproof("list", "--json", "-").stdout)["operations"]

    def published(self, *patterns):
        """A folder with these operations' published files. It opens faster than the whole set."""
        part = self.folder / "published" / " ".join(patterns)
        if not part.exists():
            files = published_files(*patterns)
            self.write(part / "manifest.json", {**published_manifest(), "files": files})
            for each in files:
                shutil.copyfile(VECTORS / each["name"], part / each["name"])
        return part

    def refused(self, *words, saying=(), **options):
        """Expects exit 2 and one message that holds each of the given phrases."""
        message = self.phyproof(*words, status=2, **options).stderr
        self.assertRegex(message, r"\Aphyproof: [^\n]+\n\Z")
        for phrase in [saying] if isinstance(saying, str) else saying:
            self.assertIn(phrase, message)
        return message

    def write(self, name, content):
        """Writes bytes, text, or anything else as JSON."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if not isinstance(content, (bytes, str)):
            content = json.dumps(content)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path
