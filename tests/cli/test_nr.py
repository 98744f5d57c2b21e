"""NR's senders against other people's answers, and the steps that --trace shows."""

import json
import shlex
import sys

from support import NO_DIAGNOSIS, SOURCE, CommandTest, outside

GRID = "N_prb=1 dmrs_symbols=0b0100 dmrs_re=12 Qm=2 N_L=1"
BCH = "data=0x123456 sfn=150 half_frame=1 k_ssb_msb=1 cell_id=500"
TBS = "nr.tbs.size dmrs=12 overhead=0 rate_den=2048 N_L=1 scaling=0"
IDS = "data=0x00000000 rnti=0x4601 n_id=500"

# Each was confirmed by two or more independent implementations. A string is how the hex begins.
WORKED = [
    (f"{TBS} N_prb=10 N_symb=14 rate_num=240 Qm=2", {"A": 368}),
    (f"{TBS} N_prb=32 N_symb=9 rate_num=868 Qm=4", {"A": 5248}),
    (f"{TBS} N_prb=31 N_symb=5 rate_num=1316 Qm=4", {"A": 3840}),
    ("nr.lbrm.size N_prb=52 Qm=6 N_L=1", {"tbs_lbrm": 57376}),
    ("nr.lbrm.size N_prb=273 Qm=8 N_L=4", {"tbs_lbrm": 1277992}),
    ("nr.ratematch.sizes G=1000 Qm=2 N_L=1 C=3 r=0", {"E": 332}),
    ("nr.ratematch.sizes G=1000 Qm=2 N_L=1 C=3 r=1", {"E": 334}),
    ("nr.ratematch.sizes G=1000 Qm=2 N_L=1 C=3 r=2", {"E": 334}),
    ("nr.buffer.sizes bg=1 Zc=384 C=5 tbs_lbrm=57376 rv=3", {"N_cb": 17212, "k0": 14592}),
    ("nr.ldpc.encode data=0xbd10/13 bg=2 Zc=2", {"codeword": "d10009b0f8794af232a9766b9"}),
    ("nr.ldpc.encode data=0x1234abcd bg=1 Zc=2",
     {"codeword": "234abcd000ac537dc8799fc928e67f6e1"}),
    ("nr.ldpc.ratematch coded=0xd10009b0f8794af232a9766b9 bg=2 Zc=2 F=7 N_cb=60 rv=3 Qm=4 E=32",
     {"codeword": "46d5859a"}),
    ("nr.codeblock.encode data=0x1234 with_crc=1 bg=2 Zc=7 N_cb=350 rv=0 Qm=2 E=64",
     {"codeword": "0c174d8c76187f42"}),
    ("nr.sch.encode data=0x123456 bg=2 G=96 Qm=4 N_L=1 rv=0 tbs_lbrm=0",
     {"codeword": "177d2c3b80a97babb4298075"}),
    ("nr.polar.construct K=18 E=32 uplink=1",
     {"N": 32, "info_mask": "013f3fff", "pc_mask": "00282000"}),
    ("nr.polar.interleave data=0x123456789", {"codeword": "383056789"}),
    ("nr.polar.transform data=0x1234abcd", {"codeword": "c06706fb"}),
    ("nr.polar.encode data=0x12348/18 E=48 uplink=1", {"codeword": "6a95659a6a95659a"}),
    ("nr.polar.ratematch coded=0x6a95659a6a95659a K=18 E=48 uplink=1",
     {"codeword": "592c867f9343"}),
    ("nr.small.encode data=0b1 Qm=4 E=8", {"codeword": "88", "x_mask": "33", "y_mask": "44"}),
    ("nr.small.encode data=0b10 Qm=4 E=16", {"codeword": "8c48", "x_mask": "3333"}),
    ("nr.small.encode data=0b1011 Qm=2 E=32", {"codeword": "9c4312f7"}),
    ("nr.uci.encode data=0x123 E=48", {"codeword": "7441d9e5b513"}),
    ("nr.uci.encode data=0x12345 E=64", {"codeword": "df111279bcd5031e"}),
    ("nr.dci.encode data=0x123 rnti=0x4601 E=108", {"codeword": "83effd299b433e1558794f52731"}),
    (f"nr.bch.encode {BCH} L_max=8 ssb_index=0", {"payload": "e37825b1", "codeword": "f918537e"}),
    (f"nr.bch.encode {BCH} L_max=64 ssb_index=43", {"payload": "a6121586", "codeword": "3f595f0a"}),
    (f"nr.ulsch.sizes {GRID} A=24 rate_num=758 rate_den=2048 O_ack=1 O_csi1=4 O_csi2=0 alpha=1000 "
     "beta_ack=4000 beta_csi1=2000 beta_csi2=2000",
     {"G_sch": 62, "G_ack": 6, "G_reserved": 10, "G_csi1": 10, "G_csi2": 0}),
    (f"nr.ulsch.multiplex {GRID} sch=0b{'0' * 62} ack=0b111111 csi1=0b1010101010 csi2=[] "
     "G_reserved=10", {"codeword": "888880ccc000000000"}),
    (f"nr.pbch.scramble data=0x{'0' * 216} L_max=8 ssb_index=5 cell_id=500",
     {"codeword": "9475d5a4"}),
    (f"nr.pdcch.scramble {IDS}", {"codeword": "a367df1a"}),
    (f"nr.pdsch.scramble {IDS} q=1", {"codeword": "440e0aef"}),
    (f"nr.pucch.scramble {IDS}", {"codeword": "661216f0"}),
    ("nr.pusch.scramble data=0x8800 x_mask=0x3300 y_mask=0x4400 rnti=0x4601 n_id=500",
     {"codeword": "ff12"}),
]

POLAR = ["nr.polar.construct", "nr.polar.transform", "nr.polar.encode", "nr.polar.ratematch"]
DOWNLINK_POLAR = POLAR[:1] + ["nr.polar.interleave"] + POLAR[1:]
LDPC = ["nr.ldpc.encode", "nr.ldpc.ratematch"]
CHAINS = {
    "nr.lbrm.size": ["nr.tbs.size"],
    "nr.codeblock.encode": ["crc.24b.attach", *LDPC],
    "nr.sch.encode": ["nr.tb.sizes", "nr.buffer.sizes", "nr.tb.attach", "nr.ratematch.sizes",
                      *LDPC],
    "nr.polar.encode": POLAR[:2],
    "nr.uci.encode": ["nr.uci.attach", *POLAR],
    "nr.dci.encode": ["nr.dci.attach", *DOWNLINK_POLAR],
    "nr.bch.encode": ["gold.sequence", "crc.24c.attach", *DOWNLINK_POLAR],
    "nr.ulsch.sizes": ["nr.graph.select", "nr.tb.sizes"],
    **{f"nr.{channel}.scramble": ["gold.sequence"]
       for channel in ("pbch", "pdcch", "pdsch", "pucch", "pusch")},
}


class Senders(CommandTest):
    def calc(self, line, *options):
        return json.loads(self.phyproof("calc", *line.split(), *options, "--json", "-").stdout)

    def test_the_reference_gives_every_answer_of_other_implementations(self):
        files = sorted(outside("chain-vectors").glob("*/*nr.*.json"))
        cases = 0
        for path in files:
            self.write(f"{path.parent.name}.{path.name}", path.read_bytes())
            document = json.loads(path.read_text())
            cases += len(document["cases"])
        report = self.document("report", "verify", "--plugin", "reference", "--vectors",
                               self.folder, "--advisory", "--require-all")
        self.assertEqual(report["totals"]["passed"], cases)
        self.assertEqual({entry["name"] for entry in report["operations"]},
                         {line.split()[0] for line, _ in WORKED})

    def test_worked_values(self):
        for line, expected in WORKED:
            with self.subTest(line):
                out = self.calc(line)["out"]
                got = {name: out[name]["hex"][:len(value)] if isinstance(value, str) else out[name]
                       for name, value in expected.items()}
                self.assertEqual(got, expected)

    def test_each_chain_shows_its_steps_and_gives_the_same_answer(self):
        for line, _ in WORKED:
            with self.subTest(line):
                traced = self.calc(line, "--trace")
                self.assertEqual([step["step"] for step in traced["trace"]],
                                 CHAINS.get(line.split()[0], []))
                self.assertEqual(traced["out"], self.calc(line)["out"])


class Rates(CommandTest):
    def calc(self, line):
        return self.document("calc", "calc", *line.split())

    def test_a_rate_gives_the_graph(self):
        answer = self.calc("nr.tb.sizes A=528 R=308/1024")
        self.assertEqual((answer["in"]["bg"], answer["out"]["Zc"]), (2, 72))
        self.assertEqual(answer["derived"], {"bg": "A = 528 and R = 308/1024"})
        self.assertIn("derived\n  bg         2, from A = 528 and R = 308/1024\n",
                      self.phyproof("calc", "nr.tb.sizes", "A=528", "R=308/1024").stdout)
        for line, graph in (("nr.tb.sizes A=528 R=682.5/1024", 2), ("nr.tb.sizes A=528 R=0.67", 2),
                            ("nr.tb.sizes A=528 R=0.670001", 1), ("nr.tb.sizes A=292 R=.9", 2),
                            ("nr.segment.sizes B=308 R=3/4", 2),
                            ("nr.segment.sizes B=309 R=3/4", 1),
                            (f"nr.tb.attach R=3/4 data=0x{'a5' * 37}", 1)):
            with self.subTest(line):
                self.assertEqual(self.calc(line)["in"]["bg"], graph)

    def test_a_rate_stays_exact(self):
        given = self.calc("nr.graph.select A=528 R=682.5/1024")["in"]
        self.assertEqual((given["rate_num"], given["rate_den"]), (1365, 2048))

    def test_a_line_of_a_table_gives_the_rate_and_the_modulation(self):
        grant = "nr.tbs.size N_prb=32 N_symb=9 dmrs=12 overhead=0 N_L=1 scaling=0"
        for line in "mcs=12 mcs_table=1", "mcs=6 mcs_table=qam256", "mcs=17 mcs_table=qam64LowSE":
            with self.subTest(line):
                answer = self.calc(f"{grant} {line}")
                self.assertEqual(answer["out"], {"A": 5248})
                self.assertEqual(list(answer["derived"]), ["Qm", "rate_num", "rate_den"])
        channel = f"nr.sch.encode data=0x{'a5' * 38} G=400 N_L=1 rv=0 tbs_lbrm=0 mcs=27 mcs_table=2"
        self.assertEqual(self.calc(channel)["out"],
                         self.calc(channel.split(" mcs=")[0] + " bg=1 Qm=8")["out"])
        self.assertEqual(list(self.calc(channel + " bg=2")["derived"]), ["Qm"])

    def test_what_cannot_be_derived_is_refused(self):
        sizes = "nr.tb.sizes A=528"
        for line, saying in ((f"{sizes} R=308", "R=308/1024"),
                             (f"{sizes} R=1/0", "between 0 and 1"),
                             (f"{sizes} R=half", "no rate"), (f"{sizes} R=", "no rate"),
                             (f"{sizes} R=0.{'3' * 30}", "9 digits"),
                             (f"{sizes} R=1/3 R=1/2", "twice"), (f"{sizes} R=1/3 bg=1", "give one"),
                             (f"{sizes} R=1/3 mcs=4 mcs_table=1", "give one"),
                             (f"{sizes} mcs=4", "mcs_table"),
                             (f"{sizes} mcs=4 mcs_table=4", "qam256"),
                             (f"{sizes} mcs=28 mcs_table=2", "retransmission"),
                             ("nr.tb.sizes R=1/3", "A is missing"),
                             ("nr.segment.sizes B=3844 R=1/3", "no transport block"),
                             ("nr.ldpc.encode data=0x1234 Zc=2 R=1/3", "nr.graph.select"),
                             ("lte.segment.sizes B=40 R=1/3", "no field 'R'")):
            with self.subTest(line):
                self.refused("calc", *line.split(), saying=saying)


# An operation, a piece of fixtures/other_nr.py, and what a slip makes of it.
SLIPS = [
    ("nr.tbs.size", "if N_info <= 3824", "if N_info < 3824"),
    ("nr.tbs.size", "floor((N_info - 24) / 2 ** n + Fraction(1, 2))",
     "round((N_info - 24) / 2**n)"),
    ("nr.lbrm.size", "if N_prb <= most", "if N_prb < most"),
    ("nr.ratematch.sizes", "% C - 1:", "% C:"),
    ("nr.buffer.sizes", "(0, 13, 25, 43)", "(0, 13, 26, 43)"),
    ("nr.ldpc.encode", "shifts[index] % Zc", "shifts[index] % 256 % Zc"),
    ("nr.ldpc.ratematch", "d[k0:N_cb] + d[:k0]", "d[k0:N_cb & ~1] + d[:k0]"),
    ("nr.codeblock.encode", "dict(LIFTING)[Zc]", "dict(LIFTING)[Zc] - (Zc == 13)"),
    ("nr.sch.encode", "(24 if C > 1 else 0)", "(23 if C > 1 else 0)"),
    ("nr.sch.encode", "= buffer_sizes(bg, Zc, C,", "= buffer_sizes(bg, Zc, min(C, 3),"),
    ("nr.polar.construct", "{*subblock_order(N)[:N - E], *range(low)}", "set(range(low))"),
    ("nr.polar.construct", "reversed(used[n_PC:])", "used[n_PC:]"),
    ("nr.polar.encode", "if n not in checks and u[n]", "if u[n]"),
    ("nr.polar.ratematch", "T * (T + 1) // 2 >= E", "T * (T + 1) // 2 > E"),
    ("nr.small.encode", "for i in (0, 2, 4)", "for i in (0, 1, 2)"),
    ("nr.uci.encode", "data.rjust(C * size", "data.ljust(C * size"),
    ("nr.dci.encode", "ceil(3 * N / 4 - E / 2)", "floor(3 * N / 4 - E / 2)"),
    ("nr.bch.encode", "int(a_bar[25:27], 2)", "int(a_bar[26:28], 2)"),
    ("nr.ulsch.sizes", "ceil(alpha * M_late)) if O_ack", "round(alpha * M_late)) if O_ack"),
    ("nr.ulsch.multiplex", "lambda place: place in reserved", "lambda place: True"),
    ("nr.pdcch.scramble", "% 2 ** 31", "% (2 ** 31 - 1)"),
    ("nr.pusch.scramble", 'sent[-1] if y == "1"', 'data[len(sent) - 1] if y == "1"'),
]


# What diagnosis must make of those slips that the catalogue also has.
CAUSES = {"if N_info < 3824": "nr-tbs-3824-excluded",
          "round((N_info - 24) / 2**n)": "nr-tbs-large-step/tie-to-even",
          "if N_prb < most": "nr-lbrm-widths-excluded",
          "for i in (0, 1, 2)": "nr-small-pairs-exchanged",
          "int(a_bar[26:28], 2)": "nr-bch-phase-of-lowest-bits",
          "% C:": "nr-shares-one-too-few-longer",
          "set(range(low))": "polar-punctured-not-barred",
          "T * (T + 1) // 2 > E": "polar-triangle-never-full",
          "floor(3 * N / 4 - E / 2)": "polar-low-range/rounded-down"}


class SecondImplementation(CommandTest):
    def setUp(self):
        super().setUp()
        self.tables = outside("tables")

    def verify(self, name, *slip, status):
        command = shlex.join([sys.executable, "-B", str(SOURCE / "tests/cli/fixtures/serve_nr.py"),
                              str(self.tables), *slip])
        vectors = self.published(name)
        limit = () if set(slip) & set(CAUSES) else NO_DIAGNOSIS
        return json.loads(self.phyproof("verify", "--exec", command, "--vectors", vectors, *limit,
                                        "--require-all", "--json", "-", status=status).stdout)

    def test_it_passes_every_published_case(self):
        for name in {line.split()[0] for line, _ in WORKED}:
            with self.subTest(name):
                self.verify(name, status=0)

    def test_each_slip_in_it_fails_its_operation(self):
        for name, text, slip in SLIPS:
            with self.subTest(slip):
                report = self.verify(name, text, slip, status=1)
                self.assertGreater(report["totals"]["failed"], 0)
                if slip in CAUSES:
                    self.assertIn(CAUSES[slip], [finding.get("fault") for finding
                                                 in report["operations"][0]["diagnosis"]])
