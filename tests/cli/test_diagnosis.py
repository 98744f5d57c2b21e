"""Saying why: algebra, patterns and shrinking."""

import json
import random

from adapters import altered_model, faulty, other_crc
from support import PROGRAM, CommandTest, validator

WIDTHS = {"crc.24a": 24, "crc.24c": 24, "crc.16": 16, "crc.12": 12, "crc.11": 11, "crc.8": 8,
          "crc.6": 6, "wimax.burst_crc": 16}


class Diagnosis(CommandTest):
    def entries(self, implementation, *options):
        return self.document("report", "verify", *implementation, *options, status=1)["operations"]

    def found(self, implementation, operation, *options):
        return self.entries(implementation, "--vectors", self.published(operation),
                            *options)[0]["diagnosis"]

    def texts(self, statement, operation, *options):
        found = self.found(altered_model(statement), operation, *options)
        self.assertTrue(all("pattern" in each or "when" in each for each in found), found)
        return " ".join(each["text"] for each in found)

    def assert_recovers(self, finding, settings):
        def plain(crc):
            return {key: int(crc[key], 16) if isinstance(crc[key], str) else crc[key]
                    for key in settings}
        candidates = [plain(crc) for crc in (finding["crc"], *finding["equivalent"])]
        self.assertIn(settings, candidates)
        if bin(settings["poly"]).count("1") % 2 == 0:
            self.assertEqual(len(candidates), 1, "without the factor x + 1 there is one answer")

    def test_random_crcs_are_recovered_exactly(self):
        draw = random.Random(5)
        for round_number in range(48):
            stem = draw.choice(list(WIDTHS))
            width = WIDTHS[stem]
            settings = {"width": width, "poly": draw.getrandbits(width) | 1,
                        "init": draw.getrandbits(width), "xorout": draw.getrandbits(width),
                        "reflect_in": bool(round_number & 1), "reflect_out": bool(round_number & 2)}
            operation = stem + draw.choice([".compute", ".attach"])
            partial = draw.choice(["taken", "unsupported"])
            with self.subTest(operation=operation, partial=partial, **settings):
                found = self.found(other_crc(operation, partial=partial, **settings), operation,
                                   "--max-bits", 600)
                self.assertEqual(len(found), 1)
                self.assertNotIn("scope", found[0])
                self.assert_recovers(found[0], settings)

    def test_a_crc_that_also_drops_partial_bytes_is_claimed_for_whole_bytes_only(self):
        settings = {"width": 16, "poly": 0x3D67, "init": 0x1234, "xorout": 0}
        found = self.found(other_crc("crc.16.compute", partial="dropped", **settings),
                           "crc.16.compute")
        self.assert_recovers(found[0], settings)
        self.assertIn("whole bytes", found[0]["scope"])

    def test_a_receiver_is_checked_against_its_senders_crc(self):
        entries = self.entries(other_crc("crc.16.attach", "crc.16.check", width=16, poly=0x3D67))
        self.assertEqual([each["diagnosis"][0]["crc"]["poly"] for each in entries], ["0x3d67"] * 2)

    def test_the_masks_that_are_really_used(self):
        masks = {"1": 0, "2": 0xFFFF, "4": 0x1E87}
        found = self.found(other_crc("lte.pbch.attach", width=16, poly=0x1021, masks=masks),
                           "lte.pbch.attach")
        self.assertEqual(found[0]["masks"],
                         [{"when": "ports=4", "standard": "0x5555", "used": "0x1e87"}])
        found = self.found(other_crc("lte.dci.attach", width=16, poly=0x1021, rotate=3),
                           "lte.dci.attach")
        for example in found[0]["masks"]:
            rnti, antenna = (int(word.split("=")[1], 0) for word in example["when"].split())
            self.assertEqual(int(example["used"], 16), (rnti << 3 | rnti >> 13) % 65536 ^ antenna)

    def test_a_fault_that_explains_only_most_answers_is_not_named(self):
        adapter = other_crc("crc.16.compute", width=16, poly=0x1023)
        self.assertEqual(self.found(adapter, "crc.16.compute")[0]["fault"], "polynomial/crc16/1023")
        self.texts("if given['data']['bits'] != 2400: out['crc'] = int(out['crc'], 16) ^ 0xffff",
                   "crc.16.compute")

    def test_all_faults_that_fit_are_named(self):
        only = "--only", "crc.16.check"
        self.phyproof("requests", *only, "--out", "requests.jsonl")
        self.tool("sh", "-c", f"'{PROGRAM}' serve {' '.join(faulty('preset-ones'))}"
                              " < requests.jsonl > responses.jsonl")
        found = self.found(("--responses", "responses.jsonl"), "crc.16.check")
        self.assertLessEqual({"preset-ones", "reflected"}, {each["fault"] for each in found})

    def test_a_live_receiver_is_asked_which_of_them_it_has(self):
        found = self.found(faulty("preset-ones"), "crc.16.check")
        self.assertEqual([(each["fault"], each["match"]) for each in found],
                         [("preset-ones", "probed")])

    def test_patterns(self):
        self.assertIn("only when the length is not whole bytes, and always then", self.texts(
            "if given['data']['bits'] % 8: out['crc'] = int(out['crc'], 16) ^ 5", "crc.16.compute"))
        said = self.texts("if given['B'] >= 79561: out['F'] += 3", "lte.segment.sizes")
        self.assertIn("every size from 79,561 up", said)
        self.assertIn("only F is wrong", said)
        self.assertIn("only when bg is 2", self.texts(
            "if given['bg'] == 2: out['K'] += 1", "nr.tb.sizes"))
        self.assertIn("only the first block", self.texts(
            "first = out['blocks'][0]\n"
            "first['hex'] = first['hex'][:-2] + ('01' if first['hex'][-2:] == '00' else '00')",
            "lte.segment.blocks"))

    def test_an_identity_that_all_failures_share(self):
        slip = "if int(given['rnti'], 16) == 0: out['codeword']['bits'] -= 8; " \
               "out['codeword']['hex'] = out['codeword']['hex'][:-2]"
        said = self.texts(slip, "lte.dci.attach")
        self.assertIn("only when rnti is 0x0000, and always then", said)
        self.assertNotIn("whole bytes", said)

    def test_one_failing_size_does_not_accuse_its_identity(self):
        slip = "if given['codeword']['bits'] == 43: out['ok'] = not out['ok']"
        self.assertEqual(self.texts(slip, "lte.dci.check"),
                         "Of the cases that ran, it fails the size 43, and no other.")

    def test_a_result_that_is_not_masked(self):
        self.assertIn("masked to its width", self.texts(
            "out['crc'] = int(out['crc'], 16) | given['data']['bits'] << 24", "crc.24a.compute"))

    def test_rare_damage_is_not_taken_for_a_threshold(self):
        self.assertEqual(self.texts(
            "if '9d' in given['data']['hex']: out['crc'] = int(out['crc'], 16) ^ 5",
            "crc.24a.compute"), "")

    def test_scattered_failures_get_no_pattern(self):
        self.assertEqual(self.texts(
            "if given['data']['bits'] in (3, 200, 1317, 8448): out['crc'] = int(out['crc'], 16)^5",
            "crc.8.compute"), "")

    def test_a_sweep_is_diagnosed_too(self):
        entry = self.entries(faulty("lte-block-size/rounded-down"), "--sweep", "--only",
                             "lte.segment.sizes")[0]
        self.assertEqual(entry["failures"][0]["in"], {"B": 6225})
        self.assertEqual([each["fault"] for each in entry["diagnosis"]],
                         ["lte-block-size/rounded-down"])


class Thresholds(CommandTest):
    """The slips are written from the clauses, and share no code with the model."""

    UMTS = ("X = given['X']\n"
            "if given['turbo'] and X >= 40:\n"
            "    C = -(-X // {0}); K = -(-X // C); out.update(C=C, K=K, Y=C * K - X)")
    LTE = ("B = given['B']; C = 1 if B <= {0} else -(-B // ({0} - 24))\n"
           "reply = dict(out=dict(C=C))")
    GRAPH = ("A, num, den = given['A'], given['rate_num'], given['rate_den']\n"
             "second = A <= {any_rate} or A <= 3824 and 1000 * num <= {per_mille} * den\n"
             "out['bg'] = 2 if second or 4 * num <= den else 1")

    def findings(self, implementation, operation, *options):
        report = self.document("report", "verify", *implementation, "--only", operation, *options,
                               status=1)
        return {each.get("fault") or each["threshold"]: each
                for each in report["operations"][0]["diagnosis"]}

    def finding(self, slip, operation, *options):
        found, = self.findings(altered_model(slip), operation, *options).values()
        return found

    def assert_brackets(self, found, typed, right):
        least, most = found["range"]["least"], found["range"]["most"]
        self.assertTrue(least <= typed <= most and not least <= right <= most, found)

    def test_random_block_sizes_are_found(self):
        draw = random.Random(11)
        for name, slip, operation, right, more in (
                ("turbo-longest", self.UMTS, "umts.segment.sizes", 5114, [4114, 5447]),
                ("lte-z", self.LTE, "lte.segment.sizes", 6144, [4096])):
            for typed in draw.sample(range(right - 900, right - 40), 3) + more:
                with self.subTest(name, typed=typed):
                    found = self.finding(slip.format(typed), operation)
                    self.assertEqual(found["threshold"], name)
                    self.assertEqual(found["mend"], f"Make it {right}.")
                    self.assert_brackets(found, typed, right)

    def test_a_catalogued_value_is_not_passed_off_as_the_real_one(self):
        slip = self.GRAPH.format(any_rate=292, per_mille=671)
        found = self.finding(slip, "nr.graph.select")
        self.assertEqual(found["fault"], "mid-rate-bound/687-of-1024")
        self.assert_brackets(found, 0.671, 0.67)
        shown = " ".join(self.phyproof("verify", *altered_model(slip), "--only", "nr.graph.select",
                                       status=1).stdout.split())
        self.assertIn("is 687/1024. (other values fit too)", shown)
        self.assertIn("values from 0.670898438 to ", shown)

    def test_a_range_is_exact(self):
        def failures(typed):
            entry = self.document("report", "verify", "--only", "nr.graph.select", *altered_model(
                self.GRAPH.format(any_rate=typed, per_mille=670)), status=None)["operations"][0]
            return entry["totals"]["failed"]
        found = self.finding(self.GRAPH.format(any_rate=300, per_mille=670), "nr.graph.select")
        least, most = found["range"]["least"], found["range"]["most"]
        self.assertTrue(failures(least - 1) < failures(least) == failures(300) == failures(most)
                        < failures(most + 1))

    def test_a_sweep_pins_the_value(self):
        found = self.finding(self.UMTS.format(5000), "umts.segment.sizes", "--sweep",
                             "--max-bits", 5200)
        self.assertEqual((found["text"], found["range"]),
                         ("Z for turbo coding is 5000.", {"least": 5000, "most": 5000}))

    def test_a_receivers_range_stops_at_the_right_value(self):
        found = self.findings(faulty("lte-split-payload/6121"), "lte.tb.check")
        self.assert_brackets(found["lte-split-payload/6121"], 6121, 6120)

    def test_refusals_do_not_feign_a_precise_value(self):
        slip = ("B = given['B']; C = 1 if B <= 8448 else -(-B // 9025)\n"
                "if given['bg'] == 1:\n"
                "    reply = dict(error='uneven') if B % C else dict(out=dict(C=C))\n"
                "else: reply = dict(unsupported='base graph 2')")
        found = self.findings(altered_model(slip), "nr.segment.sizes")
        self.assert_brackets(found["bg1-split-payload"], 9025, 8424)
        self.assert_brackets(found["bg1-kcb"], 9025 + 24, 8448)

    def test_shards_narrow_the_range_together(self):
        for number, sizes in enumerate(((4000, 5100), (4900, 5110))):
            cases = [{"id": str(X), "in": {"X": X, "turbo": True}, "out": {"C": 1}} for X in sizes]
            self.write(f"set/{number}.json", {"schema": "phyproof/vectors/1", "cases": [
                {**each, "id": f"umts.segment.sizes/{each['id']}"} for each in cases],
                "operation": "umts.segment.sizes"})
        for shard in 1, 2:
            self.phyproof("verify", *altered_model(self.UMTS.format(5000)), "--vectors", "set",
                          "--shard", f"{shard}/2", "--json", f"{shard}.json", status=1)
        merged = self.document("report", "report", "1.json", "2.json", status=1)
        self.assertEqual([each["range"] for each in merged["operations"][0]["diagnosis"]],
                         [{"least": 4900, "most": 5099}])


class Shrinking(CommandTest):
    def minimal(self, implementation, only):
        report = self.document("report", "verify", *implementation, "--only", only, "--repro",
                               "repro", status=1)
        minimal = report["operations"][0]["minimal"]
        validator("vectors").validate(json.loads((self.folder / minimal["file"]).read_text()))
        self.phyproof("verify", *implementation, "--vectors", minimal["file"], status=1)
        self.phyproof("verify", "--plugin", "reference", "--vectors", minimal["file"])
        calculated = self.tool("sh", "-c", minimal["calc"] + " --json -").stdout
        self.assertEqual(json.loads(calculated)["out"], minimal["failure"]["expected"])
        return minimal["failure"]["in"]

    def test_data_shrinks_to_one_bit(self):
        self.assertEqual(self.minimal(faulty("drops-partial-byte"), "crc.24a.compute/large/65545"),
                         {"data": {"bits": 1, "hex": "80"}})

    def test_a_size_shrinks_to_its_threshold(self):
        self.assertEqual(self.minimal(altered_model("if given['B'] >= 79000: out['C'] = 1"),
                                      "lte.segment.sizes/scheduled/97920"), {"B": 79000})

    def test_an_identity_shrinks_to_the_bit_that_matters(self):
        found = self.minimal(faulty("mask-bit-dropped/7"), "lte.dci.attach/large/*")
        self.assertEqual((found["rnti"], found["data"]), ("0x0080", {"bits": 1, "hex": "00"}))

    def test_a_receivers_word_keeps_its_damage(self):
        found = self.minimal(faulty("ignores-parity-bit/crc16/0"),
                             "crc.16.check/damaged-parity/64/bit0")
        self.assertEqual(found, {"codeword": {"bits": 16, "hex": "8000"}})

    def test_blocks_shrink(self):
        found = self.minimal(faulty("data-keeps-transport-crc"), "lte.tb.check/scheduled/75376")
        self.assertEqual(found["A"], 1)

    def test_a_failure_that_needs_earlier_cases_says_so(self):
        entry = self.document("report", "verify", *faulty("verdict-survives/failure"), "--only",
                              "crc.8.check", "--repro", "repro", status=1)["operations"][0]
        self.assertNotIn("minimal", entry)
        self.assertIn("needs earlier cases", " ".join(entry["notes"]))
