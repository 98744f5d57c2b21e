"""Causes in code that the catalogue does not hold. The slips share no code with the model."""

from adapters import altered_model
from support import NO_DIAGNOSIS, CommandTest

LTE_SIZES = """
B = given['B']
SIZES = [*range(40, 512, 8), *range(512, 1024, 16), *range(1024, 2048, 32), *range(2048, 6145, 64)]
C = 1 if B <= 6144 else -(-B // {divisor})
total = B + (24 * C if C > 1 else 0)
fitting = [K for K in SIZES if K >= {needed}] or [6144]
K_plus = fitting[0]
K_minus = SIZES[SIZES.index(K_plus) - 1] if C > 1 else 0
C_minus = (C * K_plus - total) % 2**32 // (K_plus - K_minus) if C > 1 else 0
C_plus = (C - C_minus) % 2**32
F = (C_plus * K_plus + C_minus * K_minus - total) % 2**32
out.update(C=C, K_plus=K_plus, K_minus=K_minus, C_plus=C_plus, C_minus=C_minus, F=F)
"""
ROUNDED_DOWN = LTE_SIZES.format(divisor=6120, needed="total // C")

BITS = """
def bits(field):
    return [int(each) for each in bin(int('1' + field['hex'], 16))[3:][:field['bits']]]
def packed(items):
    text = ''.join(map(str, items)) + '0' * (-len(items) % 8)
    return {'bits': len(items), 'hex': '%0*x' % (len(text) // 4, int(text, 2)) if text else ''}
def crc(items, poly, width):
    state = 0
    for bit in items:
        state = (state << 1 ^ (poly if state >> width - 1 ^ bit else 0)) % (1 << width)
    return [state >> i & 1 for i in reversed(range(width))]
def gold(seed, count):
    x1, x2, made = 1, seed, []
    for _ in range(1600 + count):
        made.append((x1 ^ x2) & 1)
        x1 = x1 >> 1 | ((x1 ^ x1 >> 3) & 1) << 30
        x2 = x2 >> 1 | ((x2 ^ x2 >> 1 ^ x2 >> 2 ^ x2 >> 3) & 1) << 30
    return made[1600:]
"""


class Causes(CommandTest):
    def entry(self, slip, operation, *options):
        time = () if "--diagnosis-seconds" in options else ("--diagnosis-seconds", 120)
        report = self.document("report", "verify", *altered_model(BITS + slip), "--only", operation,
                               *time, *options, status=1)
        return report["operations"][0]

    def found(self, slip, operation, *options):
        return self.entry(slip, operation, *options)["diagnosis"]

    def cause(self, slip, operation, *options):
        found = self.found(slip, operation, *options)
        self.assertEqual(len(found), 1, found)
        self.assertNotIn("pattern", found[0])
        return found[0]


class WrongVectors(CommandTest):
    def test_no_fault_is_named_for_the_answers_of_the_model(self):
        cases = [{"id": f"lte.turbo.encode/{byte}", "flags": [],
                  "in": {"data": {"bits": 40, "hex": byte * 5}, "F": 0},
                  "out": {"d1": {"bits": 44, "hex": "000000000000"}}} for byte in ("12", "a7")]
        self.write("wrong.json", {"schema": "phyproof/vectors/1", "operation": "lte.turbo.encode",
                                  "cases": cases})
        report = self.document("report", "verify", "--plugin", "reference", "--vectors",
                               "wrong.json", status=1)
        causes = [one for one in report["operations"][0]["diagnosis"] if "pattern" not in one]
        self.assertEqual([one.get("account") for one in causes], ["model-agrees"])


class FromTheField(Causes):
    def test_sizes_that_wrap_around(self):
        found = self.cause(ROUNDED_DOWN, "lte.segment.sizes")
        self.assertEqual((found["fault"], found["match"]), ("lte-block-size/rounded-down", "cases"))

    def test_a_wrong_divisor_with_a_clamp(self):
        found = self.cause(LTE_SIZES.format(divisor=6144, needed="total / C"), "lte.segment.sizes")
        self.assertEqual((found["fault"], found["match"]), ("lte-split-payload/6144", "cases"))

    def test_three_faults_in_three_groups(self):
        slip = ROUNDED_DOWN + ("if B >= 79561: reply = dict(error='too many blocks')\n"
                               "if 41 <= B <= 47: reply = dict(crash=True)")
        wrong, aborts, errors = self.found(slip, "lte.segment.sizes")
        self.assertEqual(wrong["fault"], "lte-block-size/rounded-down")
        self.assertIn("aborts just where B is from 41 to 47", aborts["text"])
        self.assertEqual(errors["fault"], "refuses-over-blocks/13")

    def test_an_assertion_is_not_called_an_overrun(self):
        found = self.found("if given['A'] + 24 > 1277992: reply = dict(crash=True)", "nr.tb.sizes")
        said = " ".join(each["text"] + each.get("observed", "") for each in found)
        self.assertRegex(said, r"aborts just where A is 1,277,99\d or more")
        self.assertNotIn("overrun", said)

    def test_a_graph_chosen_from_the_size_with_its_crc(self):
        slip = ("A, R = given['A'], given['rate_num'] / given['rate_den']\n"
                "A += 16 if A <= 3824 else 24\n"
                "out['bg'] = 2 if A <= 292 or A <= 3824 and R <= 0.67 or R <= 0.25 else 1")
        self.assertEqual(self.cause(slip, "nr.graph.select")["fault"], "graph-chosen-from-b")
        self.assertIn("as if it took A plus 24",
                      self.cause(slip.replace("16 if", "24 if"), "nr.graph.select")["text"])

    def test_a_dci_without_its_ones(self):
        slip = ("data = bits(given['data']); mask = int(given['rnti'], 16) * {}\n"
                "parity = [bit ^ mask >> 23 - i & 1 "
                "for i, bit in enumerate(crc(data, 0xb2b117, 24))]\n"
                "out['codeword'] = packed(data + parity)")
        first = self.found(slip.format(1), "nr.dci.attach", "--max-bits", 300)[0]
        self.assertRegex(first["text"], "ones .* left out")
        self.assertEqual(self.cause(slip.format(0), "nr.dci.attach", "--max-bits", 300)["text"],
                         "Its answers are those of crc.24c.attach, with no use of rnti.")

    def test_parity_that_is_never_written(self):
        slip = "out['codeword'] = packed(bits(given['data']) + [0] * 6)"
        self.assertIn("zeros in the last 6",
                      self.cause(slip, "crc.6.attach", "--max-bits", 600)["text"])

    def test_aborts_on_a_range_of_sizes(self):
        found = self.cause("if 104 <= given['data']['bits'] <= 127: reply = dict(crash=True)",
                           "crc.24a.compute", "--max-bits", 600)
        self.assertIn("from 104 to 127 (13 to 15 whole bytes)", found["text"])

    def test_a_check_of_whole_bytes_alone(self):
        slip = ("word = bits(given['codeword'])\n"
                "out['ok'] = not any(crc(word[:len(word) // 8 * 8], 0x864cfb, 24))")
        self.assertIn("whole bytes alone",
                      self.cause(slip, "crc.24a.check", "--max-bits", 600)["text"])

    def test_false_accepts_come_first(self):
        slip = ("word = bits(given['codeword'])\n"
                "out['ok'] = not any(crc(word[:len(word) // 7 * 7], 0x864cfb, 24))")
        found = self.found(slip, "crc.24a.check", "--max-bits", 600)
        self.assertEqual([each["pattern"] for each in found], ["false-accepts", "false-refusals"])


class Accounts(Causes):
    def text(self, slip, operation):
        return self.cause(slip, operation, "--max-bits", 900)["text"]

    def test_answers_that_are_bent(self):
        for bend, said in (("word[::-1]", "in reverse order"),
                           ("[1 - bit for bit in word]", "every bit inverted"),
                           ("(word + [0] * 3)[3:]", "shifted towards its start by 3"),
                           ("word + [0] * (-len(word) % 32)",
                            "padded with zeros to a multiple of 32"),
                           ("word[:-2]", "cut short by 2")):
            with self.subTest(bend):
                slip = f"word = bits(out['codeword']); out['codeword'] = packed({bend})"
                self.assertIn(said, self.text(slip, "nr.pucch.scramble"))

    def test_another_operations_answer(self):
        slip = "data = bits(given['data']); out['codeword'] = packed(data + crc(data, 0x1021, 16))"
        self.assertEqual(self.text(slip, "crc.8.attach"), "Its answers are those of crc.16.attach.")

    def test_an_earlier_cases_answer(self):
        slip = "out['crc'], kept['crc'] = kept.get('crc', out['crc']), out['crc']"
        self.assertEqual(self.text(slip, "crc.24c.compute"),
                         "Each crc is the right one for the case before.")

    def test_a_field_in_too_few_bits(self):
        self.assertIn("E kept in 12 bits",
                      self.cause("out['E'] %= 4096", "nr.ratematch.sizes")["text"])

    def test_a_seed_is_solved_for(self):
        slip = ("data = bits(given['data']); "
                "seed = int(given['rnti'], 16) * 8192 + given['n_id'] + 5\n"
                "out['codeword'] = packed([a ^ b for a, b in zip(data, gold(seed, len(data)))])")
        self.assertIn("starts from c_init - 24576 * rnti + 5.",
                      self.text(slip, "nr.pucch.scramble"))

    def test_a_condition_is_an_observation(self):
        found = self.found("if given['E'] > 2 * given['K']: out['N'] = 7 * given['E'] % 1000",
                           "nr.polar.construct")
        self.assertTrue(all("pattern" in each for each in found), found)


class Budget(Causes):
    def test_it_says_when_it_ran_out(self):
        entry = self.entry("out['C'] += 1", "nr.tb.sizes", *NO_DIAGNOSIS)
        self.assertEqual((entry["diagnosis"], entry["diagnosis_cut_short"]), ([], True))
        self.assertIn("ran out of time", " ".join(entry["notes"]))
        self.assertNotIn("--only", " ".join(entry["notes"]))

    def test_only_is_advised_where_operations_share_the_time(self):
        report = self.document("report", "verify", "--plugin", "faulty", "--config",
                               "drops-partial-byte", "--only", "crc.8.*", *NO_DIAGNOSIS,
                               status=1)
        entry = report["operations"][0]
        self.assertIn("--only crc.8.compute", " ".join(entry["notes"]))
