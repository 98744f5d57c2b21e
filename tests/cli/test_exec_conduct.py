"""What `verify --exec` makes of a command that misbehaves, and what `verify` prints."""

import contextlib
import json
import os
import pty
import re
import subprocess

import support
from conduct import (END, SHORT, START, CommonRules, ConductTest, counts, crc_case, failures,
                     first_failure, unruly_command)
from support import NO_DIAGNOSIS

GREET = """echo '{"name": "sh", "operations": ["crc.24a.compute"]}'"""


class ExecConduct(CommonRules, ConductTest):
    def unruly(self, *habit):
        return ["--exec", unruly_command(*habit)]

    def assert_surplus(self, report):
        self.assertRegex("".join(report["problems"]), "surplus answer")

    def test_500_crashes_in_a_row_end_the_operation(self):
        self.crc_vectors(range(1, 511))
        self.assertEqual(counts(self.verify("--exec", GREET, status=1)),
                         {"crashed": 500, "not_run": 10})

    def test_a_command_that_does_not_start_again_leaves_the_rest_not_run(self):
        report = self.verify("--exec", f"mkdir once && {unruly_command('abort', 5)}", status=1)
        self.assertEqual(counts(report), {"passed": 4, "crashed": 1, "not_run": 4})

    def test_a_crash_leaves_no_descendant_to_meet_the_next_process(self):
        self.addCleanup(self.forget_spawned)
        self.write("pids", "")
        alone = "for pid in $(cat pids); do kill -0 $pid && exit; done"
        report = self.verify("--exec", f"{alone}; {unruly_command('spawn-abort', 5)}", status=1)
        self.assertEqual(counts(report), {"passed": 8, "crashed": 1})

    def test_harmless_forms_pass(self):
        for habit in "print-json", "id-last", "loose":
            with self.subTest(habit):
                self.assertEqual(counts(self.verify(*self.unruly(habit, END, 9), status=0)),
                                 {"passed": 9})

    def test_a_damaged_answer_costs_its_own_case(self):
        for habit, outcome in [("interrupt", "errored"), ("endless", "errored"),
                               ("wrong-type", "errored"), ("two-minds", "errored"),
                               ("wrong-id", "errored"), ("skip", "errored"),
                               ("very-wide", "failed"), ("cut", "crashed")]:
            with self.subTest(habit):
                self.assert_costs_one_case(habit, outcome)

    def test_a_skipped_last_answer_times_out(self):
        self.assertEqual(failures(self.verify(*self.unruly("skip", 9), *SHORT, status=1)),
                         {"crc/9": "timed_out"})

    def test_a_surplus_answer_fails_the_run(self):
        for habit in ("twice", 5), ("twice", 9), ("stray-answer", START), ("stray-answer", END):
            with self.subTest(habit):
                report = self.verify(*self.unruly(*habit), status=1)
                self.assertEqual(counts(report), {"passed": 9})
                self.assert_surplus(report)

    def test_an_answer_out_of_order_costs_its_own_case(self):
        self.assert_surplus(self.assert_costs_one_case("delay", "errored"))

    def test_an_echo_of_the_requests_passes_nothing(self):
        self.assertEqual(counts(self.verify("--exec", f"{GREET}; cat", status=1)), {"errored": 9})

    def test_one_that_reads_all_before_it_answers_times_out(self):
        self.crc_vectors([1])
        report = self.verify(*self.unruly("read-all"), *SHORT, status=1)
        self.assertEqual(counts(report), {"timed_out": 1})
        self.assertIn("flushed", first_failure(report)["reason"])

    def large_vectors(self, count, size):
        data = {"bits": 8 * size, "hex": "00" * size}
        self.vectors("crc.24a.compute", [{"id": f"zeros/{i}", "in": {"data": data},
                                          "out": {"crc": 0}} for i in range(count)])

    def test_requests_larger_than_a_pipe_arrive_whole(self):
        self.large_vectors(7, 100000)
        self.assertEqual(counts(self.verify(*self.unruly("none"), status=0)), {"passed": 7})

    def test_one_that_never_reads_does_not_block_the_verifier(self):
        self.large_vectors(4, 100000)
        for rest in "sleep 100", "exec <&-; sleep 100", "exec >&-; sleep 100":
            with self.subTest(rest):
                report = self.verify("--exec", f"{GREET}; {rest}", "--timeout", "0.5", status=1)
                self.assertEqual(counts(report), {"timed_out": 3, "not_run": 1})

    def test_requests_do_not_pile_up_before_one_that_answers_without_reading(self):
        peak = self.peak_megabytes("verify", "--exec", GREET + """; yes '{"id": 0}'""", "--sweep",
                                   "--only", "crc.24a.compute", *SHORT, status=1)
        if not support.SANITIZED:
            self.assertLess(peak, 64)


class Printing(ConductTest):
    def assert_repeats(self, shell, command, case_id):
        words = "verify", "--vectors", "set", "--advisory", "--exec", command, "--only", "crc.*"
        shown = self.phyproof(*words, *NO_DIAGNOSIS, status=1).stdout
        line, = re.findall(r"(?m)^ +repeat +(.*)$", shown)
        line += f" --json - {' '.join(NO_DIAGNOSIS)}"
        report = json.loads(self.tool(shell, "-c", line, status=1).stdout)
        self.assertEqual(counts(report), {"failed": 1})
        self.assertEqual(first_failure(report)["id"], case_id)
        self.assertFalse((self.folder / "made").exists())

    def test_the_repeat_command_runs_just_that_case(self):
        command = unruly_command("wrong", 1) + """ "it's" '$(touch made)' \\* # é"""
        for case_id in ["crc/*", "crc/?", "crc/[23]", "crc/\\2", "-x", "--help", "~", "a  b é",
                        "it's \"$(touch made)\"; `touch made` & !!"]:
            with self.subTest(case_id):
                self.vectors("crc.24a.compute", [crc_case(1, id=case_id, flags=["all-zero"]),
                                                 crc_case(2), crc_case(3)])
                self.assert_repeats("sh", command, case_id)

    def test_the_repeat_command_keeps_a_command_of_several_lines(self):
        self.assert_repeats("bash", f"true\n\t{unruly_command('wrong', 5)}", "crc/5")

    def on_terminal(self, stream, **variables):
        """What the terminal shows, and what goes to the other stream."""
        ours, theirs = pty.openpty()
        environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **variables}
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, stream: theirs}
        words = "verify", "--vectors", "set", "--exec", unruly_command("wrong", 5), *NO_DIAGNOSIS
        with subprocess.Popen([support.PROGRAM, *words], cwd=self.folder, env=environment,
                              **streams) as verifier:
            os.close(theirs)
            shown = b""
            with open(ours, "rb", buffering=0) as terminal, contextlib.suppress(OSError):
                while piece := terminal.read(4096):
                    shown += piece
            return shown, (verifier.stdout or verifier.stderr).read()

    def test_colour_is_for_a_terminal_only(self):
        shown, errors = self.on_terminal("stdout")
        self.assertRegex(shown, rb"\x1b\[[\d;]+mFAIL")
        self.assertEqual(errors, b"")
        for variables in {"NO_COLOR": "1"}, {"TERM": "dumb"}:
            self.assertNotIn(b"\x1b", self.on_terminal("stdout", **variables)[0])

    def test_the_progress_bar_is_for_a_terminal_only(self):
        shown, results = self.on_terminal("stderr")
        self.assertRegex(shown, rb"\] +0% crc.24a.compute\r\x1b\[K\Z")
        self.assertIn(b"FAIL", results)
        self.assertNotIn(b"\x1b", results)

    def test_what_an_implementation_prints_cannot_steer_the_terminal(self):
        command = f"printf '\\033[2J\\377\\n' >&2; {unruly_command('abort', 5)}"
        shown = self.phyproof("verify", "--vectors", "set", "--exec", command, status=1).stdout
        self.assertIn("\\x1b[2J\\xff", shown)
        self.assertNotIn("\x1b", shown)

    def test_a_slow_answer_is_no_sign_that_a_failure_needs_earlier_cases(self):
        self.vectors("lte.segment.sizes", [{"id": "a", "in": {"B": 20}, "out": {"C": 1, "F": 20}}])
        slow = '(read line; echo "$line"; while read line; do sleep 0.7; echo "$line"; done)'
        report = self.verify("--exec", f"{slow} | {unruly_command('wrong', 20)}",
                             "--only", "lte.*", status=1)
        self.assertNotIn("when run alone", str(report))
        self.assertIn("in the time allowed", str(report["notes"]))
