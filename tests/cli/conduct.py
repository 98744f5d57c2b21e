"""Small vector files, the two unruly implementations, and the rules that hold for both of them."""

import os
import pathlib
import shlex
import signal
import subprocess
import sys
import time

import support

FIXTURES = support.SOURCE / "tests/cli/fixtures"
START, END = -1, -2  # in place of a size: the moments before the first case and after the last
SHORT = ("--timeout", "1")
PATTERN = "1011001110001111"


def bit_string(digits):
    padded = digits + "0" * (-len(digits) % 8)
    return {"bits": len(digits),
            "hex": "".join(f"{int(padded[i:i + 8], 2):02x}" for i in range(0, len(padded), 8))}


def payload(size):
    return (PATTERN * (size // len(PATTERN) + 1))[:size]


def crc24a(digits):
    register = 0
    for digit in digits:
        register = register << 1 ^ (0x1864cfb if register >> 23 != int(digit) else 0)
        register &= 0xffffff
    return register


def crc_case(size, **more):
    return {"id": f"crc/{size}", "in": {"data": bit_string(payload(size))},
            "out": {"crc": f"0x{crc24a(payload(size)):06x}"}, **more}


def sizes_case(size, outputs=("C", "F")):
    right = {"C": 1, "F": 40 - size}
    return {"id": f"sizes/{size}", "in": {"B": size}, "out": {key: right[key] for key in outputs}}


def unruly_command(habit, first=0, last=None):
    return shlex.join([sys.executable, "-S", str(FIXTURES / "unruly_command.py"), habit,
                       str(first), str(first if last is None else last)])


def unruly_plugin(path, habit, first=0, last=None):
    return ["--plugin", path, "--config", f"{habit} {first} {first if last is None else last}"]


def counts(report):
    return {outcome: count for outcome, count in report["totals"].items() if count}


def failures(report):
    return {failure["id"]: failure["outcome"]
            for operation in report["operations"] for failure in operation["failures"]}


def first_failure(report):
    return report["operations"][0]["failures"][0]


def last_words(failure):
    """Without what the shell adds when its command dies."""
    return [line for line in failure.get("last_words", []) if "Abort" not in line]


def is_running(pid):
    try:
        return pathlib.Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def eventually(condition):
    deadline = time.monotonic() + 20
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


class ConductTest(support.CommandTest):
    """The folder `set` starts with CRC24A cases of 1 to 9 bits."""

    def setUp(self):
        super().setUp()
        self.crc_vectors(range(1, 10))

    def vectors(self, operation, cases, name=None):
        self.write(f"set/{name or operation}.json",
                   {"schema": "phyproof/vectors/1", "operation": operation, "cases": list(cases)})

    def crc_vectors(self, sizes, name=None):
        self.vectors("crc.24a.compute", map(crc_case, sizes), name)

    def verify(self, *words, status):
        report = self.document("report", "verify", "--vectors", "set", *words, status=status)
        self.assertEqual(report["verdict"], "fail" if status else "pass")
        return report

    def compile(self, fixture, *flags):
        plugin = self.folder / f"{fixture}.so"
        self.tool("cc", "-shared", "-fPIC", "-I", support.SOURCE / "plugins/include", *flags,
                  FIXTURES / f"{fixture}.c", "-o", plugin)
        return plugin

    def peak_megabytes(self, *words, status):
        with subprocess.Popen([support.PROGRAM, *words], cwd=self.folder,
                              stdout=subprocess.DEVNULL) as verifier:
            _, ending, usage = os.wait4(verifier.pid, 0)
            verifier.returncode = os.waitstatus_to_exitcode(ending)
        self.assertEqual(verifier.returncode, status)
        return usage.ru_maxrss // 1024


class CommonRules:
    """For a ConductTest whose unruly(habit, first, last) gives the options that name it."""

    def assert_costs_one_case(self, habit, outcome, *options):
        report = self.verify(*self.unruly(habit, 5), *options, status=1)
        self.assertEqual(failures(report), {"crc/5": outcome})
        self.assertEqual(counts(report), {"passed": 8, outcome: 1})
        return report

    def spawned(self):
        path = self.folder / "pids"
        return [int(pid) for pid in path.read_text().split()] if path.exists() else []

    def survivors(self):
        return list(filter(is_running, self.spawned()))

    def forget_spawned(self):
        for pid in self.survivors():
            os.kill(pid, signal.SIGKILL)
        (self.folder / "pids").unlink(missing_ok=True)

    def test_without_a_habit_it_passes(self):
        report = self.verify(*self.unruly("none"), "--require-all", status=0)
        self.assertEqual(counts(report), {"passed": 9})
        self.assertEqual(report["implementation"]["name"], "unruly")

    def test_a_crash_costs_its_own_case(self):
        for habit in "segfault", "exit-0", "exit-3", "abort":
            with self.subTest(habit):
                report = self.assert_costs_one_case(habit, "crashed")
        self.assertIn("last words", report["log"])

    def test_each_crash_has_its_own_last_words(self):
        self.crc_vectors(range(10, 16), "more")
        for jobs in 1, 2:
            report = self.verify(*self.unruly("talk", 8, 11), "--jobs", jobs, status=1)
            entry, = report["operations"]
            self.assertEqual([failure["size"] for failure in entry["failures"]], [8, 9, 10, 11])
            for failure in *entry["failures"], entry["crashes"]["smallest"]:
                size = failure["size"]
                self.assertEqual(last_words(failure), [f"begins {size}", f"gives up at {size}"])
                self.assertNotIn("last_words_shared", failure)

    def test_a_crash_that_needs_earlier_cases_says_that_its_words_are_shared(self):
        report = self.verify(*self.unruly("talk-worn", 5), status=1)
        self.assertEqual(last_words(first_failure(report))[-3:],
                         ["begins 4", "begins 5", "gives up at 5"])
        shown = self.phyproof("report", self.write("r.json", report), status=1).stdout
        self.assertRegex(shown, r"last words +printed in this case, or in those before it\n")

    def test_long_last_words_keep_their_start_and_their_end(self):
        words = last_words(first_failure(self.verify(*self.unruly("talk-long", 5), status=1)))
        self.assertEqual(words[:5] + words[-2:], ["begins 5", "frame 0", "frame 1", "frame 2",
                                                  "[...]", "frame 29", "gives up at 5"])

    def test_a_crash_in_the_first_or_last_case(self):
        for size in 1, 9:
            report = self.verify(*self.unruly("exit-0", size), status=1)
            self.assertEqual(failures(report), {f"crc/{size}": "crashed"})
            self.assertEqual(counts(report), {"passed": 8, "crashed": 1})

    def test_a_hang_costs_its_own_case_even_while_it_logs(self):
        for habit in "hang", "chatter":
            with self.subTest(habit):
                self.assert_costs_one_case(habit, "timed_out", *SHORT)

    def test_the_timeout_runs_from_the_previous_answer(self):
        self.verify(*self.unruly("slow", 1, 9), "--timeout", "2", status=0)

    def test_the_timeout_stands_still_while_the_verifier_is_suspended(self):
        self.addCleanup(self.forget_spawned)
        words = ["verify", "--vectors", "set", "--timeout", "2", *self.unruly("spawn-wait", 1)]
        with subprocess.Popen([support.PROGRAM, *words], cwd=self.folder,
                              stdout=subprocess.DEVNULL) as verifier:
            eventually(self.spawned)
            verifier.send_signal(signal.SIGSTOP)
            time.sleep(2.2)
            verifier.send_signal(signal.SIGCONT)
            time.sleep(0.1)
            self.write("go", "")
        self.assertEqual(verifier.returncode, 0)

    def test_three_timeouts_end_the_operation_and_no_other(self):
        self.crc_vectors(range(10, 14), "more")
        self.vectors("lte.segment.sizes", map(sizes_case, range(20, 24)))
        report = self.verify(*self.unruly("hang", 2, 5), *SHORT, status=1)
        self.assertEqual(counts(report), {"passed": 1 + 4, "timed_out": 3, "not_run": 5 + 4})

    def test_trouble_before_the_first_case_is_exit_2(self):
        for habit in "abort", "exit-0", "hang", "chatter":
            with self.subTest(habit):
                self.refused("verify", "--vectors", "set", *self.unruly(habit, START),
                             "--timeout", "0.5", saying="did not start")

    def test_trouble_after_the_last_case_fails_the_run(self):
        for habit, saying in [("abort", "after the last case"), ("exit-3", "status 3"),
                              ("hang", "within 1 s"), ("chatter", "within 1 s")]:
            with self.subTest(habit):
                report = self.verify(*self.unruly(habit, END), *SHORT, status=1)
                self.assertEqual(counts(report), {"passed": 9})
                self.assertIn(saying, report["problems"][0])

    def test_a_flood_of_256_megabytes_is_only_log_text(self):
        for habit in "flood-out", "flood-out-lines", "flood-err", "flood-err-lines":
            with self.subTest(habit):
                peak = self.peak_megabytes("verify", "--vectors", "set", "--json", "report.json",
                                           *self.unruly(habit, 5), status=0)
                self.assertLess(peak, 128)
                self.assertIn("bytes left out", (self.folder / "report.json").read_text())
                self.assertLess((self.folder / "report.json").stat().st_size, 20000)

    def test_printing_without_a_newline_harms_no_answer(self):
        report = self.verify(*self.unruly("print", END, 9), status=0)
        self.assertIn("working on it...", report["log"][0])

    def test_wrong_and_malformed_answers(self):
        for habit, outcome, saying in [("wrong", "failed", ""), ("wide", "failed", ""),
                                       ("lacking", "errored", "lacks crc"),
                                       ("unknown", "errored", "checksum"),
                                       ("error", "errored", "no licence")]:
            with self.subTest(habit):
                report = self.assert_costs_one_case(habit, outcome)
                self.assertIn(saying, first_failure(report).get("reason", ""))

    def test_the_file_decides_and_not_the_model(self):
        self.vectors("crc.24a.compute", [crc_case(1, out={"crc": 0x864cfb ^ 1})])
        self.verify(*self.unruly("none"), status=1)
        self.verify(*self.unruly("wrong", 1), status=0)

    def test_unsupported_cases(self):
        some = self.unruly("unsupported", 1, 8)
        self.assertEqual(counts(self.verify(*some, status=0)), {"passed": 1, "unsupported": 8})
        self.verify(*some, "--require-all", status=1)
        self.verify(*self.unruly("unsupported", 1, 9), status=2)

    def test_an_operation_not_offered_is_listed_and_not_counted(self):
        self.vectors("crc.8.compute", [crc_case(0, out={"crc": 0})])
        report = self.verify(*self.unruly("none"), status=0)
        self.assertEqual((report["not_offered"], counts(report)),
                         (["crc.8.compute"], {"passed": 9}))
        self.verify(*self.unruly("none"), "--require-all", status=1)
        self.verify(*self.unruly("none"), "--only", "crc.8.compute", status=2)

    def test_an_optional_output_once_given_is_owed_in_either_order(self):
        for size in 21, 22:
            self.vectors("lte.segment.sizes", [sizes_case(size)], f"sizes-{size}")
        for size in 21, 22:
            for jobs in "1", "3":
                report = self.verify(*self.unruly("omit", size), "--jobs", jobs, status=1)
                self.assertEqual(failures(report), {f"sizes/{size}": "errored"})

    def test_an_optional_output_is_compared_or_else_named(self):
        self.vectors("lte.segment.sizes", map(sizes_case, [21, 22]))
        wrong = *self.unruly("wrong", 22), *support.NO_DIAGNOSIS
        self.assertEqual(failures(self.verify(*wrong, status=1)), {"sizes/22": "failed"})
        never = self.unruly("omit", 21, 22)
        report = self.verify(*never, status=0)
        self.assertEqual(report["operations"][1]["optional_never_given"], ["F"])
        self.verify(*never, "--require-all", status=1)

    def test_a_case_that_compares_nothing_does_not_pass(self):
        self.vectors("lte.segment.sizes", [sizes_case(21, ["F"])])
        report = self.verify(*self.unruly("omit", 21), "--only", "lte.*", status=2)
        self.assertEqual(counts(report), {"unsupported": 1})

    def test_advisory_cases_run_only_when_asked_for(self):
        self.vectors("crc.24a.compute", [crc_case(1), crc_case(2, flags=["unconfirmed"]),
                                         crc_case(3, flags=["all-zero"])])
        wrong = *self.unruly("wrong", 2, 3), *support.NO_DIAGNOSIS
        report = self.verify(*wrong, status=0)
        self.assertEqual((counts(report), report["advisory_left_out"]), ({"passed": 1}, 2))
        self.assertEqual(counts(self.verify(*wrong, "--advisory", status=1)),
                         {"passed": 1, "failed": 2})
        self.verify(*wrong, "--only", "crc/2", status=2)

    def test_shards_deal_whole_files_and_an_empty_one_passes(self):
        self.crc_vectors([10, 11], "more")
        shares = [counts(self.verify(*self.unruly("none"), "--shard", f"{index}/3", status=0))
                  for index in (1, 2, 3)]
        self.assertCountEqual(shares, [{"passed": 9}, {"passed": 2}, {}])

    def test_no_descendant_outlives_a_run(self):
        self.addCleanup(self.forget_spawned)
        self.crc_vectors([10, 11], "more")
        for habit, size, status, *options in [
                ("spawn", 5, 0), ("spawn", START, 0, "--jobs", "2"), ("spawn", END, 0),
                ("spawn-abort", 5, 1), ("spawn-abort", START, 2), ("spawn-hang", 5, 1, *SHORT)]:
            with self.subTest(habit=habit, size=size):
                self.forget_spawned()
                self.phyproof("verify", "--vectors", "set", *self.unruly(habit, size), *options,
                              status=status)
                self.assertGreaterEqual(len(self.spawned()), 3)
                self.assertEqual(self.survivors(), [])

    def test_no_descendant_outlives_a_verifier_that_is_killed(self):
        self.addCleanup(self.forget_spawned)
        self.crc_vectors([10, 11], "more")
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL:
            for jobs in 1, 2:
                with self.subTest(signal=number.name, jobs=jobs):
                    self.forget_spawned()
                    self.interrupt(number, jobs)
                    if number == signal.SIGKILL:
                        eventually(lambda: not self.survivors())
                    self.assertEqual(self.survivors(), [])
                    self.assertEqual(list(self.folder.glob("*report*")), [])

    def interrupt(self, number, jobs):
        words = ["verify", "--vectors", "set", "--jobs", str(jobs), "--json", "report.json",
                 *self.unruly("spawn-hang", 1, 11)]
        with subprocess.Popen([support.PROGRAM, *words], cwd=self.folder, start_new_session=True,
                              preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL)
                              ) as verifier:
            started = eventually(lambda: len(self.spawned()) == 3 * jobs)
            os.killpg(verifier.pid, number)  # as a terminal or a CI runner does
        self.assertTrue(started)
        self.assertEqual(verifier.returncode, -number)
