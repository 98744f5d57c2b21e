"""LTE's receivers against other people's code: their senders' words, and their decoders, broken."""

import json

from support import SOURCE, CommandTest, outside

SIZE = 8  # of a soft value


def bits_of(string):
    return [int(string["hex"][i // 4], 16) >> 3 - i % 4 & 1 for i in range(string["bits"])]


def soft_of(string, size=SIZE):
    values = bytes(256 - size if bit else size for bit in bits_of(string))
    return {"soft": len(values), "hex": values.hex()}


def values_of(soft):
    return [byte - 256 * (byte > 127) for byte in bytes.fromhex(soft["hex"])]


def without(fields, *names):
    return {name: item for name, item in fields.items() if name not in names}


def streams(coded):
    return {name: soft_of(coded[name]) for name in ("d0", "d1", "d2")}


def sized(size_name, *dropped):
    """For a decoder that is told the size of its sender's data."""
    return lambda sent, coded: {**without(sent, "data", *dropped),
                                "soft": soft_of(coded["codeword"]), size_name: sent["data"]["bits"]}


def plain(*dropped):
    return lambda sent, coded: {**without(sent, *dropped), "soft": soft_of(coded["codeword"])}


def code_block(sent, coded):
    L = 24 * sent["with_crc"]
    return {**without(sent, "data", "with_crc", "E"), "soft": soft_of(coded["codeword"]),
            "K": sent["data"]["bits"] + L, "L": L, "single": False}


def combined(sent, coded):
    return {**without(sent, "data", "G", "rv"), "A": sent["data"]["bits"], "rvs": [sent["rv"]] * 2,
            "transmissions": [soft_of(coded["codeword"])] * 2}


def uplink(sent, coded):
    """A placeholder y is 0 in the codeword, and repeats the value before it on the air."""
    soft = sized("A", "cqi", "ri", "ack")(sent, coded)
    values = bytearray.fromhex(soft["soft"]["hex"])
    for i, is_y in enumerate(bits_of(coded.get("y_mask", {"bits": 0}))):
        values[i] = values[i - is_y]
    soft["soft"]["hex"] = values.hex()
    return {**soft, **{f"O_{name}": sent[name]["bits"] for name in ("cqi", "ri", "ack")}}


def has_room(sent, coded):
    """Whether there are two coded bits for each bit of the block, from the buffer's start."""
    bits = sent["data"]["bits"] + 24 + sum(20 * sent[name]["bits"] for name in ("cqi", "ri", "ack")
                                           if name in sent)
    return sent.get("rv", 0) == 0 and coded["codeword"]["bits"] >= 2 * bits


def always(sent, coded):
    return True


# The sender, the decoder, its inputs, and the words that surely hold enough.
DECODERS = [
    ("turbo.encode", "turbo.decode", lambda sent, coded: {**streams(coded), "F": sent["F"]},
     always),
    ("conv.encode", "conv.decode", lambda sent, coded: streams(coded), always),
    ("codeblock.encode", "codeblock.decode", code_block, has_room),
    ("dlsch.encode", "dlsch.decode", sized("A", "G"), has_room),
    ("dlsch.encode", "dlsch.combine", combined, has_room),
    ("ulsch.encode", "ulsch.decode", uplink,
     lambda sent, coded: has_room(sent, coded) and
     ("y_mask" in coded or 1 not in (sent["ri"]["bits"], sent["ack"]["bits"]))),
    ("bch.encode", "bch.decode", plain("data", "ports"), always),
    ("npbch.encode", "npbch.decode", plain("data", "ports"), always),
    ("dci.encode", "dci.decode", sized("A", "E"), has_room),
    ("cfi.encode", "cfi.decode", plain("cfi"), always),
    ("hi.encode", "hi.decode", plain("hi"), always),
    ("rm32.encode", "rm32.decode", sized("O", "E"), lambda sent, coded: sent["E"] >= 32),
    ("rm20.encode", "rm20.decode", sized("O"), always),
    ("cqi.encode", "cqi.decode", sized("O", "E"), has_room),
]


class OtherSenders(CommandTest):
    def sent_by_others(self, sender):
        return [case for path in sorted(outside("chain-vectors").glob(f"*/*lte.{sender}.json"))
                for case in json.loads(path.read_text())["cases"]]

    def answers(self, receiver, inputs):
        requests = "".join(json.dumps({"id": "a", "op": f"lte.{receiver}", "in": each}) + "\n"
                           for each in inputs)
        lines = map(json.loads, self.phyproof("serve", input=requests).stdout.splitlines())
        return [line.get("out") or self.fail(line) for line in lines if "id" in line]

    def test_each_decoder_gives_back_what_they_sent(self):
        for sender, decoder, inputs, decodable in DECODERS:
            cases = [case for case in self.sent_by_others(sender)
                     if decodable(case["in"], case["out"])]
            answers = self.answers(decoder, [inputs(case["in"], case["out"]) for case in cases])
            self.assertGreater(len(cases), 1, decoder)
            for case, answer in zip(cases, answers, strict=True):
                with self.subTest(decoder=decoder, case=case["id"]):
                    self.assertTrue(answer.pop("ok", True))
                    due = {name: case["in"][name] for name in
                           ("data", "cqi", "ri", "ack", "ports", "cfi", "hi") if name in case["in"]}
                    self.assertEqual(self.spelt(answer), self.spelt(due))

    @staticmethod
    def spelt(fields):
        spelt = {name: bits_of(item) if isinstance(item, dict) else item
                 for name, item in fields.items()}
        return {name: item for name, item in spelt.items() if item != []}

    def test_rate_recovery_puts_each_value_where_they_took_it_from(self):
        for code, settings in (
                ("turbo", lambda sent: {**without(sent, "d0", "d1", "d2", "E"),
                                        "K": sent["d0"]["bits"] - 4,
                                        "previous": {"soft": 0, "hex": ""}}),
                ("conv", lambda sent: {"D": sent["d0"]["bits"]})):
            cases = self.sent_by_others(f"{code}.ratematch")
            answers = self.answers(f"{code}.raterecover", [
                {**settings(case["in"]), "soft": soft_of(case["out"]["codeword"], 1)}
                for case in cases])
            self.assertGreater(len(cases), 1)
            for case, answer in zip(cases, answers, strict=True):
                agreeing = [total * (1 - 2 * bit) for name in ("d0", "d1", "d2") for total, bit in
                            list(zip(values_of(answer[name]), bits_of(case["in"][name])))
                            [0 if name == "d2" else case["in"].get("F", 0):]]
                self.assertGreaterEqual(min(agreeing), 0, case["id"])
                if max(agreeing) < 127:
                    self.assertEqual(sum(agreeing), case["in"]["E"], case["id"])


class BrokenAdapters(CommandTest):
    def findings(self, compiler, source, header, right, wrong, operation):
        """The kind of each finding, once one line of the adapter is changed."""
        adapters = SOURCE / "plugins" / "adapters"
        text = (adapters / header).read_text()
        self.assertEqual(text.count(right), 1)
        self.write(f"plugins/adapters/{header}", text.replace(right, wrong))
        self.tool(compiler, "-shared", "-fPIC", '-DLIBRARY_VERSION="0"', "-I.", f"-I{SOURCE}",
                  f"-I{SOURCE}/plugins/include", "-o", "broken.so", adapters / source,
                  "-litpp" if compiler == "c++" else "-losmocore")
        report = self.document("report", "verify", "--plugin", "./broken.so", "--only", operation,
                               "--max-bits", 2000, status=1)
        return [each.get("fault") or each.get("account") or each["pattern"]
                for each in report["operations"][0]["diagnosis"]]

    def osmocore(self, right, wrong):
        return self.findings("cc", "libosmocore.c", "libosmocore_decoder.h", right, wrong,
                             "lte.conv.decode")

    def test_libosmocore_given_the_other_sign(self):
        self.assertEqual(self.osmocore("? -127 : stream[k]", "? 127 : -stream[k]"),
                         ["soft/sign-inverted"])

    def test_libosmocore_given_hard_decisions(self):
        found = self.osmocore("stream[k] < -127 ? -127 : stream[k]",
                              "100 * ((stream[k] > 0) - (stream[k] < 0))")
        self.assertEqual(found, ["signs-only"])

    def test_libosmocore_told_that_the_code_starts_in_state_0(self):
        found = self.osmocore("    ubit_t *data", "code.term = CONV_TERM_TRUNCATION; ubit_t *data")
        self.assertTrue(found)
        self.assertLessEqual(set(found), {"conv-decoder/starts-in-state-0", "conv-start/zeros"})

    def test_itpp_given_the_last_copy_alone_gets_no_false_cause(self):
        found = self.findings("c++", "itpp.cpp", "itpp_lte_decoders.h", "received[source] +=",
                              "received[source] =", "lte.codeblock.decode")
        self.assertIn(found, (["turbo-recovery/overwrites"], ["false-refusals"]))
