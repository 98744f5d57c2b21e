"""Output is whole or not there, and nothing is touched that phyproof did not write."""

import resource
import signal
import subprocess
import time

from samples import VERIFY, SampleTest
from support import PROGRAM

OPTIONS = ["--json", "--junit", "--tap", "--markdown", "--html", "--write-baseline"]


def disk_full_after(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


class SafeOutput(SampleTest):
    def interrupt(self, words, started, number):
        """Sends the signal once `started()` holds."""
        with subprocess.Popen([PROGRAM, *words], cwd=self.folder, stdout=subprocess.DEVNULL) as run:
            while not started():
                self.assertIsNone(run.poll())
                time.sleep(0.01)
            run.send_signal(number)
            self.assertEqual(run.wait(), -number)

    def test_a_full_device_is_never_success(self):
        for option in OPTIONS:
            self.refused(*VERIFY, "set", option, "/dev/full", saying="No space")
        self.refused("requests", "--vectors", "set", "--out", "/dev/full", saying="No space")
        for words in "list", "calc crc.8.compute data=0x12", " ".join([*VERIFY, "set"]), "serve":
            self.tool("sh", "-c", f'"$0" {words} > /dev/full', PROGRAM, status=2,
                      input=self.requests)

    def test_a_full_disk_keeps_the_old_file(self):
        self.write("responses", self.samples["responses"])
        self.write("out/kept", "good")
        for option in OPTIONS:
            self.refused("verify", "--vectors", "set", "--responses", "responses", option,
                         "out/kept", preexec_fn=disk_full_after(20), saying="nothing was replaced")
            self.assertEqual(contents(self.folder / "out"), {"kept": b"good"})

    def test_an_interrupted_run_keeps_the_old_files(self):
        words = ["verify", "--vectors", "set", "--exec", "touch started; cat > /dev/null"]
        for option in OPTIONS:
            words += [option, self.write(f"out/{option}", "good")]
        before = contents(self.folder / "out")
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGKILL:
            self.interrupt(words, (self.folder / "started").exists, number)
            (self.folder / "started").unlink()
            self.assertEqual(contents(self.folder / "out"), before)

    def test_a_generate_that_does_not_finish_keeps_the_old_set(self):
        self.give("manifest", self.manifest)
        folder = self.folder / "set"
        before = contents(folder)
        self.refused("generate", "--out", "set", preexec_fn=disk_full_after(200000),
                     saying="nothing was replaced")
        self.assertEqual(contents(folder), before)
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGKILL:
            self.interrupt(["generate", "--out", "set", "--random", "20000"],
                           lambda: len(list(folder.iterdir())) > len(before) + 1, number)
            left = contents(folder)
            if number == signal.SIGKILL:
                left = {name: left[name] for name in left if not name.startswith(".phyproof-")}
            self.assertEqual(left, before)
        self.phyproof(*VERIFY, "set")

    def test_generate_deletes_only_what_it_wrote(self):
        entry = self.manifest["files"][0]
        self.manifest["files"].append({**entry, "name": "edited.json"})
        self.give("manifest", self.manifest)
        own = ["edited.json", "notes.txt", "mine.json", "more/crc.8.compute.json"]
        for name in own:
            self.write(f"set/{name}", "mine")
        self.phyproof("generate", "--edition", 1, "--out", "set")
        self.assertFalse((self.folder / "set/a.json").exists())
        for name in own:
            self.assertEqual((self.folder / "set" / name).read_text(), "mine")

    def test_generate_replaces_only_what_it_wrote(self):
        for name in "crc.24a.compute.json", "manifest.json":
            path = self.write(f"{name}.folder/{name}", "mine")
            self.refused("generate", "--out", path.parent, saying=name)
            self.assertEqual(contents(path.parent), {name: b"mine"})

    def test_generate_keeps_a_listed_file_that_was_edited(self):
        generate = ("generate", "--only", "crc.6.compute", "--out", "made")
        self.phyproof(*generate)
        edited = self.folder / "made/crc.6.compute.json"
        edited.write_text(edited.read_text().replace("example", "my-own"))
        before = contents(edited.parent)
        self.refused(*generate, saying=(edited.name, "has changed"))
        self.assertEqual(contents(edited.parent), before)

    def test_a_manifest_cannot_name_a_file_outside_its_folder(self):
        outside = self.write("outside.json", self.samples["vectors"])
        (self.folder / "set/link.json").symlink_to(outside)
        for name in "../outside.json", str(outside), "..\\outside.json", "link.json", "..", "":
            with self.subTest(name=name):
                self.manifest["files"][0]["name"] = name
                self.expect_refusal("manifest", self.manifest, "own folder")
                self.refused("generate", "--out", "set", saying="own folder")
                self.assertEqual(outside.read_text(), self.samples["vectors"])

    def test_a_log_behind_a_descriptor_is_added_to(self):
        for target, descriptor in ("/dev/stderr", 2), ("/dev/fd/7", 7):
            log = self.write("log", "earlier\n")
            self.tool("sh", "-c", f'"$0" "$@" {descriptor}>> log', PROGRAM, *VERIFY, "set",
                      "--tap", target)
            self.assertRegex(log.read_text(), r"\Aearlier\nTAP version 13\n")
