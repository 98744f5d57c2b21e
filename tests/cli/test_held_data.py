"""Values as tools print and save them. Wherever a tool is at hand, it writes the sample itself."""

import gzip
import io
import subprocess

import numpy
import scipy.io

from faces import toolchains
from support import CommandTest, outside, validator

D = bytes.fromhex("c0ffee1234567890")  # CRC24A 62DB22
BITS = [1, 0, 1, 1, 0, 1, 0, 0]  # CRC24A 693E25
SOFT = [24, -24, 0, 127, -128, 5]
LOG = bytes(range(0x20, 0x34))  # CRC24A DC1AD8
ROW = "20 21 22 23 24 25 26 27 28 29 2a 2b 2c 2d 2e 2f"
MIF = """-- made for a test
WIDTH=8; DEPTH=8;
ADDRESS_RADIX=UNS; DATA_RADIX=HEX; % the words %
CONTENT BEGIN
  0 : C0; 1 : FF EE;
  [4..7] : 00; 3 : 12;
  4 : 34 56 78 90;
END;
"""
CLAIMS = {"schema": "phyproof/claims/1", "document": "Lab notes"}


class HeldTest(CommandTest):
    def read(self, typed):
        given = self.document("calc", "calc", "crc.24a.compute", f"data={typed}")["in"]["data"]
        return given["hex"], given["bits"]

    def read_soft(self, typed):
        given = self.document("calc", "calc", "nr.small.decode", f"soft={typed}", "A=1", "Qm=1")
        return list(numpy.frombuffer(bytes.fromhex(given["in"]["soft"]["hex"]), numpy.int8))

    def ways(self, typed):
        yield typed
        yield f"@{self.write('value.txt', typed.replace(chr(10), chr(13) + chr(10)) + chr(10))}"

    def expect(self, meant, forms, read=None):
        for typed in forms:
            for value in self.ways(typed):
                with self.subTest(typed=typed, value=value):
                    self.assertEqual((read or self.read)(value), meant)

    def refuse(self, typed, *saying):
        with self.subTest(typed=typed):
            self.refused("calc", "crc.24a.compute", f"data={typed}", saying=saying)


class Printed(HeldTest):
    def test_numpy_prints_bits_in_many_ways(self):
        forms = []
        for kind in numpy.int8, numpy.uint8, numpy.uint32, numpy.float32, float, bool:
            bits = numpy.array(BITS, kind)
            forms += [repr(bits), str(bits), repr(bits.reshape(1, 8)), str(bits.reshape(8, 1))]
        self.expect(("b4", 8), forms)

    def test_other_languages_print_bits(self):
        self.expect(("b4", 8), [
            "x =\n\n  Columns 1 through 5\n\n  1  0  1  1  0\n\n  Columns 6 through 8\n\n  1  0  0",
            "Columns 1 through 5:\n1 0 1 1 0\nColumns 6 and 7:\n1 0\nColumn 8:\n0",
            ">> x\n\nx =\n\n  8\u00d71 int8 column vector\n\n" + "\n".join(map(str, BITS)),
            "ans =\n\n  1x8 logical array\n\n   1   0   1   1   0   1   0   0",
            "sep=,\n" + ",".join(f'"{bit}"' for bit in BITS), f"```\n{BITS}\n```",
            "\n".join(f"{bit}E+00" for bit in BITS),
            "int8([1 0 1 1 0 1 0 0])", "x = [1 0 1 ...\n 1 0 1 0 0];",
            f"Out[3]: tensor({[float(bit) for bit in BITS]}, device='cuda:0')",
            f"<tf.Tensor: shape=(1, 8), dtype=float32, numpy=array([{BITS}], dtype=float32)>",
            f"tf.Tensor({BITS}, shape=(8,), dtype=int32)", f">>> x\n{BITS}",
            "[" + ", ".join(f"np.int8({bit})" for bit in BITS) + "]",
            "'{1, 0, 1, 1, 0, 1, 0, 0}", "'{1'b1, 1'b0, 1'b1, 1'b1, 1'b0, 1'b1, 1'b0, 1'b0}",
            "('1','0','1','1','0','1','0','0')", 'B"1011_0100"', "@0\n1 0 1 1\n@4\n0 1 0 0"])

    def test_bytes_of_memories_and_languages(self):
        self.expect((D.hex(), 64), [
            "@0\nc0 ff ee 12\n@4 // more\n34 56 78 90",
            "// a heading\n@10\nc0ffee12\n@11\n34567890",
            MIF, "WIDTH=32;DEPTH=2;DATA_RADIX=DEC;CONTENT BEGIN 1:878082192; 0:-1056969198; END;",
            "; bytes\nmemory_initialization_radix=16;\nmemory_initialization_vector=\n"
            "c0, ff, ee, 12,\n34, 56, 78, 90;", ":08000000C0FFEE1234567890A7\n:00000001FF",
            'X"C0FFEE1234567890"', 'constant D : std_logic_vector(63 downto 0) := x"C0FF_EE12" & '
            'x"34567890"; -- data', "(" + ", ".join(f'x"{byte:02x}"' for byte in D) + ")",
            f"unsigned char d[] = {{\n {', '.join(map(hex, D))}\n}};\nunsigned int d_len = 8;",
            "c0-ff-ee-12-34-56-78-90", repr(D), repr(bytearray(D)), "{32'hc0ffee12, 32'h34567890}",
            "'{" + ", ".join(f"'h{byte:x}" for byte in D) + "}", "payload: " + D.hex(" "),
            repr(numpy.frombuffer(D, numpy.uint8)), "$1 = {" + ", ".join(map(hex, D)) + "}"])

    def test_dumps(self):
        self.expect((LOG.hex(), 160), [
            f"0000: {ROW}\n0010: 30 31 32 33",
            f"\033[32m[ 1.5] [PHY]\033[0m 0000: {ROW}\n[ 1.6] [PHY] 0010: 30 31 32 33",
            f"12:01:02.5 [PHY] [D] PDSCH: rnti=0x4601, tbs=20\n  0000: {ROW}\n  0010: 30 31 32 33",
            f"0000   {ROW}    !\"#$%&'()*+,-./\n0010   30 31 32 33                          0123",
            f"00000000  {ROW}  | !\"#$%&'()*+,-./|\n00000010  30 31 32 33    |0123|\n00000014",
            "00000000: 2021 2223 2425 2627 2829 2a2b 2c2d 2e2f   !\"#$%&'()*+,-./\n"
            "00000010: 3031 3233                                0123",
            "0x7ffe10 <tb>:\t" + "\t".join(map(hex, LOG[:16])) + "\n0x7ffe20 <tb+16>:\t0x30\t0x31"
            "\t0x32\t0x33"])

    def test_od_dumps_with_repeated_lines_and_in_words(self):
        content = b"a b|" + bytes(60) + LOG + b"3"
        path = self.write("bytes", content)
        for options, reading in ("-Ax -tx1z", ""), ("-v -tx1", ""), ("-Ad -v -tx2", "little:"), \
                ("-Ax -tx4", "little:"):
            dump = self.write("dump",
                              self.tool("od", "--endian=little", *options.split(), path).stdout)
            self.assertEqual(self.read(f"{reading}@{dump}"), (content.hex(), 8 * len(content)),
                             options)
        self.refuse(f"@{dump}", "little:", "big:")

    def test_each_reading_settles_a_doubt(self):
        for typed, both, reading, meant in [
                ('"123456789"', ["text:123456789", "0x123456789"], None, None),
                ("18 52 17", ["decimal:", "hex:"], "decimal:", "123411"),
                ("18\n52\n17", ["decimal:", "hex:"], "hex:", "185217"),
                ("0x12eeffc0, 0x5957d434", ["little:", "c0 ff ee 12", "big:"], "little:",
                 "c0ffee1234d45759"),
                ("00000000: 04030201 0605  ......", ["little:", "big:"], "little:", "010203040506"),
                ("00000000: 34333231  1234", ["little:", "big:"], "little:", "31323334"),
                ("0x253b1447, 0x70", ["little:", "big:"], "little:", "47143b2570"),
                ("uint16_t x[] = {0x12, 0x3456};", ["little:", "big:"], "big:", "00123456"),
                ("[1 1 0 1; 0 1 0 0]", ["rows:", "columns:"], "rows:", "d4"),
                ("[[1 1 0 0]\n [0 1 1 0]]", ["rows:", "columns:"], "columns:", "b4"),
                ("@0 10110100", ["bits:", "hex:"], "bits:", "b4"),
                ("array([192, 255])", ["decimal:"], "decimal:", "c0ff")]:
            path = self.write("value", typed)
            self.refuse(f"@{path}", *both)
            if reading:
                self.assertEqual(self.read(f"{reading}@{path}"), (meant, 4 * len(meant)), typed)
        self.assertEqual(self.read("text:123456789"), (b"123456789".hex(), 72))
        self.assertEqual(self.read("first13:lsb:0xbd08"), ("bd10", 13))

    def test_inline_digits_stay_hex_but_the_doubt_is_shown(self):
        shown = self.phyproof("calc", "crc.24a.compute", "data=18 52 17")
        self.assertIn("0x185217", shown.stdout)
        self.assertIn("could be decimal or hex", shown.stderr)

    def test_what_lacks_a_part_is_refused(self):
        self.refuse(repr(numpy.zeros(2000)), "cut short")
        self.refuse("[1 0 1 ...\n 0 1 1]", "cut short")
        self.refuse("array([1, 0, 1", "cut short")
        self.refuse("1x8 logical array\n1 0 1", "says 8")
        self.refuse("Columns 1 through 2\n1 0\nColumns 5 through 6\n1 1", "missing")
        self.refuse("Columns 1 through 2\n1 0\n1 1\nColumn 3\n1\n0", "matrix")
        self.refuse(f"0000: {ROW}\n0020: 30", "offset 0020")
        self.refuse("0010: 30 31 32 33", "start missing")
        self.refuse("@0 c0 ff @4 ee", "@2 is due")
        self.refuse(MIF.replace("DEPTH=8", "DEPTH=16"), "DEPTH is 16")
        self.refuse(MIF.replace("3 : 12;", ""), "address 0x3")
        self.refuse(":08000000C0FFEE1234567890A8\n:00000001FF", "damaged")
        for changed in "array([1, 0, 1])[::-1]", "fliplr([1 0 1])", "1 - array([1, 0])":
            self.refuse(changed)

    def test_a_word_may_be_spelt_like_data(self):
        for crc in "'62DB22'", "0x62,0xdb,0x22", "62 DB 22", "62-db-22", 'X"62DB22"', \
                repr(numpy.unpackbits(numpy.array([0x62, 0xdb, 0x22], numpy.uint8))):
            found = self.document("identify", "identify", f"data={D.hex()}", f"crc={crc}")
            self.assertEqual(found["matches"][0]["operation"], "crc.24a.compute", crc)

    def test_soft_values(self):
        forms = [show(numpy.array(SOFT, kind)) for kind in (numpy.int8, float)
                 for show in (repr, str)]
        self.expect(SOFT, forms + [
            "Columns 1 through 4\n 24 -24 0 127\nColumns 5 through 6\n -128 5",
            "x =\n\n   1.0e+02 *\n\n  0.2400  -0.2400  0  1.2700  -1.2800  0.0500",
            "0000: 18 e8 00 7f 80 05", "@0 18 e8 00 7f 80 05", 'X"18E8007F8005"',
            "'{8'sd24, -8'sd24, 8'sd0, 8'sd127, -8'sd128, 8'sd5}", "24 \u221224 0 127 -128 5",
            "WIDTH=9;DATA_RADIX=DEC;CONTENT BEGIN 0 : 24 -24 0 127 -128 5; END;"], self.read_soft)
        for typed in "hex:18 e8 00 7f 80 05", "little:0x7f00e818, 0x0580", \
                "rows:24 -24 0\n127 -128 5":
            self.assertEqual(self.read_soft(typed), SOFT)
        self.assertEqual(self.read_soft("llr:[6.1 -0.3 1e3 -inf]"), [24, -1, 127, -127])
        self.assertEqual(self.read_soft("scale-2:6.1,-0.3"), [-12, 1])
        for typed, saying in ("[6.1 -0.3]", ["llr:", "scale1:"]), ("llr:nan", "NaN"), \
                ("0,24\n1,-24", ["rows:"]):
            self.refused("calc", "nr.small.decode", f"soft={typed}", "A=1", "Qm=1", saying=saying)


class Saved(HeldTest):
    def test_npy_of_every_type_and_version(self):
        for kind in "?", "i1", "u1", ">i2", "<u4", "i8", "f2", ">f4", "f8":
            for version, shape in ((1, 0), 8), ((2, 0), (1, 8)), ((3, 0), (8, 1, 1)):
                with open(self.folder / "x.npy", "wb") as file:
                    numpy.lib.format.write_array(file, numpy.array(BITS, kind).reshape(shape),
                                                 version)
                self.assertEqual(self.read("@x.npy"), ("b4", 8), (kind, version))
        for kind in "i1", ">i2", "i8", "f2", "f4":
            numpy.save(self.folder / "x.npy", numpy.array(SOFT, kind))
            self.assertEqual(self.read_soft("@x.npy"), SOFT, kind)

    def test_packed_bytes_words_and_matrices(self):
        numpy.savez(self.folder / "x.npz", packed=numpy.frombuffer(D, "u1"), n=528,
                    words=numpy.frombuffer(D, "<u4"), wave=numpy.array([1j]),
                    grid=numpy.asfortranarray(numpy.reshape(BITS, (2, 4))))
        self.assertEqual(self.read("@x.npz:packed"), (D.hex(), 64))
        self.assertEqual(self.read("little:@x.npz:words"), (D.hex(), 64))
        self.assertEqual(self.read("rows:@x.npz:grid"), ("b4", 8))
        self.assertEqual(self.document("calc", "calc", "nr.tb.sizes", "A=@x.npz:n",
                                       "bg=2")["in"]["A"], 528)
        self.refuse("@x.npz", "packed, n, words")
        self.refuse("@x.npz:other", "no variable 'other'")
        self.refuse("@x.npz:words", "little:", "big:")
        self.refuse("@x.npz:wave", "dtype")
        numpy.savez_compressed(self.folder / "one.npz", BITS)
        self.assertEqual(self.read("@one.npz"), ("b4", 8))

    def test_damaged_arrays_are_refused(self):
        for save in numpy.save, numpy.savez, numpy.savez_compressed:
            saved = io.BytesIO()
            save(saved, BITS)
            self.assertEqual(self.read(f"@{self.write('x.gz', gzip.compress(saved.getvalue()))}"),
                             ("b4", 8))
            for size in 9, 40, len(saved.getvalue()) - 1:
                self.refuse(f"@{self.write('x', saved.getvalue()[:size])}", "cut short")

    def test_raw_bytes_when_said_so(self):
        self.write("d.bin", D)
        self.refuse("@d.bin", "raw:")
        self.refuse("@d.bin:raw", "raw:@d.bin")
        self.assertEqual(self.read("raw:@d.bin"), (D.hex(), 64))
        for content in b"\x1f\x8b\r\0", b"\xff\xfe1\0":  # like gzip, and like UTF-16
            self.assertEqual(self.read(f"raw:@{self.write('d.bin', content)}"), (content.hex(), 32))
        for kind in "uint8", "int32", "float32":
            numpy.array(BITS, numpy.dtype(kind).newbyteorder("<")).tofile(self.folder / "d.bin")
            self.assertEqual(self.read(f"{kind}:@d.bin"), ("b4", 8))
        numpy.array(SOFT, "i1").tofile(self.folder / "d.bin")
        self.assertEqual(self.read_soft("raw:@d.bin"), SOFT)
        numpy.save(self.folder / "x.npy", BITS)
        self.refuse("raw:@x.npy", "header")

    def test_sionna_files(self):
        folder = outside("lab-files")
        shown = self.phyproof("calc", "crc.24a.compute", f"data=@{folder}/crc_u_CRC24A.npy")
        self.assertIn("0x2c257e", shown.stdout)
        found = self.document("identify", "identify", f"data=@{folder}/crc_u_CRC24A.npy",
                              f"crc=@{folder}/crc_x_ref_np_CRC24A.npy")
        self.assertEqual(found["matches"][0]["operation"], "crc.24a.compute")


class Matlab(HeldTest):
    def setUp(self):
        super().setUp()
        scipy.io.savemat(self.folder / "one.mat", {"x": BITS})
        if "without libmatio" in self.phyproof("calc", "crc.8.compute", "data=@one.mat",
                                               status=None).stderr:
            self.skipTest("phyproof was built without libmatio")

    def test_variables_fields_and_cells(self):
        self.assertEqual(self.read("@one.mat"), ("b4", 8))
        scipy.io.savemat(self.folder / "old.mat", {"x": numpy.array(BITS, float)}, format="4")
        self.assertEqual(self.read("@old.mat:x"), ("b4", 8))
        blocks = self.document("calc", "calc", "structure.a.attach", f"data={D.hex()}",
                               "C=2")["out"]["blocks"]
        rows = [numpy.unpackbits(numpy.frombuffer(bytes.fromhex(block["hex"]),
                                                  "u1"))[:block["bits"]]
                for block in blocks]
        cells = numpy.empty(2, object)
        cells[:] = rows
        scipy.io.savemat(self.folder / "x.mat", {
            "flags": numpy.array(BITS, bool), "soft": numpy.array(SOFT, "i1"), "cells": cells,
            "tb": {"data": numpy.frombuffer(D, "u1")}, "grid": numpy.reshape(BITS, (4, 2)).T,
            "wave": [1j]}, do_compression=True)
        self.assertEqual(self.read("@x.mat:flags"), ("b4", 8))
        self.assertEqual(self.read("@x.mat:tb.data"), (D.hex(), 64))
        self.assertEqual(self.read("columns:@x.mat:grid"), ("b4", 8))
        self.assertEqual(self.read_soft("@x.mat:soft"), SOFT)
        self.assertEqual(self.document("calc", "calc", "structure.a.check",
                                       "blocks=@x.mat:cells")["in"]["blocks"], blocks)
        for name, saying in ("", "flags, soft"), (":tb", "NAME.FIELD"), (":wave", "real"), \
                (":cells", "cell array"), (":grid", "columns:"), (":tb.x", "no field"):
            self.refuse(f"@x.mat{name}", saying)

    def test_a_file_that_is_cut_short_is_never_read(self):
        for options in {}, {"format": "4"}, {"do_compression": True}:
            scipy.io.savemat(self.folder / "whole.mat", {"x": numpy.array(BITS, float)}, **options)
            whole = (self.folder / "whole.mat").read_bytes()
            for lost in 1, 8, 30, 60:
                self.refuse(f"@{self.write('cut.mat', whole[:-lost])}")

    def test_a_file_that_matlab_wrote(self):
        path = next(outside("lab-files").glob("polarratematch_*.mat"))
        self.write("claims.json", {**CLAIMS, "claims": [{
            "id": "a", "operation": "nr.polar.ratematch", "out": {"codeword": f"@{path}:outd"},
            "in": {"coded": f"@{path}:in", "K": 20, "E": 220, "uplink": True}}]})
        self.phyproof("audit", "claims.json")

    @toolchains
    def test_what_octave_prints_and_saves(self):
        saves = "".join(f"save {option} {name}{option} {name}; " for name in "bfs"
                        for option in ("-text", "-ascii", "-v6", "-v7"))
        script = f"b = int8({BITS * 5}); f = double(b); s = {SOFT * 9}; {saves}" + "".join(
            f"h = fopen('{name}-shown', 'w'); fputs(h, evalc('{name}')); fclose(h); "
            for name in "bfs")
        subprocess.run(["octave", "-q", "--eval", script], cwd=self.folder, check=True,
                       capture_output=True)
        for way in "-text", "-ascii", "-v6", "-v7", "-shown":
            self.assertEqual([self.read(f"@b{way}"), self.read(f"@f{way}")], [("b4" * 5, 40)] * 2,
                             way)
            self.assertEqual(self.read_soft(f"@s{way}"), SOFT * 9, way)


class Claims(HeldTest):
    def verdicts(self, *claims, status=0):
        document = {**CLAIMS, "claims": [{"id": f"c{i}", **one} for i, one in enumerate(claims)]}
        validator("claims").validate(document)
        report = self.document("report", "audit", self.write("notes/claims.json", document),
                               status=status)
        return [claim["verdict"] for claim in report["claims"]]

    def test_values_are_typed_or_lie_beside_the_file(self):
        self.write("notes/d.mif", MIF)
        crc = {"operation": "crc.24a.compute"}
        self.assertEqual(self.verdicts(
            {**crc, "in": {"data": "@d.mif"}, "out": {"crc": "62 DB 22"}},
            {**crc, "in": {"data": BITS}, "out": {"crc": "0x693e25"}},
            {"kind": "equation", "crc": "24a", "data": "text:123456789", "stated": "0xcde703"},
            {**crc, "in": {"data": "@d.mif"}, "out": {"crc": "62 DB 23"}}, status=1),
            ["holds"] * 3 + ["contradicted"])
        self.refused("audit", "notes/claims.json", "--json", "notes/d.mif", saying="overwrite")

    def test_soft_outputs_are_compared(self):
        def claim(buffer):
            return {"operation": "nr.polar.raterecover", "out": {"buffer": buffer},
                    "in": {"soft": "array([" + "5, " * 32 + "])", "K": 18, "uplink": True}}
        self.assertEqual(self.verdicts(claim([5] * 32), claim([5] * 31 + [6]), status=1),
                         ["holds", "contradicted"])


class Explanations(CommandTest):
    def test_a_refused_word_comes_with_the_parity_that_was_due(self):
        shown = self.phyproof("calc", "crc.24a.check", f"codeword={D.hex()}E497D9").stdout
        self.assertIn("has 0xe497d9, where 0x62db22 was due", shown)
        self.assertNotIn("due",
                         self.phyproof("calc", "crc.24a.check", f"codeword={D.hex()}62db22").stdout)

    def test_unequal_blocks_come_with_what_stacks_do(self):
        self.refused("calc", "nr.tb.sizes", "A=20000", "bg=1", saying="3 blocks of K = 7040")
