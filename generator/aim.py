#!/usr/bin/env python3
"""Aims the decoders' cases, by rewriting aimed.c. Usage: aim.py BUILD_FOLDER [GLOB...]

For each fault that a decoder's planned cases miss, it keeps the number of a random draw that shows
the fault, and gives up after 1000 draws. Build again afterwards. The draws of a released edition
must stay as they are, so name only the operations of a new one.
"""

import fnmatch
import json
import pathlib
import re
import subprocess
import sys
import tempfile

DRAWS = 1000
DECODERS = ("*.decode", "*.combine")
TABLE = pathlib.Path(__file__).resolve().parent / "aimed.c"
LINE = re.compile(r'    \{"([^"]+)", (\d+)\},.*\n')


def catchers(program: str, folder: str, operation: str, *selection: str) -> dict[str, str]:
    """For each fault, the smallest of the selected cases that catches it."""
    scored = subprocess.run([program, "score", "--vectors", folder, "--only", operation, "--search",
                             "0", "--json", "-", *selection], stdout=subprocess.PIPE, check=False)
    return {fault["id"]: fault["caught_by"][operation]
            for fault in json.loads(scored.stdout)["faults"]
            if operation in fault.get("caught_by", {})}


def aim(program: str, operation: str) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([program, "generate", "--only", operation, "--random", str(DRAWS), "--out",
                        folder], stdout=subprocess.DEVNULL, check=True)
        planned = catchers(program, folder, operation, "--skip-flag", "random", "--skip-flag",
                           "aimed")
        drawn = catchers(program, folder, operation, "--flag", "random")
    faults_of: dict[int, list[str]] = {}
    for fault, case in drawn.items():
        if fault not in planned:
            faults_of.setdefault(int(case.rsplit("/", 1)[1]), []).append(fault)
    return [f'    {{"{operation}", {number}}}, /* {faults[0]}{", ..." * (len(faults) > 1)} */\n'
            for number, faults in sorted(faults_of.items())]


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    program = str(pathlib.Path(sys.argv[1]) / "phyproof")
    listed = json.loads(subprocess.check_output([program, "list", "--json", "-"]))["operations"]
    names = [entry["name"] for entry in listed
             if any(fnmatch.fnmatch(entry["name"], glob) for glob in DECODERS)
             and any(fnmatch.fnmatch(entry["name"], glob) for glob in sys.argv[2:] or ["*"])]
    if not names:
        sys.exit("no decoder has such a name")
    lines = [line for name in names for line in aim(program, name)]
    text = TABLE.read_text()
    lines += [line[0] for line in LINE.finditer(text) if line[1] not in names]
    lines.sort(key=lambda line: line.split('"')[1])
    end = "    {NULL, 0},\n"
    TABLE.write_text(LINE.sub("", text).replace(end, "".join(lines) + end))


if __name__ == "__main__":
    main()
