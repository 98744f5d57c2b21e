"""Every sender against every receiver."""

from adapters import altered_model, faulty
from support import CommandTest


class Interop(CommandTest):
    def verdicts(self, *words, status=1):
        report = self.document("report", "interop", *words, status=status)
        return {(pair["sender"], pair["receiver"], pair["operation"]): pair["verdict"]
                for pair in report["pairs"]}

    def test_itpp_and_the_reference_agree(self):
        verdicts = self.verdicts("--plugin", "itpp", "--plugin", "reference", status=0)
        self.assertEqual(set(verdicts.values()), {"pass"})
        self.assertEqual(len([key for key in verdicts if key[:2] == (0, 1)]), 4)

    def test_a_plugin_and_a_command_agree_on_all(self):
        verdicts = self.verdicts("--plugin", "reference", "--exec", f"'{self.program}' serve",
                                 "--advisory", "--max-bits", 9000, status=0)
        self.assertEqual(len(verdicts), 4 * 28)

    def test_itpp_against_a_faulty_stack(self):
        verdicts = self.verdicts("--plugin", "itpp", *faulty("umts-parity-not-reversed"),
                                 "--only", "umts.crc.*")
        self.assertEqual(list(verdicts.values()), ["pass", "fail", "fail", "shared_fault"])

    def test_two_stacks_that_share_a_fault(self):
        for fault, only in ("long-blocks-first", "lte.tb.*"), ("drops-partial-byte", "crc.8.*"):
            words = (*faulty(fault), *faulty(fault), "--only", only)
            self.assertEqual(set(self.verdicts(*words).values()), {"shared_fault"})
        shown = " ".join(self.phyproof("interop", *words, status=1).stdout.split())
        self.assertIn("agree with each other, not with the standard", shown)

    def test_a_receiver_that_accepts_damage_fails(self):
        verdicts = self.verdicts(*faulty("preset-ones"), *faulty("always-accepts"), "--only",
                                 "crc.16.*")
        self.assertEqual(list(verdicts.values()), ["shared_fault", "fail", "fail", "fail"])

    def test_wrong_words_fail_where_the_receiver_declines_them(self):
        stack = altered_model(
            "if 'data' in given and given['data']['bits'] % 8:\n"
            "    out['codeword']['hex'] = '0' * len(out['codeword']['hex'])\n"
            "if 'codeword' in given and given['codeword']['bits'] % 8:\n"
            "    reply = {'unsupported': 'whole bytes only'}")
        verdicts = self.verdicts(*stack, *stack, "--only", "crc.16.*", "--max-bits", 64)
        self.assertEqual(set(verdicts.values()), {"fail"})

    def test_wrong_words_fail_where_nobody_offers_the_receiver(self):
        stack = altered_model("if 'data' in given and out['codeword']['bits'] == 17:\n"
                              "    out['codeword']['hex'] = 'ffff00'")[1]
        deaf = "--exec", f"{stack} | sed -u 's/\"crc.8.check\", *//'"
        report = self.document("report", "interop", *deaf, "--plugin", "itpp", "--only",
                               "crc.8.attach", "--only", "crc.16.attach/length/8", status=1)
        self.assertIn("crc.8.attach", report["problems"][0])

    def test_what_cannot_be_tested_is_refused(self):
        self.refused("interop", "--plugin", "reference", saying="2 to")
        self.refused("interop", "--plugin", "reference", "--responses", "r", saying="--responses")
        self.refused("interop", "--plugin", "reference", "--plugin", "itpp", "--only", "lte.*",
                     saying="exchanged no word")
