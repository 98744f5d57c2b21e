"""Options that name the wrong implementations in fixtures/."""

import json
import shlex
import sys

from support import PROGRAM, SOURCE


def fixture(name, *words):
    script = SOURCE / "tests" / "cli" / "fixtures" / name
    return "--exec", shlex.join([sys.executable, "-S", str(script), *map(str, words)])


def other_crc(*operations, **settings):
    return fixture("other_crc.py", json.dumps({"operations": operations, **settings}))


def altered_model(*statements):
    return fixture("altered_model.py", PROGRAM, *statements)


def faulty(fault):
    return "--plugin", "faulty", "--config", fault
