"""What docs/evidence.md claims, for the tests that hold it true."""

import re

from support import SOURCE


def claims():
    """Each operation in the page's tables, with the implementations as they are marked there."""
    page = (SOURCE / "docs" / "evidence.md").read_text()
    for table in re.findall(r"^\| Operation \|.*\n.*\n((?:\|.*\n)+)", page, re.M):
        for row in table.splitlines():
            names, implementations = row.split("|")[1:3]
            stem = ""
            for name in re.findall(r"`(.*?)`", names):
                name = stem + name if name.startswith(".") else name
                stem = name.rpartition(".")[0]
                yield name, set(implementations.strip().split(", ")) - {"None"}


def passed_by(library):
    return {name for name, implementations in claims() if f"**{library}**" in implementations}
