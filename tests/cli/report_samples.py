"""Reports for the tests of the renderers: small ones made by hand, and ways to spoil any."""

import copy

OUTCOMES = ("passed", "failed", "crashed", "timed_out", "errored", "missing", "unsupported",
            "not_run")

HOSTILE = ("</title></svg></td>]]><script>document.title='x'</script><img src=x onerror=y>&amp;"
           "\"' | ``` **b** [a](b) www.a.invalid http://a.invalid a@b.invalid \\ # TODO x"
           "\x00\x1b[2J\r\nok 1\nBail out!\n\x85\u202e\uffff é%s%n")

# What the renderers branch on, and so must stay as it is for the rest to be shown.
KEYWORDS = ("schema", "kind", "verdict", "outcome", "field")


def totals(**counts):
    return {outcome: counts.get(outcome, 0) for outcome in OUTCOMES}


def operation(name, passed=1, failed=0, **members):
    return {"name": name, "totals": totals(passed=passed, failed=failed), **members}


def report(verdict, operations, **members):
    counts = {outcome: sum(entry["totals"][outcome] for entry in operations)
              for outcome in OUTCOMES}
    return {"schema": "phyproof/report/1", "verdict": verdict, "totals": counts,
            "implementation": {"name": "acme", "version": "2.1"}, "operations": operations,
            **members}


def failing(**failure):
    """A report of one operation with that failure."""
    failures = [{"id": "a.b/case", "outcome": "failed", **failure}]
    return report("fail", [operation("a.b", failed=1, failures=failures)])


def baseline(*changes):
    return {"file": "known.json", "accepted": 1, "changes": [
        {"kind": kind, "operation": name, "count": 1, "ids": [f"{name}/case"], "text": ""}
        for kind, name in changes]}


def every_member():
    """One report of each kind. Together they hold every member that a renderer reads."""
    crc = {"width": 8, "poly": "0x9b", "init": "0x00", "xorout": "0xff", "reflect_in": True,
           "reflect_out": False}
    failure = {
        "id": "a.b/case", "outcome": "failed", "reason": "why", "repeat": "run it",
        "in": {"data": {"bits": 999, "head": "bd10"}, "ports": 2}, "abridged": True,
        "expected": {"blocks": [{"bits": 16, "hex": "00a2", "null": [[0, 3]]}], "crc": "0x5df0"},
        "got": {"blocks": [{"bits": 16, "hex": "e0b2"}], "crc": "0x5de0"},
        "difference": {"text": "bit 11", "field": "blocks", "block": 0, "bit": 11, "window": {
            "start": 0, "expected": "---0000010100010", "got": "1110000010110010"}},
        "layout": {"expected": [{"count": 2, "bits": 40, "front_fill": 3, "crc": 24,
                                 "back_fill": 1}], "got": [{"count": 30, "bits": 16}]}}
    crash = {"id": "a.b/other", "outcome": "crashed", "reason": "SIGSEGV", "last_words": ["oops"]}
    classes = {name: {"cases": 3, "failed": 1, "untested": 0, "smallest": crash}
               for name in ("scheduled", "false_accepts", "false_refusals", "crashes")}
    chain = {"steps": [{"name": "a.first", "steps": [{"name": "a.inner"}]}, {"name": "a.last"}],
             "step": "a.inner", "case": "a.b/case", "failure": failure}
    party = {"name": "acme", "version": "2.1", "via": "exec", "source": "./acme", "config": "fast"}
    entry = operation(
        "a.b", failed=2, basis="proposal", clause="1.2", verdict="fail", notes=["remark"],
        optional_never_given=["data"], by_size=[[0, 7, 8, 0], [8, 999, 50, 2]],
        coverage=[{"what": "every size", "cases": 3, "complete": False}],
        diagnosis=[{"text": "Wrong.", "fault": "slip", "mend": "Mend.", "scope": "shard 1"},
                   {"text": "Other.", "crc": crc, "equivalent": [crc],
                    "masks": [{"when": "ports=2", "standard": "0xff", "used": "0x00"}]},
                   {"text": "Only odd sizes.", "pattern": "odd"}],
        failures=[failure, crash], chain=chain, **classes,
        minimal={"failure": failure, "calc": "calc it", "vectors": {"operation": "a.b"}})
    verify = report(
        "fail", [entry], implementation=party, suite={"name": "phyproof", "version": "1"},
        source={"kind": "sweep", "level": "standard", "seed": 1, "digest": "0" * 16},
        selection={"only": ["a.*"], "flags": ["edge"], "skip_flags": ["big"], "max_bits": 9,
                   "require_all": True},
        **classes, merged_shards=2, advisory_left_out=3,
        not_offered=["c.d", "c.e"], problems=["exit 3"], notes=["remark"], log=["printed"],
        baseline=baseline(("newly_failing", "a.b")))
    audit = report(
        "fail", [operation("paper", failed=1)], kind="audit", source={"kind": "claims"},
        claims=[{"id": "first", "verdict": "contradicted", "stated": "1", "computed": "2",
                 "explanation": "why", "document": "paper", "clause": "3", "text": "It is 1."}],
        curves=[{"label": "CRC-8", "floor": 2 ** -8, "points": [[1e-4, 1e-12], [0.5, 0.004]]}])
    interop = report(
        "fail", [], kind="interop", implementations=[party, party],
        pairs=[{"sender": 0, "receiver": 1, "operation": "a.attach", "verdict": "shared_fault",
                "text": "both slip", "cases": 4, "not_standard": 2}])
    matrix = report("fail", [], kind="matrix", reports=[verify, report("pass", [operation("a.b")])])
    return copy.deepcopy({"verify": verify, "audit": audit, "interop": interop, "matrix": matrix})


def with_text(value, words):
    """The report with those words behind each of its strings, and in its fields' names."""
    if isinstance(value, list):
        return [with_text(item, words) for item in value]
    if not isinstance(value, dict):
        return value + words if isinstance(value, str) else value
    changed = {key: item if key in KEYWORDS else with_text(item, words)
               for key, item in value.items()}
    if "in" in changed:
        changed["in"][words.replace("\x00", "")] = 1
    return changed


def places(value):
    """Each (container, key) within a JSON value."""
    if isinstance(value, (dict, list)):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])
