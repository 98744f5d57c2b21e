"""Prints the tables of docs/performance.md. Usage: bench.py BUILD_FOLDER"""

import dataclasses
import json
import os
import pathlib
import platform
import re
import resource
import shlex
import subprocess
import sys
import tempfile
import time

RUNS = 3
CRC_TARGETS = {1_000_000: 1.5, 6144: 1.0, 40: 1.0}
MEMORY_LIMIT_MB = 100
REFERENCE = ("--plugin", "reference")
PBCH = ("--sweep=exhaustive", "--only", "lte.pbch.attach")


@dataclasses.dataclass
class Run:
    seconds: float
    peak_mb: float
    cases: int

    @property
    def rate(self) -> float:
        return self.cases / self.seconds


def output_of(*words: object) -> str:
    return subprocess.run([str(word) for word in words], check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print("|---" * len(titles) + "|")


def compare(what: str, figure: float, baseline: float, unit: str, baseline_name: str,
            least: float | None = None, most: float = 1.0) -> None:
    """A row whose ratio should be `least` or more, or else `most` or less."""
    def shown(number: float) -> str:
        return f"{number:,.0f} {unit}" if number >= 100 else f"{number:.3g} {unit}"

    ratio = figure / baseline
    met = ratio <= most if least is None else ratio >= least
    print_row(what, shown(figure), f"{shown(baseline)} ({baseline_name})", f"{ratio:.2f}",
              f"≤ {most:.3g}" if least is None else f"≥ {least:g}", "yes" if met else "NO")


def folder_bytes(folder: pathlib.Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


class Bench:
    def __init__(self, build: pathlib.Path, scratch: pathlib.Path) -> None:
        self.build = build
        self.scratch = scratch
        self.program = str(build / "phyproof")
        lines = output_of(build / "tests/bench/bench_crc", *CRC_TARGETS).splitlines()
        self.crc_ns = {(name, int(bits)): float(ns) for name, bits, ns in map(str.split, lines)}
        lines = output_of(build / "tests/bench/bench_encoders").splitlines()
        self.encoder_ns = {name: float(ns) for name, ns in map(str.split, lines)}

    def run_once(self, *words: object) -> Run:
        # GNU time, since a child of this process would start with this process's peak.
        peak = self.scratch / "peak"
        start = time.perf_counter()
        said = output_of("time", "-f", "%M", "-o", peak, self.program, *words)
        seconds = time.perf_counter() - start
        cases = json.loads(said)["totals"]["passed"] if "--json" in words else 0
        return Run(seconds, int(peak.read_text()) * 1024 / 1e6, cases)

    def run(self, *words: object) -> Run:
        """The best time and the worst memory."""
        runs = [self.run_once(*words) for _ in range(RUNS)]
        return Run(min(run.seconds for run in runs), max(run.peak_mb for run in runs),
                   runs[0].cases)

    def verify(self, *words: object) -> Run:
        return self.run("verify", *words, "--json", "-")

    def print_machine(self) -> None:
        model = re.search(r"(?m)^Model name: *(.*)", output_of("env", "LC_ALL=C", "lscpu"))
        compiler = json.loads((self.build / "compile_commands.json").read_text())[0]["command"]
        print(f"{model[1] if model else 'Unknown processor'}, {platform.machine()}, "
              f"{len(os.sched_getaffinity(0))} cores; "
              f"{output_of(shlex.split(compiler)[0], '--version').splitlines()[0]}")

    def compare_crc(self) -> None:
        for bits, target in CRC_TARGETS.items():
            what = f"CRC24A of {bits:,} bits"
            rate = bits / self.crc_ns["engine", bits]
            if ("ipsec-mb", bits) in self.crc_ns:
                compare(what, rate, bits / self.crc_ns["ipsec-mb", bits], "Gbit/s", "ipsec-mb",
                        least=target if ("vpclmul-256", bits) in self.crc_ns else 1)
            else:
                print_row(what, f"{rate:.3g} Gbit/s", "ipsec-mb was not found", "", "", "")

    def compare_with_itpp_encoder(self, what: str, mbit_per_s: float, least: float) -> None:
        if "itpp" in self.encoder_ns:
            compare(what, mbit_per_s, 6144e3 / self.encoder_ns["itpp"], "Mbit/s",
                    "IT++'s turbo encoder", least=least)
        else:
            print_row(what, f"{mbit_per_s:,.0f} Mbit/s", "IT++ was not found", "", "", "")

    def compare_lte(self) -> None:
        self.compare_with_itpp_encoder("Turbo encoding, K = 6144",
                                       6144e3 / self.encoder_ns["encode"], 35)
        self.compare_with_itpp_encoder("LTE code block: CRC, turbo code, rate matching to 1/3",
                                       6144e3 / self.encoder_ns["code-block"], 15)
        sweep = self.verify(*REFERENCE, "--sweep", "--advisory", "--only", "lte.*",
                            "--only", "gold.*")
        compare(f"Sweep of LTE, {sweep.cases:,} cases", sweep.seconds, 60, "s", "limit")
        compare("Peak memory, that sweep", sweep.peak_mb, MEMORY_LIMIT_MB, "MB", "limit")

    def compare_lte_decoders(self) -> None:
        lines = output_of(self.build / "tests/bench/bench_lte_decoders").splitlines()
        ns = {name: float(each) for name, each in map(str.split, lines)}
        for code, what, bits, baseline, baseline_name, target in (
                ("turbo", "Turbo decoding, K = 6144, 4 iterations", 6144, "itpp", "IT++, LOGMAX",
                 190),
                ("tail-biting", "Tail-biting decoding, K = 40", 40, "libosmocore", "libosmocore",
                 8)):
            for path, how, least in (("", "", target), ("-avx2", ", AVX2 only", 1),
                                     ("-alone", ", one word at a time", 1)):
                if code + path not in ns:
                    continue
                rate = bits * 1e3 / ns[code + path]
                if baseline in ns:
                    compare(what + how, rate, bits * 1e3 / ns[baseline], "Mbit/s",
                            baseline_name, least=least)
                else:
                    print_row(what + how, f"{rate:,.0f} Mbit/s", f"{baseline} was not found",
                              "", "", "")

    def compare_library(self) -> None:
        lines = output_of(self.build / "tests/bench/bench_library").splitlines()
        ns = {(name, way): float(taken) for name, way, taken in map(str.split, lines)}
        for name in [name for name, way in ns if way == "library"]:
            print_row(f"libphyproof, {name}, 73,776 bits in 120,000, one a byte",
                      f"{ns[name, 'library'] / 1000:,.0f} µs",
                      f"{ns[name, 'model'] / 1000:,.0f} µs (the model, on packed bits)",
                      f"{ns[name, 'library'] / ns[name, 'model']:.2f}", "", "")

    def compare_nr_decoders(self) -> None:
        lines = output_of(self.build / "tests/bench/bench_nr_decoders").splitlines()
        ns = {(code, name): float(taken) for code, name, taken in map(str.split, lines)}
        for code, what, bits, baseline, named, target in (
                ("ldpc", "LDPC decoding, graph 1, Zc 384, rate 1/3, 6 iterations", 8448, "itpp",
                 "IT++", 250),
                ("polar", "Polar decoding, list of 8, K 164, N 512", 164, "plain",
                 "our plain decoder", 20)):
            paths = [path for path in ("avx512", "avx2") if (code, path) in ns] or ["plain"]
            for path in paths:
                rate = 1000 * bits / ns[code, path]
                if (code, baseline) in ns:
                    compare(f"{what}, {path}", rate, 1000 * bits / ns[code, baseline], "Mbit/s",
                            named, least=target if path == paths[0] else 1)
                else:
                    print_row(f"{what}, {path}", f"{rate:.3g} Mbit/s", f"{named} was not found",
                              "", "", "")

    def time_curve_point(self, plugin: str, *point: str) -> float:
        """The CPU time of the program and its worker: words, noise and both decoders."""
        def spent() -> float:
            usage = resource.getrusage(resource.RUSAGE_CHILDREN)
            return usage.ru_utime + usage.ru_stime

        start = spent()
        output_of(self.program, "curve", "--plugin", plugin, "lte.turbo.decode", "F=0", *point)
        return spent() - start

    def compare_curves(self) -> None:
        for size, snr in (6144, -4.2), (1024, -4.0):
            what = f"A whole turbo curve point, K = {size}, at {snr} dB"
            point = f"K={size}", "--snr", f"{snr}:{snr}:1"
            rate = 1 / min(self.time_curve_point("reference", *point) for _ in range(RUNS))
            if (self.build / "lib/phyproof/plugins/itpp.so").exists():
                compare(what, rate, 1 / self.time_curve_point("itpp", *point), "points/s",
                        "the same with `itpp`", least=25)
            else:
                print_row(what, f"{rate:.3g} points/s", "IT++ was not found", "", "", "")

    def compare_nr(self) -> None:
        for name, what, least in (
                ("ldpc", "LDPC encoding, graph 1, Zc 384", 90),
                ("ldpc-without-avx512", "The same without AVX-512", 90),
                ("ldpc-code-block", "NR code block: CRC, LDPC, rate matching to 1/3 at Qm 6", 25)):
            self.compare_with_itpp_encoder(what, 8448e3 / self.encoder_ns[name], least)
        sweep = self.verify(*REFERENCE, "--sweep", "--advisory", "--only", "nr.*")
        compare(f"Sweep of NR, {sweep.cases:,} cases", sweep.seconds, 60, "s", "limit")
        compare("Peak memory, that sweep", sweep.peak_mb, MEMORY_LIMIT_MB, "MB", "limit")

    def compare_sweeps(self) -> None:
        # On one core a round trip wakes no other, which makes it the harder baseline.
        one_core = ("taskset", "--cpu-list", str(min(os.sched_getaffinity(0))))
        pipe = max(float(output_of(*where, self.build / "tests/bench/bench_pipe"))
                   for where in (one_core, ()) for _ in range(RUNS))
        pbch = self.verify(*REFERENCE, *PBCH)
        compare(f"Exhaustive PBCH sweep, {pbch.cases:,} cases", pbch.rate, pipe, "cases/s",
                "pipe round trip", least=50)
        served = self.verify("--exec", shlex.join([self.program, "serve"]), *PBCH,
                             "--shard", "1/100")
        compare(f"`--exec` with `serve`, {served.cases:,} PBCH cases", served.rate, pipe,
                "cases/s", "pipe round trip", least=1)
        sweep = self.verify(*REFERENCE, "--sweep")
        compare(f"Sweep of all operations, {sweep.cases:,} cases", sweep.seconds, 10, "s", "limit")
        for what, run in ("sweep", sweep), ("exhaustive PBCH sweep", pbch):
            compare(f"Peak memory, {what}", run.peak_mb, MEMORY_LIMIT_MB, "MB", "limit")

    def generate_tenfold(self, published_bytes: int) -> pathlib.Path:
        """A trial tells how many bytes a random case of each operation adds."""
        trial, tenfold, count = self.scratch / "trial", self.scratch / "tenfold", 200
        self.run_once("generate", "--out", trial, "--random", count)
        count = count * 9 * published_bytes // (folder_bytes(trial) - published_bytes) + 1
        self.run_once("generate", "--out", tenfold, "--random", count)
        return tenfold

    def compare_vector_sets(self) -> None:
        generated = self.run("generate", "--out", self.scratch / "published")
        compare("Generate the published set", generated.seconds, 1, "s", "limit")
        small = self.verify(*REFERENCE)
        compare(f"Verify it, {small.cases:,} cases", small.seconds, 1, "s", "limit")
        compare("Peak memory, published set", small.peak_mb, MEMORY_LIMIT_MB, "MB", "limit")

        published_bytes = folder_bytes(self.scratch / "published")
        tenfold = self.generate_tenfold(published_bytes)
        growth = folder_bytes(tenfold) / published_bytes
        large = self.verify(*REFERENCE, "--vectors", tenfold)
        compare(f"Verify a set of {growth:.1f} times the bytes, {large.cases:,} cases",
                large.seconds, small.seconds, "s", "published set", most=growth)
        compare("Peak memory, that set", large.peak_mb, MEMORY_LIMIT_MB, "MB", "limit")

    def print_paths(self) -> None:
        print_header("CRC24A, ns a call", *(f"{bits:,} bits" for bits in CRC_TARGETS))
        for name in dict.fromkeys(name for name, bits in self.crc_ns if bits and name != "engine"):
            print_row(name, *(f"{self.crc_ns[name, bits]:,.1f}" for bits in CRC_TARGETS))
        print(f"\nBuilding an engine for a new polynomial takes {self.crc_ns['init', 0]:,.0f} ns.")


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="phyproof-bench-") as scratch:
        bench = Bench(pathlib.Path(sys.argv[1]).resolve(), pathlib.Path(scratch))
        bench.print_machine()
        print_header("What", "phyproof", "Baseline", "Ratio", "Target", "Met")
        bench.compare_crc()
        bench.compare_lte()
        bench.compare_lte_decoders()
        bench.compare_nr_decoders()
        bench.compare_curves()
        bench.compare_nr()
        bench.compare_library()
        bench.compare_sweeps()
        bench.compare_vector_sets()
        bench.print_paths()


if __name__ == "__main__":
    main()
