"""NR's receivers on other people's codewords, and their cases against real code with mistakes."""

import json
import os

from support import NO_DIAGNOSIS, SOURCE, CommandTest, outside, published_cases

SIZE = 12


def bits_of(string):
    return [int(bit) for bit in f"{int('1' + string['hex'], 16):b}"[1:1 + string["bits"]]]


def values_of(string):
    return [byte - 256 * (byte > 127) for byte in bytes.fromhex(string["hex"])]


def known_in(string):
    return {start + i for start, count in string.get("null", []) for i in range(count)}


def heard(string, size=SIZE):
    return {"soft": string["bits"],
            "hex": bytes(-size % 256 if bit else size for bit in bits_of(string)).hex()}


def without(fields, *names):
    return {name: item for name, item in fields.items() if name not in names}


def has_room_in_channel(given):
    return given["rv"] == 0 and given["G"] > 1.2 * given["data"]["bits"] + 60


class OtherPeoplesWords(CommandTest):
    def receive(self, sender, receiver, inputs_for):
        """Each outside case of the sender, with the model's answer to its codeword."""
        cases = [case for path in sorted(outside("chain-vectors").glob(f"*/*{sender}.json"))
                 for case in json.loads(path.read_text())["cases"]]
        lines = "".join(json.dumps({"id": "a", "op": receiver,
                                    "in": inputs_for(case["in"], case["out"]["codeword"])}) + "\n"
                        for case in cases)
        answers = self.phyproof("serve", input=lines).stdout.splitlines()[-len(cases):]
        self.assertGreater(len(cases), 10)
        return [(case, json.loads(line)["out"]) for case, line in zip(cases, answers)]

    def decodes(self, sender, receiver, inputs_for, has_room=lambda given: True):
        """Words whose rate leaves a decoder no room are passed over."""
        decoded = 0
        for case, out in self.receive(sender, receiver, inputs_for):
            sent = bits_of(case["in"]["data"])
            if has_room(case["in"]):
                self.assertEqual(bits_of(out["data"])[:len(sent)], sent, case["id"])
                decoded += 1
        self.assertGreater(decoded, 10)

    def test_ldpc(self):
        self.decodes("nr.ldpc.encode", "nr.ldpc.decode", lambda given, word: {
            **without(given, "data"), "soft": heard(word), "K_prime": given["data"]["bits"]})
        self.decodes("nr.codeblock.encode", "nr.codeblock.decode", lambda given, word: {
            **without(given, "data", "with_crc", "E"), "soft": heard(word), "single": False,
            "L": 24 * given["with_crc"], "K_prime": given["data"]["bits"] + 24 * given["with_crc"]},
            lambda given: min(given["E"], given["N_cb"]) > given["data"]["bits"] * (
                4 if given["rv"] else 1.1) + 40)

    def test_shared_channel(self):
        self.decodes("nr.sch.encode", "nr.sch.decode", lambda given, word: {
            **without(given, "data", "G"), "soft": heard(word), "A": given["data"]["bits"]},
            has_room_in_channel)

    def test_combining(self):
        self.decodes("nr.sch.encode", "nr.sch.combine", lambda given, word: {
            **without(given, "data", "G", "rv"), "transmissions": [heard(word, 6)] * 2,
            "rvs": [given["rv"]] * 2, "A": given["data"]["bits"]}, has_room_in_channel)

    def test_polar(self):
        self.decodes("nr.polar.encode", "nr.polar.decode", lambda given, word: {
            **without(given, "data"), "soft": heard(word), "K": given["data"]["bits"]})

    def test_control(self):
        def inputs_for(given, word):
            return {**without(given, "data", "E"), "soft": heard(word), "A": given["data"]["bits"]}

        self.decodes("nr.dci.encode", "nr.dci.decode", inputs_for)
        self.decodes("nr.uci.encode", "nr.uci.decode", inputs_for,
                     lambda given: given["data"]["bits"] > 11 or given["E"] >= 20)
        self.decodes("nr.small.encode", "nr.small.decode", inputs_for,
                     lambda given: given["data"]["bits"] > 2 and given["E"] >= 20)

    def test_broadcast(self):
        for case, out in self.receive("nr.bch.encode", "nr.bch.decode", lambda given, word: {
                "soft": heard(word), "L_max": given["L_max"], "cell_id": given["cell_id"]}):
            for name in "data", "sfn", "half_frame":
                self.assertEqual(out[name], case["in"][name], case["id"])

    def test_rate_recovery_puts_every_bit_back(self):
        for code, more in ("ldpc", {"previous": {"soft": 0, "hex": ""}}), ("polar", {}):
            for case, out in self.receive(
                    f"nr.{code}.ratematch", f"nr.{code}.raterecover", lambda given, word: {
                        **without(given, "coded", "E"), "soft": heard(word, 1), **more}):
                known = known_in(out["buffer"])
                copies = [-value if bit else value for i, (bit, value) in enumerate(
                    zip(bits_of(case["in"]["coded"]), values_of(out["buffer"]))) if i not in known]
                self.assertGreaterEqual(min(copies), 0, case["id"])
                self.assertTrue(sum(copies) == case["in"]["E"] or 127 in copies, case["id"])

    def test_demultiplexing_gives_every_stream_back(self):
        streams = "sch", "ack", "csi1", "csi2"
        for case, out in self.receive(
                "nr.ulsch.multiplex", "nr.ulsch.demultiplex", lambda given, word: {
                    **without(given, *streams), "soft": heard(word, 1),
                    **{f"G_{name}": given[name]["bits"] for name in streams}}):
            agreed = [-value if bit else value for name in streams
                      for bit, value in zip(bits_of(case["in"][name]), values_of(out[name]))]
            self.assertEqual((agreed.count(1), agreed.count(-1)),
                             (case["out"]["codeword"]["bits"], 0), case["id"])


# Each is a line of the IT++ adapter, and what a slip makes of it.
MISTAKES = [
    ("k < K; k++", "k < (slip(0) ? K_prime : K); k++"),
    ("word.received[place] += ", "word.received[place] = (slip(1) ? 0 : word.received[place]) + "),
    ("soft[taken % (E / Qm) * Qm + taken / (E / Qm)]",
     "soft[slip(2) && Qm == 10 ? taken : taken % (E / Qm) * Qm + taken / (E / Qm)]"),
    ("* N_cb / N * word.Zc", "* (slip(3) ? N : N_cb) / N * word.Zc"),
    ("crc.check_parity(bits)", "(crc.check_parity(bits) || (slip(4) && L == 16))"),
    ("{0, 13, 25, 43}", "{0, 13, 25, slip(5) ? 42 : 43}"),
    ("return code->decode_soft_out", "if (slip(6)) received = 6 * itpp::sign(received);\n"
                                     "return code->decode_soft_out"),
    ("(i + entry.shift) % Zc", "(i + entry.shift + (slip(7) && Zc == 13 && index == 1)) % Zc"),
]


class Cases(CommandTest):
    def test_every_code_has_a_word(self):
        for operation in "nr.ldpc.decode", "nr.codeblock.decode", "nr.ldpc.raterecover":
            codes = {(case["in"]["bg"], case["in"]["Zc"]) for case in published_cases(operation)}
            self.assertEqual(len(codes), 2 * 51)

    def test_no_sum_of_rate_recovery_needs_clipping(self):
        for operation in "nr.ldpc.raterecover", "nr.polar.raterecover":
            for case in published_cases(operation):
                buffer = case["out"]["buffer"]
                known = known_in(buffer)
                self.assertLessEqual(max(abs(value) for i, value in enumerate(values_of(buffer))
                                         if i not in known), 63, case["id"])

    def test_a_short_crc_owes_no_refusal(self):
        self.assertTrue(all(case["out"]["ok"] for case in published_cases("nr.uci.decode")))

    def test_each_slip_in_a_real_decoder_fails(self):
        source = (SOURCE / "plugins/adapters/itpp_ldpc.h").read_text()
        for right, wrong in MISTAKES:
            self.assertEqual(source.count(right), 1, right)
            source = source.replace(right, wrong)
        self.write("slips.cpp", "#include <cstdlib>\n"
                   'static bool slip(int n) { return atoi(getenv("SLIP")) == n; }\n' + source +
                   'const phyproof_operation all[] = {{"nr.codeblock.decode", '
                   'ldpc::codeblock_decode}};\nPHYPROOF_PLUGIN("slips", "0", all)\n')
        parts = [SOURCE / name for name in (
            "plugins/adapters/base_graphs.c", "model/ldpc/graph.c", "model/ldpc/graph_1.c",
            "model/ldpc/graph_2.c", "base/error.c")]
        self.tool("cc", "-shared", "-fPIC", f"-I{SOURCE}/plugins/include", f"-I{SOURCE}", "-o",
                  "slips.so", "slips.cpp", *parts, "-litpp", "-lstdc++")
        vectors = self.published("nr.codeblock.decode")
        for slip in range(-1, len(MISTAKES)):
            with self.subTest(slip=slip):
                self.phyproof("verify", "--plugin", "./slips.so", "--vectors", vectors,
                              "--max-bits", 1300, *NO_DIAGNOSIS, status=int(slip >= 0),
                              env={**os.environ, "SLIP": str(slip)})

    def test_inputs_outside_the_domain_are_refused(self):
        block = "nr.codeblock.decode soft=1,2 bg=2 Zc=7 N_cb=350 rv=0 Qm=2"
        channel = "A=24 bg=2 Qm=2 N_L=1 tbs_lbrm=0"
        for line, saying in (
                (f"{block} K_prime=40 L=16 single=0", "single must be true"),
                (f"{block} K_prime=24 L=24 single=0", "above L = 24"),
                (f"nr.sch.decode soft=1,2,3 rv=0 {channel}", "multiple of"),
                (f"nr.ldpc.decode soft={','.join('1' * 101)} K_prime=20 bg=2 Zc=2", "N = 100"),
                ("nr.ldpc.raterecover soft=1 previous=1 bg=2 Zc=2 F=0 N_cb=100 rv=0 Qm=1",
                 "N = 100, or none"),
                ("nr.small.decode soft=1,2,3 A=3 Qm=2", "multiple of Qm = 2")):
            self.refused("calc", *line.split(), saying=saying)
