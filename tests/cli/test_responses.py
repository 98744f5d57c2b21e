"""`requests`, and `verify --responses` on the answers that were made from them."""

import json

import support
from conduct import (ConductTest, counts, failures, sizes_case, unruly_command, unruly_plugin)


def fnv_1a(text):
    digest = 0xcbf29ce484222325
    for byte in text.encode():
        digest = (digest ^ byte) * 0x100000001b3 % 2**64
    return f"{digest:016x}"


class Responses(ConductTest):
    def requests(self, *selection):
        return self.phyproof("requests", "--vectors", "set", "--out", "-", *selection).stdout

    def answers(self, habit=("none",), selection=()):
        """The lines, of which the first is the greeting."""
        return self.tool("sh", "-c", unruly_command(*habit),
                         input=self.requests(*selection)).stdout.splitlines(keepends=True)

    def judge(self, lines, *options, status):
        return self.verify("--responses", self.write("answers", "".join(lines)), *options,
                           status=status)

    def assert_refused(self, lines, *saying):
        self.write("answers", "".join(lines))
        self.refused("verify", "--vectors", "set", "--responses", "answers",
                     saying=["answers", *saying])

    def test_a_request_is_the_documented_hash_the_operation_and_the_inputs(self):
        self.assertEqual(fnv_1a("foobar"), "85944171f73967e8")  # published with FNV
        inputs = '{"data": {"bits": 3, "hex": "a0"}, "rnti": "0x002a", "antenna": 1}'
        digest = fnv_1a("dci/é\n" + inputs)
        self.vectors("lte.dci.attach", [
            {"id": "dci/é", "in": {"antenna": 1, "rnti": 42, "data": {"hex": "A0", "bits": 3}},
             "out": {"codeword": {"bits": 19, "hex": "a12340"}}}])
        self.assertEqual(self.requests("--only", "lte.*").splitlines(), [
            '{"phyproof": 1}', f'{{"id": "{digest}", "op": "lte.dci.attach", "in": {inputs}}}'])

    def test_requests_do_not_depend_on_the_answers(self):
        self.vectors("lte.segment.sizes", [sizes_case(8)])
        before = self.requests()
        self.vectors("lte.segment.sizes", [{**sizes_case(8), "out": {"C": 7}, "flags": ["bad"]}])
        self.assertEqual(self.requests(), before)

    def test_a_command_is_sent_the_lines_of_the_file(self):
        self.verify("--exec", f"tee sent | {unruly_command('none')}", status=0)
        self.assertEqual((self.folder / "sent").read_text(), self.requests())

    def test_the_published_set_goes_through_serve_within_the_schemas(self):
        selection = "--max-bits", "64", "--advisory"
        requests = self.phyproof("requests", "--out", "-", *selection).stdout
        answers = self.phyproof("serve", input=requests).stdout
        asked, answered = ([json.loads(line) for line in lines.splitlines()]
                           for lines in (requests, answers))
        self.assertEqual({tuple(request) for request in asked[1:]}, {("id", "op", "in")})
        last_of_each = {request.get("op"): place for place, request in enumerate(asked)}
        self.assertGreater(len(last_of_each), 60)
        for kind, messages in ("request", asked), ("answer", answered):
            validator = support.validator(kind)
            for place in last_of_each.values():
                validator.validate(messages[place])
        report = self.document("report", "verify", "--responses", self.write("answers", answers),
                               "--require-all", *selection)
        self.assertEqual(counts(report), {"passed": len(asked) - 1})

    def test_answers_may_come_in_any_order_among_log_text(self):
        greeting, *answers = self.answers(("print", 1, 9))
        report = self.judge(["starting\n", greeting, *reversed(answers), "done"], status=0)
        self.assertEqual(counts(report), {"passed": 9})
        self.assertEqual(report["log"][0], "starting")

    def test_every_case_of_a_listed_operation_is_owed(self):
        lines = self.answers()
        self.assertEqual(failures(self.judge(lines[:5] + lines[6:], status=1)),
                         {"crc/5": "missing"})
        self.assertEqual(counts(self.judge(lines[:1], status=1)), {"missing": 9})

    def test_narrowed_selections(self):
        narrow = "--max-bits", "4"
        few = self.answers(selection=narrow)
        self.assertEqual(counts(self.judge(few, *narrow, status=0)), {"passed": 4})
        self.assertEqual(counts(self.judge(few, status=1)), {"passed": 4, "missing": 5})
        self.assertEqual(counts(self.judge(self.answers(), *narrow, status=0)), {"passed": 4})

    def test_an_unknown_or_repeated_id_is_refused(self):
        lines = self.answers()
        self.assert_refused(lines + lines[3:4], "line 11", "repeated")
        self.assert_refused(self.answers(("wrong-id", 5)), "line 6", "unknown")
        self.assert_refused(lines + ['{"id": 7, "out": {}}\n'], "line 11", "unknown")

    def test_answers_to_other_inputs_are_refused(self):
        self.vectors("lte.segment.sizes", [sizes_case(8, ["C"])])
        lines = self.answers()
        self.vectors("lte.segment.sizes", [{**sizes_case(8, ["C"]), "in": {"B": 9}}])
        self.assert_refused(lines, "unknown", "--vectors")

    def test_the_greeting_is_required(self):
        for lines in [], ["only a log\n"], self.answers()[1:], [self.requests()]:
            self.assert_refused(lines, "greeting")

    def test_a_file_that_is_cut_short_is_refused(self):
        self.assert_refused(["".join(self.answers())[:-5]], "line 10", "cut short")

    def test_joined_files_must_greet_alike(self):
        self.vectors("lte.segment.sizes", [sizes_case(20)])
        greeting, *answers = self.answers(("wrong", 20))
        report = self.judge([greeting, *answers[:9], greeting, answers[9]], status=1)
        self.assertEqual(counts(report), {"passed": 9, "failed": 1})
        fewer = greeting.replace(', "lte.segment.sizes"', "")
        self.assert_refused([fewer, *answers[:9], greeting, answers[9]], "line 11", "differs")

    def test_a_damaged_answer_costs_its_own_case(self):
        self.assertEqual(failures(self.judge(self.answers(("interrupt", 5)), status=1)),
                         {"crc/5": "errored"})

    def test_plugin_pipe_and_file_give_the_same_verdicts(self):
        plugin = self.compile("unruly_plugin")
        self.vectors("lte.segment.sizes", map(sizes_case, [20, 21]))
        for status, *habit in [(0, "none"), (0, "unsupported", 2, 4), (0, "omit", 20, 21),
                               (1, "omit", 21), (1, "wrong", 8, 20), (1, "wide", 3),
                               (1, "lacking", 3), (1, "unknown", 3), (1, "error", 3)]:
            with self.subTest(habit):
                quickly = "--diagnosis-seconds", 0
                reports = [self.verify(*unruly_plugin(plugin, *habit), *quickly, status=status),
                           self.verify("--exec", unruly_command(*habit), *quickly, status=status),
                           self.judge(self.answers(habit), status=status)]
                verdicts = [(counts(report), failures(report)) for report in reports]
                self.assertEqual(verdicts[1:], verdicts[:1] * 2)

    def test_every_out_is_judged_whatever_the_greeting_lists(self):
        self.vectors("lte.segment.sizes", map(sizes_case, [20, 21, 22]))
        for status, habit, judged in ((1, ("wrong", 20), {"passed": 10, "failed": 1}),
                                      (0, ("none",), {"passed": 11}),
                                      (0, ("error", 20, 21), {"passed": 9})):
            greeting, *answers = self.answers(habit)
            fewer = greeting.replace(', "lte.segment.sizes"', "")
            found = counts(self.judge([fewer, *answers[:-1]], status=status))
            found.pop("unsupported", None)
            self.assertEqual(found, judged)
