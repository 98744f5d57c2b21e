"""The schemas and the readers are given the same samples, each changed in one place at a time."""

import copy
import json

from samples import CASES, COMMANDS, VECTORS, SampleTest
from support import validator

GONE = object()
OTHER_TYPES = [GONE, None, True, 1.5, "", [], [0], {}]
ONE_OF_EACH_CLAIM = [
    {**CASES[0], "operation": "crc.24a.compute", "clause": "1", "text": "So it is."},
    {"id": "a", "kind": "arithmetic", "expression": "1 + 1", "stated": 2, "relation": "equal"},
    {"id": "a", "kind": "distance", "crc": "8", "payload_bits": 8, "stated": 4},
    {"id": "a", "kind": "detection", "codeword_bits": 9, "stated": "2^-8",
     "receivers": [{"operation": "crc.8.check"}]},
    {"id": "a", "kind": "overhead", "structure": "a", "payload_bits": [40, 41], "stated": "5%"}]


def variants(item, path=()):
    """Each with whether it changes an operation's fields, of which a schema knows only the form."""
    yield item, False
    if isinstance(item, list) and len(item) == 1:
        yield item[0], False
    keys = item if isinstance(item, dict) else range(len(item)) if isinstance(item, list) else ()
    for key in keys:
        in_fields = bool({"in", "out"} & {*path, key})
        changes = [(other, in_fields) for other in OTHER_TYPES]
        for other, unsure in changes + list(variants(item[key], (*path, key)))[1:]:
            changed = copy.deepcopy(item)
            changed[key] = other
            if other is GONE:
                del changed[key]
            yield changed, unsure or (in_fields and isinstance(other, dict))


class Schemas(SampleTest):
    def compare(self, kind, sample, accepts):
        schema = validator(kind)
        self.assertTrue(accepts(sample))
        for variant, in_fields in variants(sample):
            read, valid = accepts(variant), schema.is_valid(variant)
            with self.subTest(json.dumps(variant)):
                if read or not in_fields:
                    self.assertEqual(valid, read)

    def opens(self, kind, content):
        self.give(kind, content)
        result = self.phyproof(*COMMANDS[kind], status=None)
        return result.returncode != 2 or "no case" in result.stderr

    def test_vectors(self):
        sample = {**VECTORS, "basis": "standard", "cases": [{**CASES[0], "flags": ["a"]}]}
        del sample["count"]
        self.compare("vectors", sample, lambda variant: self.opens("vectors", variant))

    def test_claims(self):
        heading = {"schema": "phyproof/claims/1", "document": "a", "basis": "proposal"}
        schema = validator("claims")
        self.compare("claims", {**heading, "claims": ONE_OF_EACH_CLAIM[:1]},
                     lambda variant: self.opens("claims", variant))
        for claim in ONE_OF_EACH_CLAIM[1:]:
            self.assertTrue(self.opens("claims", {**heading, "claims": claim}))
            for variant, _ in variants(claim):
                document = {**heading, "claims": [variant]}
                with self.subTest(json.dumps(variant)):
                    self.assertEqual(schema.is_valid(document), self.opens("claims", document))

    def test_requests(self):
        def accepts(variant):
            reply = self.phyproof("serve", input=json.dumps(variant), status=None).stdout
            return bool(reply) and "error" not in json.loads(reply)

        for line in self.requests.splitlines()[:2]:
            self.compare("request", json.loads(line), accepts)

    def test_greetings_and_answers(self):
        greeting, first, second = map(json.loads, self.samples["responses"].splitlines())
        greeting["operations"] = ["crc.24a.compute"]

        def understood(*messages):
            if not self.opens("responses", "".join(json.dumps(each) + "\n" for each in messages)):
                return False
            shown = self.phyproof(*COMMANDS["responses"], status=None).stdout
            return "malformed" not in shown and "missing" not in shown

        self.compare("answer", greeting, lambda variant: understood(variant, first, second))
        for answer in ({**first, "error": None}, {"id": first["id"], "error": "no", "out": None},
                       {"id": first["id"], "unsupported": "no", "error": []}):
            self.compare("answer", answer, lambda variant: understood(greeting, variant, second))
