"""No output takes the place of an input, of another output, or of what it must not touch."""

import fcntl
import os
import re
import shutil
import signal
import subprocess
import time

from samples import VERIFY, SampleTest
from support import BUILD, PROGRAM

ANSWERED = ["verify", "--vectors", "set", "--responses"]
NOBODY = 65534


class Roles(SampleTest):
    def spellings(self, name):
        for alias in "soft", "hard":
            (self.folder / alias).unlink(missing_ok=True)
        (self.folder / "soft").symlink_to(name)
        os.link(self.folder / name, self.folder / "hard")
        return name, f"./set/../{name}", "soft", "hard"

    def test_no_output_replaces_an_input(self):
        for kind, content in self.samples.items():
            self.write(kind, content)
        self.write("folder/claims.json", self.samples["claims"])
        self.write("value", "0x12")
        self.write("adapter.sh", f"exec {PROGRAM} serve")
        self.write("listed/a.json", self.samples["vectors"])
        self.write("listed/manifest.json", self.manifest)
        self.write("newer/a.json", self.samples["vectors"])
        self.write("newer/manifest.json", {**self.manifest, "edition": 2, "files": [
            {**self.manifest["files"][0], "edition": 2}]})
        plugin, = BUILD.glob("lib*/**/reference.so")
        shutil.copy(plugin, self.folder / "own.so")
        for name, *words in [
                ("vectors", *VERIFY, "vectors", "--junit"),
                ("set/a.json", *VERIFY, "set", "--json"),
                ("listed/a.json", *VERIFY, "listed", "--tap"),
                ("listed/manifest.json", *VERIFY, "listed", "--write-baseline"),
                ("set/a.json", "requests", "--vectors", "set", "--out"),
                ("set/a.json", "score", "--vectors", "set", "--json"),
                ("responses", *ANSWERED, "responses", "--html"),
                ("baseline", *VERIFY, "set", "--baseline", "baseline", "--json"),
                ("own.so", "interop", "--plugin", "reference", "--plugin", "./own.so", "--json"),
                ("adapter.sh", "verify", "--exec", "sh -e 'adapter.sh'", "--markdown"),
                ("report", "report", "report", "--json"),
                ("folder/claims.json", "audit", "folder", "--json"),
                ("newer/a.json", *VERIFY, "newer", "--edition", "1", "--json"),
                ("value", "calc", "crc.8.compute", "data=@value", "--json"),
                ("value", "identify", "data=@value", "crc=0x12", "--json")]:
            before = (self.folder / name).read_bytes()
            for spelling in self.spellings(name):
                with self.subTest(words=words, spelling=spelling):
                    self.refused(*words, spelling, saying=[words[-1], "would overwrite the input"])
                    self.assertEqual((self.folder / name).read_bytes(), before)
        with open(self.folder / "report") as given:
            self.refused("report", "-", "--json", "report", stdin=given, saying="overwrite")

    def test_a_file_in_an_output_folder_does_not_replace_an_input(self):
        given = self.write("out/crc.24a.compute.csv", self.samples["vectors"])
        self.refused("export", "--format", "csv", "--vectors", given, "--out", "out",
                     saying="overwrite")
        self.assertEqual(given.read_text(), self.samples["vectors"])

    def test_two_outputs_cannot_share_a_file(self):
        (self.folder / "dangling").symlink_to("y")
        (self.folder / "here").symlink_to(".")
        for one, other in [("y", "./y"), ("y", "dangling"), ("here/y", self.folder / "y"),
                           ("-", "/dev/fd/1"), ("/proc/self/fd/1", "/dev/stdout")]:
            self.refused(*VERIFY, "set", "--json", one, "--write-baseline", other,
                         saying="both name")
        self.assertFalse((self.folder / "y").exists())
        self.phyproof(*VERIFY, "set", "--json", "/dev/null", "--tap", "/dev/null")

    def test_a_baseline_may_be_renewed_and_a_report_may_lie_among_the_vectors(self):
        self.write("known", self.samples["baseline"])
        for _ in range(2):
            self.phyproof(*VERIFY, "set", "--baseline", "known", "--write-baseline", "./known",
                          "--json", "set/report.json")


class Places(SampleTest):
    def setUp(self):
        super().setUp()
        self.write("responses", self.samples["responses"])
        self.words = [*ANSWERED, "responses", "--tap"]
        self.tap = self.phyproof(*self.words, "-").stdout

    def as_plain_user(self, *words, status):
        """From a copy, as that user may be unable to reach the build."""
        self.folder.chmod(0o777)
        program = shutil.copy(PROGRAM, self.folder)
        user = {"user": NOBODY, "group": NOBODY, "extra_groups": []} if os.geteuid() == 0 else {}
        return self.tool(program, *words, status=status, **user)

    def unshare(self, *options):
        for words in ["unshare", *options], ["unshare", "--map-root-user", *options]:
            if shutil.which("unshare") and not self.tool(*words, "true", status=None).returncode:
                return words
        return self.skipTest("this machine allows no namespaces")

    def test_a_read_only_file_stays(self):
        kept = self.write("kept", "good")
        kept.chmod(0o444)
        self.refused(*self.words, "kept", saying="read-only")
        self.assertIn("read-only", self.as_plain_user(*self.words, "kept", status=2).stderr)
        if os.geteuid() == 0:
            kept.chmod(0o644)
            self.as_plain_user(*self.words, "kept", status=2)
        self.assertEqual(kept.read_text(), "good")

    def test_a_writable_file_in_a_folder_that_is_not(self):
        for mode in 0o555, 0o1777:
            target = self.write(f"{mode}/out", "old " * 1000)
            target.chmod(0o666)
            target.parent.chmod(mode)
            self.as_plain_user(*self.words, target, status=0)
            self.assertEqual(target.read_text(), self.tap)
            self.assertEqual(os.listdir(target.parent), ["out"])

    def test_a_bind_mounted_file(self):
        outside = self.write("outside", "old " * 1000)
        self.write("inside", "")
        self.tool(*self.unshare("--mount"), "sh", "-c", 'mount --bind outside inside && "$@"',
                  "sh", PROGRAM, *self.words, "inside")
        self.assertEqual(outside.read_text(), self.tap)
        self.assertEqual(list(self.folder.glob(".phyproof*")), [])

    def test_a_log_is_added_to_however_it_is_named(self):
        (self.folder / "link").symlink_to("/dev/stdout")
        for name in "/proc/self/fd/1", "/proc/$$/fd/1", "/dev//fd/1", "link", "log":
            log = self.write("log", "earlier\n")
            self.tool("sh", "-c", f'exec >> log; "$@" {name}; echo later', "sh", PROGRAM,
                      *self.words)
            self.assertRegex(log.read_text(), rf"(?s)\Aearlier\n{re.escape(self.tap)}.*later\n\Z")

    def test_non_blocking_pipes(self):
        requests = self.requests + self.requests.splitlines(keepends=True)[1] * 3000
        expected = self.phyproof("serve", input=requests).stdout
        (its_input, feed), (drain, its_output) = os.pipe(), os.pipe()
        fcntl.fcntl(feed, fcntl.F_SETPIPE_SZ, 1 << 20)
        fcntl.fcntl(drain, fcntl.F_SETPIPE_SZ, 4096)
        for end in its_input, its_output:
            os.set_blocking(end, False)
        with subprocess.Popen([PROGRAM, "serve"], stdin=its_input, stdout=its_output) as run:
            os.close(its_input)
            os.close(its_output)
            time.sleep(0.2)  # so that it first finds its input empty
            with open(feed, "w") as lines:
                lines.write(requests)
            with open(drain) as replies:
                self.assertEqual(replies.read(), expected)
        self.assertEqual(run.returncode, 0)

    def test_process_1_ends_on_a_signal(self):
        alone = self.unshare("--pid", "--fork")
        for begun, *words in [
                ("out/.phyproof-*", "generate", "--out", "out", "--random", "20000"),
                ("started", "verify", "--exec", "touch started; cat > /dev/null", "--json", "y")]:
            with subprocess.Popen([*alone, PROGRAM, *words], cwd=self.folder) as run:
                while not list(self.folder.glob(begun)):
                    self.assertIsNone(run.poll())
                    time.sleep(0.01)
                with open(f"/proc/{run.pid}/task/{run.pid}/children") as children:
                    os.kill(int(children.read()), signal.SIGTERM)
            self.assertEqual(run.returncode, 128 + signal.SIGTERM)
        self.assertEqual(os.listdir(self.folder / "out"), [])
        self.assertFalse((self.folder / "y").exists())
