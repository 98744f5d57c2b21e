"""For random stacks, selections and baselines, every way to run them gives one verdict, and that
is the verdict which a few lines of Python give. PHYPROOF_TRIALS asks for more trials."""

import json
import os
import random

from small_set import NEWER, OPTIONAL, SmallSet, reply_for
from support import NO_DIAGNOSIS

TRIALS = int(os.environ.get("PHYPROOF_TRIALS", 12))
FAILURES = ("wrong", "otherwise wrong", "errs")
QUIRKS = (*FAILURES, "declines", "omits")
GATE = ("--baseline", "b.json")
THOROUGH = ("--vectors", "set", "--thorough", "--max-bits", 48)


class OneVerdict(SmallSet):
    def draw_quirks(self, draw, kinds, most):
        """Of single cases, of a run of them, or of a whole operation."""
        quirks = {}
        for _ in range(draw.randint(0, most)):
            operation = draw.choice(sorted(set(self.operation.values())))
            ids, quirk = self.ids(operation), draw.choice(kinds)
            start = draw.randrange(len(ids))
            for key in draw.choice([ids[start:start + 1]] * 2 + [ids[start:], ids[-4:], ids]):
                if quirk != "omits" or OPTIONAL.get(operation) in self.right[key]:
                    quirks[key] = quirk
        return quirks

    def draw_selection(self, draw):
        options = draw.choice([(), (), ("--only", "nr.tb.sizes", "--only", "lte.tb.check"),
                               ("--only", "lte.segment.sizes/*[0-6]"), ("--flag", "odd"),
                               ("--skip-flag", "odd")])
        if self.source == THOROUGH and "--only" not in options:
            options += ("--only", "lte.segment.sizes", "--only", "lte.tb.check")
        return options

    def ways(self, draw, quirks, offered, options, gate=()):
        """The exit status of each way."""
        run = (*self.stack(quirks, offered), *self.source, *options)
        count = draw.randint(2, 4)
        statuses, totals = {}, {}

        def note(way, *words):
            result = self.phyproof(*words, "--json", "-", status=None)
            statuses[way], totals[way] = result.returncode, json.loads(result.stdout)["totals"]
        note("one run", "verify", *run, *gate)
        run += NO_DIAGNOSIS
        note("jobs", "verify", *run, *gate, "--jobs", 3)
        note("responses", "verify", *self.responses(quirks, offered), *run[2:], *gate)
        note("shards", "report", *draw.sample(self.shards(count, *run, *gate), count))
        self.assertEqual(totals, dict.fromkeys(totals, totals["one run"]))
        if statuses["one run"] == 0:
            self.assertEqual(self.statuses, [0] * count)
        if gate:
            note("gated merge", "report", *self.shards(count, *run), *gate)
        return statuses

    def selected(self, options, offered, edition):
        return {each["id"] for each in self.requested(*self.source, *options, "--edition", edition)
                if each["op"] in offered}

    def plain_status(self, quirks, ran, owed, lacking):
        if all(quirks.get(key) == "declines" for key in ran):
            return 2
        gives = {self.operation[key] for key in ran
                 if quirks.get(key) not in ("omits", "errs", "declines")
                 and OPTIONAL.get(self.operation[key]) in reply_for(
                     quirks.get(key), self.operation[key], self.right[key])["out"]}
        return int(lacking or any(
            quirks.get(key) in FAILURES or (key in owed and key in quirks)
            or (quirks.get(key) == "omits" and self.operation[key] in gives) for key in ran))

    def trials(self, first_seed, trial):
        seen = set()
        for seed in range(first_seed, first_seed + TRIALS):
            draw = random.Random(seed)
            source = THOROUGH if seed % 12 == 11 else ("--vectors", "set")
            if source != self.source:
                self.learn(*source, *(word for name in OPTIONAL for word in ("--only", name)
                                      if source == THOROUGH))
                self.source = source
            offered = [name for name in self.OPERATIONS
                       if name in self.operation.values() and draw.random() < 0.9]
            with self.subTest(seed=seed):
                seen.add(trial(draw, offered or ["lte.tb.check"], draw.choice([None, None, 1, 2])))
        self.assertLessEqual({0, 1}, seen)

    def plain_trial(self, draw, offered, edition):
        quirks = self.draw_quirks(draw, draw.choice([QUIRKS, QUIRKS[3:], QUIRKS[3:]]), 3)
        options = self.draw_selection(draw)
        ran = self.selected(options, offered, edition or 2)
        demanding = draw.random() < 0.4
        owed = self.selected(options, self.OPERATIONS, edition or 1) if demanding else set()
        options += ("--edition", edition) * bool(edition) + ("--require-all",) * demanding
        expected = self.plain_status(quirks, ran, owed, bool(owed - ran))
        statuses = self.ways(draw, quirks, offered, options)
        self.assertEqual(statuses, dict.fromkeys(statuses, expected), (options, quirks))
        return expected

    def test_without_a_baseline(self):
        self.trials(0, self.plain_trial)

    def gated_status(self, before, after, ran, known):
        """None where it turns on optional outputs in more ways than one."""
        changed = [{before.get(key), after.get(key)} for key in ran & known
                   if before.get(key) != after.get(key)]
        if (any(pair != {"omits", "errs"} for pair in changed)
                or any(after.get(key) in FAILURES for key in ran - known)):
            return 1
        if changed or (ran - known and "omits" in after.values()):
            return None
        return 2 if all(after.get(key) == "declines" for key in ran) else 0

    def changes_of(self, draw, before, keys):
        """For a case of each quirk its nearest other one; and an output that is withdrawn."""
        nearest = {None: draw.choice(QUIRKS[:4]), "wrong": "otherwise wrong", "errs": "wrong",
                   "otherwise wrong": "wrong", "declines": None, "omits": "declines"}
        for quirk, other in nearest.items():
            having = [key for key in keys if before.get(key) == quirk]
            if having:
                yield {draw.choice(having): other}
        giving = [key for key in keys if key not in before
                  and OPTIONAL.get(self.operation[key]) in self.right[key]]
        if giving:
            yield dict.fromkeys(giving, "omits")

    def gated_trial(self, draw, offered, edition):
        before = self.draw_quirks(draw, QUIRKS, 4)
        written_at = draw.choice([1, 2])
        whole = [word for name in OPTIONAL for word in ("--only", name)
                 if self.source == THOROUGH]
        (self.folder / "b.json").unlink(missing_ok=True)
        if self.phyproof("verify", *self.stack(before, offered), *self.source, *whole,
                         "--edition", written_at, "--write-baseline", "b.json", *NO_DIAGNOSIS,
                         status=None).returncode == 2:
            return None
        after = {key: quirk for key, quirk in {
            **before, **self.draw_quirks(draw, (*QUIRKS, None), 1)}.items() if quirk}
        options = self.draw_selection(draw)
        known = self.selected(whole, offered, written_at)
        ran = {key for key in self.selected(options, offered, edition or 2)
               if edition or key in known or self.operation[key] == NEWER}
        expected = self.gated_status(before, after, ran, known)
        options += ("--edition", edition) * bool(edition)
        statuses = self.ways(draw, after, offered, options, GATE)
        expected = statuses["one run"] if expected is None else expected
        self.assertEqual(statuses, dict.fromkeys(statuses, expected), (options, before, after))
        if expected == 0:
            for change in self.changes_of(draw, before, sorted(ran & known)):
                run = (*self.stack({**after, **change}, offered), *self.source, *options,
                       *NO_DIAGNOSIS)
                self.phyproof(*(("verify", *run) if draw.random() < 0.7
                                else ("report", *self.shards(2, *run))), *GATE, status=1)
        return expected

    def test_with_a_baseline(self):
        self.trials(1000, self.gated_trial)
