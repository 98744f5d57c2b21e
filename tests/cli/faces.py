"""What the tests of the library's faces share."""

import json
import os
import unittest

import support
from support import BUILD

SHARE = BUILD / "share/phyproof"
LIBRARY = BUILD / "lib/libphyproof.so.1"
TOOLCHAINS = os.environ.get("PHYPROOF_TOOLCHAINS") == "ON"

plain_build = unittest.skipIf(support.SANITIZED, "other programs cannot load a sanitized library")
toolchains = unittest.skipUnless(TOOLCHAINS,
                                 "it needs another toolchain; PHYPROOF_TOOLCHAINS=ON runs this")


def main_files():
    """Each operation's published file with the most cases."""
    paths = {entry["operation"]: support.VECTORS / entry["name"]
             for entry in sorted(support.published_files("*"), key=lambda entry: entry["count"])}
    return (json.loads(support.content_of(path)) for path in paths.values())


class FaceTest(support.CommandTest):
    def sample(self, per_operation):
        """Fills the folder `sample` with short published cases of every operation; counts them."""
        total = 0
        for document in main_files():
            cases = document["cases"]
            spread = sorted(cases[::max(len(cases) // (2 * per_operation), 1)],
                            key=lambda case: len(str(case)))
            # Refusals are the shortest, so one with the most outputs goes in front.
            fullest = max(spread, key=lambda case: len(case["out"]))
            short = [fullest, *(case for case in spread if case is not fullest)][:per_operation]
            self.write(f"sample/{document['operation']}.json",
                       {**document, "cases": short, "count": len(short)})
            total += len(short)
        return total

    def assert_passes_the_sample(self, count, *implementation, **options):
        report = self.document("report", "verify", *implementation, "--vectors", "sample",
                               "--advisory", **options)
        self.assertEqual(report["totals"]["passed"], count)
        return report
