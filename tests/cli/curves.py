"""What the tests that draw curves share."""

from conduct import ConductTest

REFERENCE = ("--plugin", "reference")
# A short word for each decoder that has a curve.
CONFIGURATIONS = {name: (name, *fields.split()) for name, fields in {
    "lte.turbo.decode": "K=40 F=0",
    "lte.conv.decode": "K=40",
    "nr.ldpc.decode": "K_prime=40 bg=2 Zc=7",
    "nr.polar.decode": "K=64 E=100 uplink=true",
    "lte.rm32.decode": "E=48 O=6",
    "lte.rm20.decode": "O=5",
    "nr.small.decode": "E=12 A=1 Qm=4",
    "lte.cfi.decode": "",
    "lte.hi.decode": "",
    "lte.codeblock.decode": "E=150 K=64 F=8 rv=0 N_cb=288 L=24 single=true",
    "nr.codeblock.decode": "E=120 K_prime=40 bg=2 Zc=7 N_cb=350 rv=0 Qm=2 L=16 single=true",
    "lte.dlsch.decode": "G=144 A=16 Qm=2 N_L=1 rv=0 N_IR=0",
    "nr.sch.decode": "G=120 A=24 bg=2 Qm=2 N_L=1 rv=0 tbs_lbrm=0",
    "lte.bch.decode": "extended=false",
    "lte.npbch.decode": "",
    "lte.dci.decode": "E=72 A=27 rnti=0x4601 antenna=1",
    "nr.dci.decode": "E=108 A=40 rnti=0x4601",
    "lte.cqi.decode": "E=64 O=20",
    "nr.uci.decode": "E=64 A=16",
    "nr.bch.decode": "L_max=8 cell_id=500"}.items()}


class CurveTest(ConductTest):
    def curve(self, *words, status=0):
        result = self.document("curve", "curve", *words, status=status)
        self.assertEqual(result["verdict"], "fail" if status else "pass")
        return result

    def odd_decoder(self, habit):
        return "--plugin", self.compile("odd_decoder"), "--config", habit
