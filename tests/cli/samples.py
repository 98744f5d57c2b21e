"""One small, sound file of each kind that users hand to phyproof, and the command that reads it."""

import json
import zlib

from support import CommandTest

CASES = [{"id": "one", "in": {"data": {"bits": 8, "hex": "01"}}, "out": {"crc": "0x864cfb"}},
         {"id": "nine", "in": {"data": {"bits": 9, "hex": "0080"}}, "out": {"crc": "0x864cfb"}}]
VECTORS = {"schema": "phyproof/vectors/1", "operation": "crc.24a.compute", "count": 2,
           "cases": CASES}
VERIFY = ["verify", "--plugin", "reference", "--vectors"]
# Each reads the file "given"; but a manifest is "set/manifest.json".
COMMANDS = {"vectors": [*VERIFY, "given"],
            "manifest": [*VERIFY, "set"],
            "responses": ["verify", "--vectors", "set", "--responses", "given"],
            "baseline": [*VERIFY, "set", "--baseline", "given"],
            "report": ["report", "given"],
            "claims": ["audit", "given"]}
DOCUMENTS = [kind for kind in COMMANDS if kind != "responses"]


class SampleTest(CommandTest):
    """self.samples holds the text of each kind, and self.requests what the responses answer."""

    def setUp(self):
        super().setUp()
        listed = self.write("set/a.json", VECTORS).read_bytes()
        entry = {"name": "a.json", "operation": "crc.24a.compute", "size": len(listed), "count": 2,
                 "crc32": f"{zlib.crc32(listed):08x}"}
        self.manifest = {"schema": "phyproof/manifest/1", "seed": 0, "files": [entry]}
        self.requests = self.phyproof("requests", "--vectors", "set", "--out", "-").stdout
        claims = [{**case, "operation": "crc.24a.compute"} for case in CASES]
        self.samples = {
            "vectors": json.dumps(VECTORS),
            "manifest": json.dumps(self.manifest),
            "responses": self.phyproof("serve", input=self.requests).stdout,
            "baseline": self.phyproof(*VERIFY, "set", "--write-baseline", "-").stdout,
            "report": self.phyproof(*VERIFY, "set", "--json", "-").stdout,
            "claims": json.dumps({"schema": "phyproof/claims/1", "document": "a",
                                  "claims": claims})}

    def give(self, kind, content):
        """Saves the file, and returns its name."""
        (self.folder / "set/manifest.json").unlink(missing_ok=True)
        name = "set/manifest.json" if kind == "manifest" else "given"
        self.write(name, content)
        return name

    def expect_refusal(self, kind, content, *saying, **options):
        name = self.give(kind, content)
        return self.refused(*COMMANDS[kind], saying=[name, *saying], **options)
