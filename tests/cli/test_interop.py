"""Every sender against every receiver."""

from adapters import altered_model, faulty
from support import CommandTest


class Interop(CommandTest):
    def verdicts(self, *words, status=1):
        report = self.document("report", "interop", *words, status=status)
        return {(pair["sender"], pair["receiver"], pair["operation"]): pair["verdict"]
                for pair in report["pairs"]}

    def test_itpp_and_the_reference_agree(self):
        verdicts = self.verdicts("--plugin", "itpp", "--plugin", "reference", "--edition", 1,
                                 status=0)
        self.assertEqual(set(verdicts.values()), {"pass"})
        self.assertEqual(len([key for key in verdicts if key[:2] == (0, 1)]), 4)

    def test_a_plugin_and_a_command_agree_on_all(self):
        verdicts = self.verdicts("--plugin", "reference", "--exec", f"'{self.program}' serve",
                                 "--advisory", "--max-bits", 9000, "--edition", 1, status=0)
        receivers = [each["name"] for each in self.operations() if each["name"].endswith(".check")]
        self.assertEqual(len(verdicts), 4 * len(receivers))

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
        self.refused("interop", "--plugin", "reference", "--plugin", "itpp", "--only",
                     "lte.tb.*", saying="exchanged no word")


class Decoders(CommandTest):
    def pairs(self, only, *words, status=1):
        report = self.document("report", "interop", *words, "--max-bits", 2000, "--vectors",
                               self.published(*only.split()), status=status)
        return {(pair["sender"], pair["receiver"], pair["operation"]): pair
                for pair in report["pairs"]}

    def verdicts(self, only, *words):
        return [pair["verdict"] for pair in self.pairs(only, *words).values()]

    def test_every_decoder_is_paired_with_its_sender(self):
        pairs = self.pairs("*.decode *.combine", "--plugin", "itpp", "--plugin", "reference",
                           status=0)
        self.assertEqual({name for sender, receiver, name in pairs if sender == receiver == 1},
                         {each["name"] for each in self.operations()
                          if each["name"].endswith((".decode", ".combine"))})
        for key in (0, 1, "lte.dlsch.combine"), (0, 0, "lte.conv.decode"), (1, 0, "nr.ldpc.decode"):
            self.assertEqual(pairs[key]["verdict"], "pass")

    def test_a_fault_on_both_sides_passes_a_loopback_and_fails_here(self):
        self.assertEqual(self.verdicts("nr.sch.decode", "--plugin", "reference",
                                       *faulty("nr-k0-rounded-last")),
                         ["pass", "fail", "fail", "shared_fault"])

    def test_a_wrong_bit_that_the_decoder_repairs_still_fails_the_sender(self):
        stack = altered_model("if 'rnti' in given and 'codeword' in out:\n"
                              "    old = out['codeword']['hex']\n"
                              "    out['codeword']['hex'] = f'{int(old[0], 16) ^ 1:x}{old[1:]}'")
        pair = self.pairs("nr.dci.decode", *stack, "--plugin", "reference", "--flag",
                          "wrong-crc")[0, 1, "nr.dci.decode"]
        self.assertEqual((pair["verdict"], pair["not_standard"], pair["intact_refused"]),
                         ("fail", pair["cases"], 0))

    def test_a_decoder_that_accepts_a_wrong_crc_fails(self):
        for name in "lte.dlsch.decode", "nr.dci.decode":
            pair = self.pairs(name, "--plugin", "reference",
                              *faulty("decoder-never-refuses"))[0, 1, name]
            self.assertGreater(pair["damaged_accepted"], 0)
            self.assertEqual((pair["verdict"], pair["intact_refused"]), ("fail", 0))
