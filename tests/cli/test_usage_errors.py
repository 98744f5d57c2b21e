"""A bad path, option, file or plugin gets exit 2, and one message with the cause and the mend."""

import shlex

from conduct import ConductTest, crc_case, unruly_command
from support import PROGRAM

REFERENCE = "--plugin", "reference"


class UsageErrors(ConductTest):
    def assert_each_refused(self, before, table):
        for words, *saying in table:
            with self.subTest(words):
                self.refused(*before, *shlex.split(words), saying=saying)

    def test_commands(self):
        self.assert_each_refused([], [
            ("", "--help"), ("verfy", "verfy", "--help"), ("verify", "--plugin FILE"),
            ("requests", "--out"), ("requests --out absent/requests", "absent"),
            ("requests --vectors set --out kept --only crc/0", "crc/0"), ("serve more", "more")])
        self.assertFalse((self.folder / "kept").exists())

    def test_a_word_without_its_option(self):
        self.assert_each_refused([], [
            ("verify a/adapter.so", "write --plugin a/adapter.so"),
            ("serve adapter.py", "write --exec 'python3 adapter.py'"),
            ("verify answers.jsonl", "write --responses answers.jsonl"),
            ("score mine.json.gz", "write --vectors mine.json.gz"),
            ("verify --plugin reference 'lte.tb.*'", "write --only 'lte.tb.*'"),
            ("verify --exec true --sweep exhaustive", "write --sweep=exhaustive"),
            ("verify --exec python3 adapter.py", "quote a value"),
            ("generate adapter.so", "needs an option")])

    def test_options(self):
        self.assert_each_refused(["verify", "--vectors", "set", *REFERENCE], [
            ("--frobnicate", "--frobnicate"), ("stray", "stray"), ("--timeout", "--timeout"),
            *((f"--timeout={bad}", "--timeout") for bad in ("0", "-1", "nan", "inf", "3s", "")),
            *((f"--jobs={bad}", "--jobs") for bad in ("0", "1.5", "129", "9" * 30)),
            *((f"--shard={bad}", "--shard") for bad in ("0/2", "3/2", "1", "1/0", "1/2/3")),
            ("--max-bits=-1", "--max-bits"), ("--max-bits 0", "no case ran"),
            ("--require-all=no", "--require-all"), ("--exec true", "one implementation"),
            ("--only 'lte.*'", "lte.*", "phyproof list"),
            ("--only 'crc.*' --only typo", "typo"), ("--flag typo", "no case"),
            ("--sweep", "not both"), ("--seed 1", "--sweep"), ("--config x", "--config"),
            ("--json - --tap -", "standard output"), ("--json absent/report", "absent"),
            ("--html set", "set"), ("--baseline absent", "absent", "check the path")])

    def test_options_of_a_plugin_without_one(self):
        self.assert_each_refused(["verify", "--exec", "true"], [
            ("--strict-memory", "--plugin"), ("--config x", "--plugin")])

    def test_a_bad_report_path_is_found_before_the_run(self):
        self.refused("verify", "--exec", "touch ran", "--junit", "absent/report.xml")
        self.assertFalse((self.folder / "ran").exists())

    def test_a_report_that_cannot_be_written_is_no_pass(self):
        self.refused("verify", "--vectors", "set", *REFERENCE, "--json", "/dev/full",
                     saying="/dev/full")

    def test_paths(self):
        (self.folder / "empty").mkdir()
        self.write("cut.json", (self.folder / "set/crc.24a.compute.json").read_text()[:-30])
        self.assert_each_refused(["verify"], [
            ("--plugin reference --vectors absent", "absent"),
            ("--plugin reference --vectors empty", "empty"),
            ("--plugin reference --vectors cut.json", "cut.json"),
            ("--plugin reference --vectors 'two\nlines'", "two\\x0alines"),
            ("--responses absent", "absent", "check the path"), ("--responses set", "a file"),
            ("--responses cut.json --json cut.json", "overwrite")])

    def test_an_id_in_two_files(self):
        self.vectors("crc.24a.compute", [crc_case(5)], "again")
        self.refused("verify", "--vectors", "set", *REFERENCE, saying=["duplicate", "crc/5"])

    def test_files_that_are_no_plugin(self):
        self.write("notes.txt", "no library\n" * 20)
        self.assert_each_refused(["verify", "--plugin"], [
            ("./absent.so", "absent.so", "check the path"), ("refrence", "refrence", "reference"),
            ("notes.txt", "notes.txt", "shared library"), ("./set", "shared library")])

    def test_unfit_plugins(self):
        for flag, *saying in [("-DABI_VERSION=2", "ABI version 2", "upgrade"),
                              ("-DABI_VERSION=0", "PHYPROOF_PLUGIN"),
                              ("-DSIZE=8", "PHYPROOF_PLUGIN"),
                              ("-DFUNCTION=0", "a name and a function"),
                              ("-DFUNCTION=defined_nowhere", "defined_nowhere", "linked"),
                              ("-Dphyproof_plugin_entry=other", "exports no")]:
            with self.subTest(flag):
                self.refused("verify", "--vectors", "set", "--plugin",
                             self.compile("unfit_plugin", flag), saying=saying)

    def test_too_few_descriptors(self):
        for way in REFERENCE, ("--exec", f"exec {unruly_command('none')}"):
            statuses = set()
            for limit in range(5, 20):
                result = self.tool("sh", "-c", f'ulimit -n {limit}; exec "$@"', "sh", PROGRAM,
                                   "verify", "--vectors", "set", *way, status=None)
                statuses.add(result.returncode)
                self.assertRegex(result.stderr, r"\A\Z|ulimit")
            self.assertEqual(statuses, {0, 2})

    def test_commands_that_do_not_greet(self):
        for command, *saying in [
                ("./absent", "status 127", "absent"), ("true", "before any greeting"),
                ("echo first; echo 'no licence' >&2; exit 4", "status 4", "it last printed"),
                ("""echo '{"operations": []}'""", "must be like"),
                ("""echo '{"name": "a", "operations": 7}'""", "must be like"),
                ("""echo '{"name": "a", "operations": [], "phyproof": 2}'""", "upgrade"),
                ("""echo '{"name": "a", "operations": ["crc24a"]}'""", "offers none")]:
            with self.subTest(command):
                self.refused("verify", "--vectors", "set", "--exec", command, saying=saying)
