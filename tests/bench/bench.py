"""Prints the tables of docs/performance.md, and on standard error any figure beyond its bound."""

import argparse
import json
import os
import pathlib
import platform
import re
import shlex
import sys
import tempfile

from measure import Run, best_of, in_turns, output_of, print_header, print_row, run_once, shown

RUNS = 3
LONG_RUN_SECONDS = 4
CRC_FLOORS = {1_000_000: 1.5, 6144: 1.0, 40: 1.0}
MOST_MB = 100
REFERENCE = ("--plugin", "reference")
PBCH = ("--sweep=exhaustive", "--only", "lte.pbch.attach")
FIRST_EDITION = ("--edition", "1")


class Bench:
    def __init__(self, build: pathlib.Path, scratch: pathlib.Path, release_1: str | None) -> None:
        self.build = build
        self.scratch = scratch
        self.program = str(build / "phyproof")
        self.release_1 = release_1
        self.shortfalls: list[str] = []
        self.processor = output_of("env", "LC_ALL=C", "lscpu")
        # Without it, a row that leaves it out would repeat the row above.
        self.has_avx512 = "avx512bw" in self.processor.split()

    def bound(self, what: str, figure: float, least: float = 0, most: float = float("inf")) -> None:
        if not least <= figure <= most:
            wanted = f"below {least:g}" if figure < least else f"above {shown(most)}"
            self.shortfalls.append(f"{what}: {shown(figure)} is {wanted}")

    def times_from(self, program: str, *words: object) -> dict[str, float]:
        """Each line that it prints is a name and its nanoseconds."""
        lines = output_of(self.build / "tests/bench" / program, *words).splitlines()
        return {name: float(ns) for name, ns in (line.rsplit(" ", 1) for line in lines)}

    def run(self, *words: object) -> Run:
        runs = [run_once(self.program, *words)]
        while len(runs) < RUNS and runs[0].seconds < LONG_RUN_SECONDS:
            runs.append(run_once(self.program, *words))
        return best_of(runs)

    def verify(self, *words: object) -> Run:
        return self.run("verify", *REFERENCE, *words, "--json", "-")

    def print_machine(self) -> None:
        model = re.search(r"(?m)^Model name: *(.*)", self.processor)
        vectors = [name for flag, name in (("avx2", "AVX2"), ("avx512bw", "AVX-512"),
                                           ("gfni", "GFNI")) if flag in self.processor.split()]
        compiler = json.loads((self.build / "compile_commands.json").read_text())[0]["command"]
        print(", ".join([model[1] if model else "Unknown processor", platform.machine(), *vectors,
                         f"{len(os.sched_getaffinity(0))} cores; "])
              + output_of(shlex.split(compiler)[0], "--version").splitlines()[0])

    def compare(self, what: str, rate: float, unit: str, baseline: float | None,
                baseline_name: str, least: float = 0) -> None:
        if baseline is None:
            print_row(what, shown(rate, unit), f"{baseline_name} was not found", "")
            return
        print_row(what, shown(rate, unit), f"{shown(baseline, unit)} ({baseline_name})",
                  shown(rate / baseline))
        self.bound(f"{what}, ratio", rate / baseline, least)

    def compare_times(self, what: str, bits: int, ns: float | None, baseline_ns: float | None,
                      baseline_name: str, least: float = 0, baseline_bits: int = 0) -> None:
        """Prints nothing for a path that the processor lacks."""
        if ns:
            baseline = 1e3 * (baseline_bits or bits) / baseline_ns if baseline_ns else None
            self.compare(what, 1e3 * bits / ns, "Mbit/s", baseline, baseline_name, least)

    def print_run(self, what: str, run: Run, most_seconds: float = float("inf")) -> None:
        print_row(what, f"{run.cases:,}" if run.cases else "", shown(run.seconds, "s"),
                  shown(run.cpu_seconds, "s"), shown(run.peak_mb, "MB"))
        self.bound(f"{what}, seconds", run.seconds, most=most_seconds)
        self.bound(f"{what}, MB", run.peak_mb, most=MOST_MB)

    def runs(self) -> None:
        print_header("With `reference`", "Cases", "Time", "CPU time", "Memory")
        self.print_run("The published set", self.verify(), 3)
        self.print_run("The same through `--exec`, with `serve`", self.run(
            "verify", "--exec", shlex.join([self.program, "serve"]), "--json", "-"))
        self.print_run("`--thorough`", self.verify("--thorough"), 180)
        self.print_run("`--sweep` of LTE", self.verify(
            "--sweep", "--advisory", "--only", "lte.*", "--only", "gold.*"), 60)
        self.print_run("`--sweep` of NR", self.verify("--sweep", "--advisory", "--only", "nr.*"),
                       60)

    def exhaustive(self) -> None:
        print_header("With `reference`", "Cases", "Time", "CPU time", "Memory")
        self.print_run("`--sweep=exhaustive`", self.verify("--sweep=exhaustive"))

    def set_of(self, name: str, random_cases: int) -> pathlib.Path:
        output_of(self.program, "generate", *FIRST_EDITION, "--out", self.scratch / name,
                  "--random", random_cases)
        return self.scratch / name

    def growth(self) -> None:
        print_header("Ten times the cases", "Cases", "CPU time", "Memory")
        small, large = self.set_of("small", 1000), self.set_of("large", 13_600)
        for what, few, many in (
                ("Vector files", ("--vectors", small), ("--vectors", large)),
                ("A sweep", (*PBCH, "--shard", "1/10"), PBCH)):
            a, b = in_turns(*((self.program, "verify", *REFERENCE, *words, "--json", "-")
                              for words in (few, many)))
            print_row(what, f"{a.cases:,} to {b.cases:,}: {b.cases / a.cases:.1f} times",
                      f"{shown(a.cpu_seconds)} to {shown(b.cpu_seconds, 's')}: "
                      f"{b.cpu_seconds / a.cpu_seconds:.1f} times",
                      f"{shown(a.peak_mb)} to {shown(b.peak_mb, 'MB')}")
            self.bound(f"{what}, growth of the time", b.cpu_seconds / a.cpu_seconds,
                       most=1.2 * b.cases / a.cases)
            self.bound(f"{what}, growth of the memory", b.peak_mb / a.peak_mb, most=1.5)

    def encoders(self) -> None:
        ns = self.times_from("bench_encoders")
        print_header("Encoding, in data bits", "phyproof", "Baseline", "Ratio")
        for name, what, bits, least in (
                ("encode", "Turbo, K 6144", 6144, 35),
                ("code-block", "LTE code block: CRC, turbo code, rate matching to 1/3", 6144, 15),
                ("ldpc", "LDPC, graph 1, Zc 384, all parity", 8448, 90),
                ("ldpc-without-avx512", "The same without AVX-512", 8448, 90),
                ("ldpc-code-block", "NR code block: CRC, LDPC, rate matching to 1/3 at Qm 6",
                 8448, 25)):
            if self.has_avx512 or name != "ldpc-without-avx512":
                self.compare_times(what, bits, ns[name], ns.get("itpp"), "IT++'s turbo encoder",
                                   least, 6144)

    def decoders(self) -> None:
        print_header("Decoding, in data bits", "phyproof", "Baseline", "Ratio")
        ns = self.times_from("bench_lte_decoders")
        for code, what, bits, baseline, named, least in (
                ("turbo", "Turbo, K 6144, 4 iterations", 6144, "itpp", "IT++, LOGMAX", 190),
                ("tail-biting", "Tail-biting, K 40", 40, "libosmocore", "libosmocore", 8)):
            self.compare_times(what, bits, ns[code], ns.get(baseline), named, least)
            for path, how in ("avx2", "AVX2 only"), ("alone", "One word at a time"):
                if self.has_avx512 or path != "avx2":
                    self.compare_times(f"– {how}", bits, ns.get(f"{code}-{path}"),
                                       ns.get(baseline), named)
        ns = self.times_from("bench_nr_decoders")
        for code, what, bits, baseline, named, least in (
                ("ldpc", "LDPC, graph 1, Zc 384, rate 1/3, 6 iterations", 8448, "itpp", "IT++",
                 250),
                ("polar", "Polar, list of 8, K 164, N 512", 164, "plain", "our plain decoder", 20)):
            best = next(path for path in ("avx512", "avx2", "plain") if f"{code} {path}" in ns)
            baseline_ns = ns.get(f"{code} {baseline}")
            self.compare_times(what, bits, ns[f"{code} {best}"], baseline_ns, named, least)
            if self.has_avx512:
                self.compare_times("– AVX2 only", bits, ns[f"{code} avx2"], baseline_ns, named)

    def curve(self) -> None:
        print_header("A whole turbo curve point", "`reference`", "Baseline", "Ratio")
        has_itpp = (self.build / "lib/phyproof/plugins/itpp.so").exists()
        for size, snr in (6144, -4.2), (1024, -4.0):
            point = "lte.turbo.decode", "F=0", f"K={size}", "--snr", f"{snr}:{snr}:1"
            ours = self.run("curve", *REFERENCE, *point)
            theirs = self.run("curve", "--plugin", "itpp", *point) if has_itpp else None
            self.compare(f"K {size}, at {snr} dB", 1 / ours.cpu_seconds, "points/s",
                         1 / theirs.cpu_seconds if theirs else None, "`itpp`", 25)

    def library(self) -> None:
        ns = self.times_from("bench_library")
        print_header("73,776 bits in 120,000", "libphyproof, a bit a byte", "The model, packed")
        for name in dict.fromkeys(key.split()[0] for key in ns):
            print_row(f"`{name}`", *(shown(ns[f"{name} {way}"] / 1000, "µs")
                                     for way in ("library", "model")))

    def crc(self) -> None:
        ns = self.times_from("bench_crc", *CRC_FLOORS)
        print_header("CRC24A", "phyproof", "Baseline", "Ratio")
        for bits, least in CRC_FLOORS.items():
            theirs = ns.get(f"ipsec-mb {bits}")
            self.compare(f"{bits:,} bits", bits / ns[f"engine {bits}"], "Gbit/s",
                         bits / theirs if theirs else None, "ipsec-mb", least)
        print_header("CRC24A, ns a call", *(f"{bits:,} bits" for bits in CRC_FLOORS))
        for name in dict.fromkeys(key.split()[0] for key in ns):
            if name not in ("engine", "init"):
                print_row(name, *(f"{ns[f'{name} {bits}']:,.1f}" for bits in CRC_FLOORS))
        print(f"\nBuilding an engine for a new polynomial takes {ns['init 0']:,.0f} ns.")

    def beside_release_1(self, what: str, *words: str) -> Run:
        """The two take turns. PROGRAM in a word stands for each one's own path."""
        programs = [(self.program, FIRST_EDITION), *([(self.release_1, ())] * bool(self.release_1))]
        ours, *older = in_turns(*(
            (program, *(word.replace("PROGRAM", shlex.quote(program)) for word in words), *edition)
            for program, edition in programs))
        print_row(what, f"{ours.cases:,}" if ours.cases else "",
                  *(" / ".join(shown(getattr(run, figure)) for run in (ours, *older)) + unit
                    for figure, unit in (("seconds", " s"), ("cpu_seconds", " s"),
                                         ("peak_mb", " MB"))))
        for theirs in older:
            self.bound(f"{what}, CPU time over release 1's", ours.cpu_seconds / theirs.cpu_seconds,
                       most=1)
        self.bound(f"{what}, MB", ours.peak_mb, most=MOST_MB)
        return ours

    def edition_1(self) -> None:
        print_header("`--edition 1`" + " / release 1" * bool(self.release_1), "Cases", "Time",
                     "CPU time", "Memory")
        report = "--json", "-"
        self.beside_release_1("`generate`", "generate", "--out", str(self.scratch / "first"))
        self.beside_release_1("The published set", "verify", *REFERENCE, *report)
        self.beside_release_1("`--sweep`", "verify", *REFERENCE, "--sweep", *report)
        swept = self.beside_release_1("Exhaustive PBCH sweep", "verify", *REFERENCE, *PBCH, *report)
        served = self.beside_release_1("A hundredth of it through `--exec`", "verify", "--exec",
                                       "PROGRAM serve", *PBCH, "--shard", "1/100", *report)
        # On one core a round trip wakes no other, which makes it the harder baseline.
        one_core = ("taskset", "--cpu-list", str(min(os.sched_getaffinity(0))))
        pipe = max(float(output_of(*where, self.build / "tests/bench/bench_pipe"))
                   for where in (one_core, ()) for _ in range(RUNS))
        print_header("PBCH cases", "phyproof", "Baseline", "Ratio")
        self.compare("Through a plugin", swept.rate, "a second", pipe, "pipe round trips", 50)
        self.compare("Through `--exec`", served.rate, "a second", pipe, "pipe round trips", 1)


PARTS = {"runs": Bench.runs, "growth": Bench.growth, "edition-1": Bench.edition_1,
         "encoders": Bench.encoders, "decoders": Bench.decoders, "curve": Bench.curve,
         "library": Bench.library, "crc": Bench.crc, "exhaustive": Bench.exhaustive}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--build", type=pathlib.Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--release-1", metavar="PROGRAM",
                        help="a build of release 1, to take turns with in edition-1")
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"{', '.join(PARTS)}; by default all but the last")
    asked = parser.parse_args()
    for part in set(asked.parts) - set(PARTS):
        parser.error(f"there is no part '{part}'; the parts are {', '.join(PARTS)}")
    with tempfile.TemporaryDirectory(prefix="phyproof-bench-") as scratch:
        bench = Bench(asked.build.resolve(), pathlib.Path(scratch), asked.release_1)
        bench.print_machine()
        for part in asked.parts or list(PARTS)[:-1]:
            PARTS[part](bench)
    for shortfall in bench.shortfalls:
        print(f"Beyond its bound: {shortfall}", file=sys.stderr)


if __name__ == "__main__":
    main()
