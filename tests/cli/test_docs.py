"""The manual's commands run, its links lead somewhere, and its generated pages are current."""

import os
import re

from faces import TOOLCHAINS
from support import BUILD, SANITIZED, SOURCE, CommandTest

PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]


def prose_of(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.S | re.M)


def anchors_of(page):
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose_of(page), re.M)]


class Manual(CommandTest):
    def test_the_sh_blocks_of_each_page_run(self):
        settings = {**os.environ, "PATH": f"{BUILD}:/usr/bin:/bin", "HOME": str(self.folder)}
        ran = 0
        for page in PAGES:
            blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.S | re.M)
            # The sanitizers run under neither debugger.
            blocks = [each for each in blocks if not (SANITIZED and "valgrind" in each)]
            # Other programs cannot load a sanitized library.
            blocks = [] if SANITIZED and page.name == "library.md" else blocks
            lacking = [each for each in blocks
                       if not TOOLCHAINS and re.search("verilator|octave-cli", each)]
            if lacking:
                blocks = [each for each in blocks if each not in lacking]
                with self.subTest(page.name):
                    self.skipTest("some need another toolchain; PHYPROOF_TOOLCHAINS=ON runs them")
            with self.subTest(page.name):
                (self.folder / page.stem).mkdir()
                self.tool("bash", "-e", "-o", "pipefail", "-c", "".join(blocks),
                          cwd=self.folder / page.stem, env=settings)
            ran += len(blocks)
        self.assertGreater(ran, 20)

    def test_links(self):
        for page in PAGES:
            for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose_of(page)):
                target = page.parent / name if name else page
                self.assertTrue(target.exists(), f"{page.name}: {name}")
                if anchor:
                    self.assertIn(anchor, anchors_of(target), f"{page.name}: {name}")
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text())

    def test_the_operations_page_is_current(self):
        self.assertEqual(self.phyproof("list", "--markdown", "-").stdout,
                         (SOURCE / "docs" / "operations.md").read_text())

    def test_the_man_page_is_current(self):
        self.assertEqual(self.phyproof("help", "--man").stdout,
                         (SOURCE / "scripts" / "packaging" / "phyproof.1").read_text())
