"""Diagnosis of code that was written apart from the model and the catalogue: tests/stacks.

In stacks.json, `only` gives the operations to run and `truth` the faults. A whole channel has
`step`, the first that goes wrong (null between steps), and maybe the larger step that it lies
`inside`. `first_run` and `first_run_step` record how the stack was judged when phyproof first met
it, and never change. `says`, `finds_step` and `known_false` state what phyproof does today.
`known_pass` marks a wrong stack that no case of its operations catches. The `twin_` stacks belong
to no round: each was written to resemble another fault, which `never_says` may name.
"""

import json
import re
from concurrent.futures import ThreadPoolExecutor

from support import BUILD, SOURCE, CommandTest

PLUGIN = BUILD / "tests" / "stacks" / "stacks.so"
STACKS = json.loads((SOURCE / "tests" / "stacks" / "stacks.json").read_text())


def claims_a_cause(finding):
    return "pattern" not in finding and finding.get("match") != "possible"


class Stacks(CommandTest):
    def verify(self, *words):
        result = self.phyproof("verify", "--plugin", PLUGIN, *words, "--json", "-", status=None)
        self.assertIn(result.returncode, (0, 1), result.stderr)
        return json.loads(result.stdout)

    def run_stack(self, stack, vectors):
        is_sought = "says" in stack or stack.get("finds_step") or "round" not in stack
        seconds = 600 if is_sought else 1
        return self.verify("--config", stack["name"], "--diagnosis-seconds", seconds,
                           "--vectors", vectors)

    def judge(self, stack, report):
        self.assertEqual(report["verdict"], "pass" if stack.get("known_pass") else "fail")
        findings = [finding for operation in report["operations"]
                    for finding in operation.get("diagnosis", [])]
        causes = [finding["text"] for finding in findings if claims_a_cause(finding)]
        for pattern in stack.get("says", []):
            self.assertTrue(any(re.search(pattern, cause) for cause in causes),
                            f"no cause matches {pattern!r}: {findings}")
        if "never_says" in stack:
            self.assertNotRegex(" ".join(causes), stack["never_says"])
        if "says" not in stack and not stack.get("known_false"):
            self.assertEqual(causes, [], f"if that is true, add `says`. Truth: {stack['truth']}")
        steps = {operation.get("chain", {}).get("step") for operation in report["operations"]}
        if stack.get("finds_step"):
            self.assertIn(stack["step"], steps)
        elif "finds_step" in stack:
            self.assertEqual(steps, {None}, "its causes do not agree on a step")
        if "step" in stack and not stack.get("known_false"):
            self.assertLessEqual(steps, {None, stack["step"], stack.get("inside")})

    def test_the_right_stack_passes(self):
        report = self.verify()
        self.assertEqual(report["verdict"], "pass")
        passed = {operation["name"] for operation in report["operations"]
                  if operation["totals"]["passed"]}
        self.assertLessEqual({name for stack in STACKS for name in stack["only"]}, passed)

    def test_each_wrong_stack_is_caught_and_explained(self):
        with ThreadPoolExecutor(2) as pool:
            runs = [pool.submit(self.run_stack, stack, self.published(*stack["only"]))
                    for stack in STACKS]
            for stack, run in zip(STACKS, runs):
                with self.subTest(stack["name"]):
                    self.judge(stack, run.result())

    def test_causes_that_fit_alike_are_shown_as_alternatives(self):
        result = self.phyproof("verify", "--plugin", PLUGIN, "--config", "dlsch_decode_no_limit",
                               "--only", "lte.dlsch.decode", "--diagnosis-seconds", 600, status=1)
        self.assertRegex(result.stdout, r"or equally +input-ignored/N_IR")
        self.assertNotIn("wrong step", result.stdout)

    def test_an_unknown_stack_is_refused(self):
        result = self.phyproof("verify", "--plugin", PLUGIN, "--config", "none", status=2)
        self.assertIn("no stack of that name", result.stdout + result.stderr)
