"""A small set of two editions, and stacks that depart from the model where they are told to."""

import json
import zlib

from adapters import fixture
from support import VECTORS, CommandTest

OPTIONAL = {"nr.tb.sizes": "Zc", "lte.tb.check": "data", "lte.segment.sizes": "F"}
NEWER = "gold.sequence"
FILES_EACH, CASES_EACH = 3, 4


def altered(out, way):
    """Another answer, for each way from 1."""
    name, right = next(iter(out.items()))
    if isinstance(right, bool):
        return {name: not right, "data": {"bits": 8 * way, "hex": "5a" * way}}
    if isinstance(right, dict):
        return {**out, name: {"bits": right["bits"] + 8 * way, "hex": right["hex"] + "00" * way}}
    return {**out, name: right + way}


def reply_for(quirk, operation, out):
    if quirk == "omits":
        return {"out": {name: item for name, item in out.items()
                        if name != OPTIONAL.get(operation)}}
    return {None: {"out": out}, "wrong": {"out": altered(out, 1)},
            "otherwise wrong": {"out": altered(out, 2)}, "errs": {"error": "no"},
            "declines": {"unsupported": "no"}}[quirk]


class SmallSet(CommandTest):
    """The last file of each older operation is of edition 2. Every other case is flagged "odd"."""

    OPERATIONS = [*OPTIONAL, NEWER]

    def cases_of(self, operation):
        count = FILES_EACH * CASES_EACH
        if operation == NEWER:
            inputs = [{"c_init": 1, "length": 8 + i} for i in range(count)]
            return [{"in": given, "out": answer["out"]} for given, answer in zip(
                inputs, self.served([{"id": f"{i:016x}", "op": NEWER, "in": given}
                                     for i, given in enumerate(inputs)]))]
        cases = json.loads((VECTORS / f"{operation}.json").read_text())["cases"]
        return [each for each in cases if OPTIONAL[operation] in each["out"]
                and "all-zero" not in each["flags"]][:count]

    def served(self, requests):
        lines = "".join(json.dumps(each) + "\n" for each in [{"phyproof": 1}, *requests])
        return list(map(json.loads, self.phyproof("serve", input=lines).stdout.splitlines()[1:]))

    def setUp(self):
        super().setUp()
        self.files = []
        for operation in self.OPERATIONS:
            cases = [{**each, "id": f"{operation}/{i}", "flags": ["odd"] * (i % 2)}
                     for i, each in enumerate(self.cases_of(operation))]
            for part in range(FILES_EACH):
                name = f"{operation}.{part}.json"
                content = self.write(f"set/{name}", {
                    "schema": "phyproof/vectors/1", "operation": operation,
                    "cases": cases[part * CASES_EACH:][:CASES_EACH]}).read_bytes()
                self.files.append({
                    "name": name, "operation": operation, "size": len(content),
                    "count": CASES_EACH, "crc32": f"{zlib.crc32(content):08x}",
                    "edition": 2 if operation == NEWER or part == FILES_EACH - 1 else 1})
        self.write_manifest()
        self.learn("--vectors", "set")

    def write_manifest(self):
        self.write("set/manifest.json", {"schema": "phyproof/manifest/1", "version": "2",
                                         "edition": 2, "seed": 0, "files": self.files})

    def requested(self, *options):
        lines = self.phyproof("requests", *options, "--out", "-").stdout.splitlines()
        return [json.loads(line) for line in lines[1:]]

    def learn(self, *source):
        """Takes these as the cases: each one's operation, right answer and edition."""
        self.source = source
        requests = self.requested(*source, "--edition", 2)
        self.operation = {each["id"]: each["op"] for each in requests}
        self.right = {each["id"]: each["out"] for each in self.served(requests)}
        self.older = {each["id"] for each in self.requested(*source, "--edition", 1)}

    def ids(self, operation):
        return [key for key, own in self.operation.items() if own == operation]

    def replies(self, quirks, offered):
        return {key: reply_for(quirks.get(key), own, self.right[key])
                for key, own in self.operation.items() if own in offered}

    def stack(self, quirks=None, offered=OPERATIONS):
        """Options for the stack, which replaces the last. `quirks` is by request id."""
        self.write("table.json", {"operations": list(offered),
                                  "replies": self.replies(quirks or {}, offered)})
        return fixture("table_stack.py", "table.json")

    def responses(self, quirks=None, offered=OPERATIONS, only=None):
        self.write("responses.jsonl", "".join(json.dumps(each) + "\n" for each in [
            {"name": "table", "operations": list(offered)},
            *({"id": key, **reply} for key, reply in self.replies(quirks or {}, offered).items()
              if only is None or key in only)]))
        return "--responses", "responses.jsonl"

    def shards(self, count, *run):
        """Runs them all, with {} in an option standing for the shard. Gives their files."""
        self.statuses = [
            self.phyproof("verify", *(str(word).replace("{}", str(index)) for word in run),
                          "--shard", f"{index}/{count}", "--json", f"{index}.json",
                          status=None).returncode for index in range(1, count + 1)]
        return [f"{index}.json" for index in range(1, count + 1)]
