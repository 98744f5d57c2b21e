"""Times whole commands, and prints Markdown tables."""

import contextlib
import dataclasses
import json
import pathlib
import resource
import subprocess
import tempfile
import threading
import time

WATCH_SECONDS = 0.04
TURNS = 9


@dataclasses.dataclass
class Run:
    seconds: float
    cpu_seconds: float
    peak_mb: float
    cases: int

    @property
    def rate(self) -> float:
        return self.cases / self.seconds


def output_of(*words: object) -> str:
    return subprocess.run([str(word) for word in words], check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def note_peaks(parent: int, peaks_kb: dict[int, int]) -> None:
    """Of every process below `parent`. Any may end while it is looked at."""
    with contextlib.suppress(OSError):
        for listing in pathlib.Path(f"/proc/{parent}/task").glob("*/children"):
            for child in map(int, listing.read_text().split()):
                for line in pathlib.Path(f"/proc/{child}/status").read_text().splitlines():
                    if line.startswith("VmHWM:"):
                        peaks_kb[child] = int(line.split()[1])
                note_peaks(child, peaks_kb)


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_once(*words: object) -> Run:
    """The CPU time and the memory are those of all its processes together."""
    peaks_kb: dict[int, int] = {}
    ended = threading.Event()

    def watch(parent: int) -> None:
        while not ended.wait(WATCH_SECONDS):
            note_peaks(parent, peaks_kb)

    with tempfile.NamedTemporaryFile("r") as largest:
        # GNU time gives the largest process's last peak, which the watcher may miss.
        command = ["time", "-f", "%M", "-o", largest.name, *map(str, words)]
        start, cpu_start = time.perf_counter(), children_cpu_seconds()
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            threading.Thread(target=watch, args=(process.pid,), daemon=True).start()
            said = process.communicate()[0]
        seconds = time.perf_counter() - start
        ended.set()
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command[5:])
        total_kb = sum(sorted(peaks_kb.values())[:-1]) + int(largest.read())
    cases = json.loads(said)["totals"]["passed"] if "--json" in words else 0
    return Run(seconds, children_cpu_seconds() - cpu_start, total_kb * 1024 / 1e6, cases)


def best_of(runs: list[Run]) -> Run:
    """The best times and the worst memory."""
    return Run(min(run.seconds for run in runs), min(run.cpu_seconds for run in runs),
               max(run.peak_mb for run in runs), runs[0].cases)


def in_turns(*commands: tuple[object, ...]) -> list[Run]:
    """Each one's best. A machine's speed drifts, so commands that are compared alternate."""
    turns = [[run_once(*words) for words in commands] for _ in range(TURNS)]
    return [best_of(list(runs)) for runs in zip(*turns)]


def shown(number: float, unit: str = "") -> str:
    return (f"{number:,.0f} {unit}" if number >= 99.95 else f"{number:.3g} {unit}").rstrip()


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print("|---" * len(titles) + "|")
