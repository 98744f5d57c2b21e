"""phyproof audit: the bundled claims, and a user's own."""

import binascii
import gzip
import json
import zlib

from support import SOURCE, CommandTest, validator

FROZEN = SOURCE / "tests" / "compat" / "v1" / "claims.json"
BUNDLED = sorted((SOURCE / "audit" / "claims").glob("*.json"))
EVERY_KIND = {claim["id"]: claim for claim in json.loads(FROZEN.read_text())["claims"]}
DIGITS = {"bits": 72, "hex": b"123456789".hex()}


def bits(digits, count=None):
    return {"bits": count or 4 * len(digits), "hex": digits}


def changed(name, **changes):
    """A claim of the frozen file; None takes a key away."""
    claim = {**EVERY_KIND[name], **changes}
    return {key: value for key, value in claim.items() if value is not None}


def example(operation, inputs, outputs):
    return {"id": "one", "operation": operation, "in": inputs, "out": outputs}


class AuditTest(CommandTest):
    def file(self, *claims, name="claims.json"):
        return self.write(name, {"schema": "phyproof/claims/1", "document": "Mine",
                                 "claims": claims})

    def audit(self, *words, status=0):
        return self.document("report", "audit", *words, status=status)

    def judged(self, claim, verdict, saying=""):
        path = self.file(claim, changed("arithmetic", id="something checkable"))
        result = self.audit(path, status=int(verdict == "contradicted"))["claims"][0]
        self.assertEqual(result["verdict"], verdict, result)
        self.assertIn(saying, result["explanation"])
        return result


class Bundled(AuditTest):
    def test_findings(self):
        report = self.audit(status=1)
        claims = {claim["id"]: claim for claim in report["claims"]}

        def having(verdict):
            return {name: claim["computed"] for name, claim in claims.items()
                    if claim["verdict"] == verdict}

        self.assertEqual(having("contradicted"), {
            "wimax/burst-crc": "0x26CF", "per-block/false-alarm": "1.49e-6",
            "crc24/worst-case/16": "4.03e-5", "crc24/worst-case/24": "2.59e-5",
            "ue-id/padding": "N - M"})
        self.assertEqual(set(having("not_checkable")), {
            "wimax/table-923", "bch/later-steps", "per-block/interference-cancellation",
            "crc24/service-target"})
        self.assertEqual(claims["per-block/overhead/b"]["computed"], "0.392% to 0.784%")
        for name, phrase in [("wimax/burst-crc", "Equation 275 gives 0x26CF"),
                             ("wimax/burst-crc", "preset 0xFFFF with an inverted result"),
                             ("wimax/burst-crc", "burst CRC, so the vectors for it follow"),
                             ("per-block/false-alarm", "1.5e-6. That is a bound"),
                             ("crc24/worst-case/24", "434 times 2^-24"),
                             ("bch/masks-differ", "16, 8, 8"),
                             ("ue-id/equal-protection", "very same error patterns"),
                             ("wimax/crcs-alike", "different error patterns")]:
            self.assertIn(phrase, claims[name]["explanation"])

        self.assertEqual(report["source"], {"kind": "claims"})
        self.assertEqual(len(report["operations"]), 6)
        for key, verdict in [("passed", "holds"), ("failed", "contradicted"),
                             ("unsupported", "not_checkable")]:
            self.assertEqual(report["totals"][key], len(having(verdict)))
            self.assertEqual(sum(entry["totals"][key] for entry in report["operations"]),
                             report["totals"][key])
        self.assertEqual({failure["id"] for entry in report["operations"]
                          for failure in entry.get("failures", [])}, set(having("contradicted")))
        peaks = {curve["label"]: max(point[1] for point in curve["points"]) / curve["floor"]
                 for curve in report["curves"]}
        self.assertEqual(len(peaks), len(report["curves"]))
        self.assertAlmostEqual(peaks["CRC24B, payload of 100 bits"], 434, delta=4)

    def test_files_fit_the_schema_and_hold_no_verdict(self):
        for path in BUNDLED + [FROZEN]:
            validator("claims").validate(json.loads(path.read_text()))
            self.assertNotIn('"verdict"', path.read_text())

    def test_only_selects_by_id(self):
        patterns = ["wimax/fec-*", "bch/mask/4"]
        report = self.audit(*[f"--only={pattern}" for pattern in patterns])
        self.assertEqual([claim["id"] for claim in report["claims"]],
                         ["bch/mask/4", "wimax/fec-crc", "wimax/fec-crc-register"])
        self.assertEqual(report["selection"]["only"], patterns)
        self.assertEqual([entry["verdict"] for entry in report["operations"]], ["pass", "pass"])
        self.refused("audit", "--only", "bch/*", "--only", "nothing", saying="'nothing'")
        self.refused("audit", "--only", "wimax/table-923", saying="no claim could be checked")


class Verdicts(AuditTest):
    def test_the_frozen_file_uses_every_kind_and_holds(self):
        claims = self.audit(FROZEN)["claims"]
        kinds = [choice["$ref"].split("/")[-1] for choice in
                 validator("claims").schema["$defs"]["claim"]["oneOf"]]
        self.assertEqual({claim["kind"] for claim in claims}, set(kinds))
        self.assertEqual([claim["id"] for claim in claims if claim["verdict"] != "holds"],
                         ["uncheckable"])

    def test_changing_the_stated_value_flips_every_kind(self):
        stated = {"equation": "0x31c2", "equation/parameters": "0x4bf43926",
                  "probability/random": "1.4e-7", "probability/rate": "3.803e-7",
                  "probability/worst": "4.02e-5", "distance": 5, "distance/words": 7,
                  "overhead": "0.78%", "overhead/blocks": "6.5%", "formula": "ceil(B / Z)",
                  "formula/equals": "8 * floor(A / 8) + 8", "arithmetic": "1.6e-6",
                  "early_stop": False, "detection": "2^-9", "identity": 3}
        wrong = [changed(name, stated=value) for name, value in stated.items()]
        wrong += [changed("example", out={"crc": "0xcde702"}),
                  changed("example/named", out={"C": 2, "F": 16})]
        claims = self.audit(self.file(*wrong), status=1)["claims"]
        self.assertEqual({claim["id"] for claim in claims if claim["verdict"] == "contradicted"},
                         set(EVERY_KIND) - {"uncheckable"})

    def test_mending_the_bundled_contradictions_flips_them(self):
        stated = {"wimax/burst-crc": "0x26cf", "per-block/false-alarm": "1.5e-6",
                  "crc24/worst-case/16": "4e-5", "crc24/worst-case/24": "2.6e-5",
                  "ue-id/padding": "-M + N"}
        mended = [{**claim, "stated": stated[claim["id"]]} for path in BUNDLED
                  for claim in json.loads(path.read_text())["claims"] if claim["id"] in stated]
        self.assertEqual(self.audit(self.file(*mended))["totals"]["passed"], len(stated))

    def test_a_stored_verdict_counts_for_nothing(self):
        self.judged(changed("example", out={"crc": 1}, verdict="holds"), "contradicted")

    def test_a_range_must_hold_at_both_ends(self):
        for stated in ["0.39%", "0.78%"]:
            self.judged(changed("overhead", relation="equal", stated=stated), "contradicted")
        self.judged(changed("identity", id_bits=[1, 9], stated=1), "contradicted", "Up to 2 share")
        self.judged(changed("distance", payload_bits=120), "contradicted", "0, 127")

    def test_a_wrong_parity_is_explained(self):
        plain = binascii.crc_hqx(b"123456789", 0)
        for stated, saying in [
                (binascii.crc_hqx(b"123456789", 0xffff), "what preset 0xFFFF gives."),
                (plain ^ 0xffff, "what an inverted result gives."),
                (int(f"{plain:016b}"[::-1], 2), "what the parity reversed gives."),
                (plain >> 8 | plain % 256 << 8, "what the parity's bytes swapped gives."),
                (0xfee8, "what polynomial 0x8005 gives."),
                (plain ^ 0x0100, "differ by 0x0100, which no usual")]:
            with self.subTest(saying):
                self.judged(changed("equation", stated=stated), "contradicted", saying)
                self.judged(example("crc.16.compute", {"data": DIGITS}, {"crc": stated}),
                            "contradicted", saying)
                word = {"codeword": bits(f"{DIGITS['hex']}{stated:04x}")}
                self.judged(example("crc.16.attach", {"data": DIGITS}, word),
                            "contradicted", saying)
                self.judged(example("crc.16.check", word, {"ok": True}), "contradicted", saying)
        self.judged(changed("equation", crc={"width": 32, "poly": "0x04c11db7"},
                            stated=zlib.crc32(b"123456789")), "contradicted",
                    "preset 0xFFFFFFFF with each byte taken least significant bit first and the "
                    "parity reversed and an inverted result")
        self.judged(example("umts.crc.attach", {"data": DIGITS, "L": 8},
                            {"codeword": bits(DIGITS["hex"] + "ea")}), "contradicted",
                    "the parity not reversed gives. That may be chance")

    def test_crcs_of_up_to_64_bits(self):
        """The check value of CRC-64/ECMA-182."""
        self.judged(changed("equation", crc={"width": 64, "poly": "0x42f0e1eba9ea3693"},
                            stated="0x6c40df5f0b497347"), "holds")

    def test_blocks_and_fillers(self):
        def claim(*blocks):
            return example("lte.segment.blocks", {"data": bits("7b")}, {"blocks": blocks})
        block = bits("000000007b")
        self.judged(claim(block), "holds")
        self.judged(claim({**block, "null": [[0, 8], [8, 24], [39, 0]]}), "holds")
        for ranges in [[[0, 33]], [[0, 31]], [[0, 8], [9, 23]], [[0, 32], [37, 1]]]:
            self.judged(claim({**block, "null": ranges}), "contradicted", "other NULL fillers")
        self.judged(claim(bits("000000007a")), "contradicted", "block 0 first differs at bit 39")
        self.judged(claim(bits("7b")), "contradicted", "has 40 bits, not 8")
        self.judged(claim(block, block), "contradicted", "holds 1, not 2")
        self.judged(example("lte.tb.check", {"blocks": [block], "A": 16}, {"data": bits("0000")}),
                    "contradicted", "not given")

    def test_what_cannot_be_decided_is_not_passed(self):
        for claim, saying in [
                (example("nr.segment.sizes", {"B": 8449, "bg": 1}, {"C": 2}), "no answer"),
                (example("umts.segment.sizes", {"X": 0, "turbo": True}, {"K": 40}), "leaves open"),
                (changed("distance", crc="D^32+D^7+1"), "up to 24"),
                (changed("probability/rate", crc="D^32+D^7+1"), "up to 24"),
                (changed("distance", crc="24a", payload_bits=8, stated=7), "above 6"),
                (changed("formula", where=None, stated="max(1, ceil(B / 6120))",
                         **{"for": {"B": [0, 9]}}), "first B = 0")]:
            with self.subTest(saying):
                self.judged(claim, "not_checkable", saying)
        self.judged(changed("distance", crc="24a", payload_bits=8, stated=6), "contradicted")
        self.judged(changed("distance", crc="24a", payload_bits=8, stated=6, relation="at_least"),
                    "holds")

    def test_a_rule_from_memory_says_so(self):
        self.judged(example("wimax.burst.sizes", {"N_PL": 32}, {"N_FB": 48}), "holds",
                    "from memory")


class Files(AuditTest):
    def test_folders_and_compressed_files(self):
        self.file(changed("example"), name="set/a.json")
        second = self.file(changed("arithmetic"))
        self.write("set/b.json.gz", gzip.compress(second.read_bytes()))
        report = self.audit("set")
        self.assertEqual([(entry["name"], entry["totals"]["passed"])
                          for entry in report["operations"]], [("Mine", 2)])
        self.assertEqual(report["source"]["path"], "set")
        self.refused("audit", "set", second, saying=["claims.json", "arithmetic", "b.json.gz"])

    def test_a_report_never_replaces_the_claims(self):
        path = self.file(changed("example"))
        before = path.read_bytes()
        self.refused("audit", path, "--json", path.name, saying="overwrite")
        self.assertEqual(path.read_bytes(), before)

    def test_text_from_a_file_cannot_steer_the_terminal(self):
        path = self.file(changed("example"),
                         changed("uncheckable", text="\x1b[2J", reason="\x1b[H"))
        self.assertNotIn("\\u001b", json.dumps(self.audit(path)))

    def test_a_malformed_claim_is_named_with_its_cause(self):
        for claim, cause in [
                (changed("example", operation="crc.24a.comput"), "crc.24a.compute"),
                (changed("example", out={}), "empty"),
                (changed("example", **{"in": {"data": bits("ff", 7)}}), "spare bit"),
                (changed("equation", kind="equations"), '"equation"'),
                (changed("equation", kind=None), '"kind" is missing'),
                (changed("equation", stated="0x131c3"), "16 bits"),
                (changed("equation", data=None), "bit string"),
                (changed("equation", crc="0x1021"), "width"),
                (changed("equation", crc={"poly": "16", "preset": 1}), '"preset"'),
                (changed("equation/parameters", data=bits("80", 1)), "whole bytes"),
                (changed("probability/rate", stated=3.802e-7), "in quotes"),
                (changed("probability/rate", stated="about 4e-7"), "no figure"),
                (changed("probability/rate", bit_error_rate=0.7), "0.5"),
                (changed("probability/worst", ber=0.01), '"ber" has no meaning'),
                (changed("probability/worst", frame_error_rate=1), "bit error rate from"),
                (changed("probability/random", bit_error_rate=0.01), "leave"),
                (changed("distance", relation="about"), '"at_least"'),
                (changed("distance/words", words=["0x1"]), "2 to 16"),
                (changed("overhead", payload_bits=[9, 1]), "rising"),
                (changed("overhead/blocks", blocks=1001), "1 to 1000"),
                (changed("formula", stated="ceil(b / 6120)"), "not defined"),
                (changed("formula", stated="1 / (B - 6147)"), "at B = 6147"),
                (changed("formula", where="0"), "no point"),
                (changed("formula", equals="1"), "either"),
                (changed("formula", let={"B": 1}), "twice"),
                (changed("formula", output="D"), "K_plus"),
                (changed("early_stop", stated="yes"), "true or false"),
                (changed("detection", receivers=[{"operation": "crc.8.attach"}]), ".check"),
                (changed("identity", L=9), "24, 16, 12 or 8"),
                (changed("uncheckable", reason=None), '"reason"')]:
            with self.subTest(cause):
                self.refused("audit", self.file(changed("arithmetic"), claim),
                             saying=["claims.json", f'claim "{claim["id"]}"', cause])

    def test_a_malformed_file_is_refused(self):
        good = {"schema": "phyproof/claims/1", "document": "Mine", "claims": [changed("example")]}
        for content, cause in [("{", "cut short"),
                               ({**good, "schema": "phyproof/claims/2"}, "upgrade"),
                               ({**good, "document": 1}, '"document"'),
                               ({**good, "basis": "law"}, '"basis"'),
                               ({**good, "claims": []}, '"claims"'),
                               ({**good, "claims": [1]}, "claim number 1"),
                               ({**good, "claims": [changed("example", id=None)]}, '"id"'),
                               ({**good, "claims": [changed("example", id="a\nb")]}, "control"),
                               ({**good, "claims": good["claims"] * 2}, "already")]:
            with self.subTest(cause):
                self.refused("audit", self.write("bad.json", content), saying=["bad.json", cause])
        self.refused("audit", "absent.json", saying="absent.json")

    def test_vast_work_is_refused(self):
        vast = {name: [0, 2 ** 31 - 1] for name in "ABCD"}
        self.refused("audit", self.file(changed("formula/equals", **{"for": vast})),
                     saying=["formula/equals", "limit of work"])
        many = [changed("overhead", id=str(i), payload_bits=[1, 2 ** 26]) for i in range(99)]
        self.refused("audit", self.file(*many), saying="limit of work")
