"""calc and identify take values as people type them. unit/test_typed.c has the rarer forms."""

from support import CommandTest

WORD = ["0x1234ABCD", "0X1234abcd", "1234ABCD", "12 34 ab cd", "12:34:AB:CD", "32'h1234ABCD",
        "0x12, 0x34, 0xAB, 0xCD", "{0x12, 0x34, 0xAB, 0xCD};", "12 34\nab cd"]
BITS = ["0b1011", "4'b1011", "1,0,1,1", "[1 0 1 1]", "x = [1; 0; 1; 1]';", "1\n0\n1\n1",
        "[1 -1 1 1]", "1,NaN,1,1"]


class TypedValues(CommandTest):
    def ways(self, typed):
        """Inline, and in files as Unix, Notepad and PowerShell save them."""
        yield typed
        windows = typed.replace("\n", "\r\n") + "\r\n"
        for saved in typed + "\n", windows.encode("utf-8-sig"), windows.encode("utf-16"):
            yield f"@{self.write('value.txt', saved)}"

    def calc(self, *words):
        return self.document("calc", "calc", *words)

    def test_hex_gives_the_published_crc(self):
        for typed in WORD:
            for value in self.ways(typed):
                with self.subTest(typed=typed, value=value):
                    result = self.calc("wimax.burst_crc.compute", f"data={value}")
                    self.assertEqual(result["in"]["data"], {"bits": 32, "hex": "1234abcd"})
                    self.assertEqual(result["out"]["crc"], "0x5df0")

    def test_bits(self):
        for typed in BITS:
            for value in self.ways(typed):
                with self.subTest(typed=typed, value=value):
                    self.assertEqual(self.calc("crc.8.compute", f"data={value}")["in"]["data"],
                                     {"bits": 4, "hex": "b0"})

    def test_partial_bytes(self):
        self.assertEqual(self.calc("crc.11.compute", "data=0xbd10/13")["out"]["crc"], "0x6c8")
        self.assertEqual(self.calc("crc.11.compute", "data=0xC23")["in"]["data"],
                         {"bits": 12, "hex": "c230"})

    def test_a_word_in_hex_or_decimal(self):
        for rnti in "0x4601", "17921":
            result = self.calc("lte.dci.attach", "data=0x00", "antenna=0", f"rnti={rnti}")
            self.assertEqual(result["out"]["codeword"], {"bits": 24, "hex": "004601"})

    def test_blocks_come_in_any_mixture_of_forms(self):
        blocks = self.calc("structure.a.attach", "data=0x" + "12345" * 18, "C=7")["out"]["blocks"]
        typed = [f"0x{block['hex']}/{block['bits']}" for block in blocks]
        self.write("first.json", blocks[:3])
        words = [f"blocks={value}"
                 for value in ("@first.json", typed[3], "|".join(typed[4:6]), typed[6])]
        result = self.calc("structure.a.check", *words)
        self.assertEqual(result["in"]["blocks"], blocks)

    def test_identify_takes_the_same_forms(self):
        for typed in WORD:
            with self.subTest(typed=typed):
                found = self.document("identify", "identify", f"data={typed}", "crc=0x5DF0")
                self.assertIn("wimax.burst_crc", found["matches"][0]["operation"])

    def test_what_is_ambiguous_is_refused(self):
        for typed, saying in [("1011", ["0b1011", "0x1011"]),
                              ("0001 0010", ["0b00010010", "0x00010010"]),
                              ("0x253b1447, 0x70", "byte order"), ("[1 0 1 ... 0]", "cut short")]:
            for value in self.ways(typed):
                with self.subTest(typed=typed, value=value):
                    self.refused("calc", "crc.8.compute", f"data={value}", saying=saying)
                    if saying != "byte order":  # identify tries both
                        self.refused("identify", f"codeword={value}", saying=saying)

    def test_a_file_without_text_is_refused(self):
        for content, saying in (b"", "empty"), (b"\r\n", "empty"), (b"\x12\x34\0\xab\xcd", "raw"):
            self.write("value", content)
            self.refused("calc", "crc.8.compute", "data=@value", saying=["@value", saying])
        self.refused("calc", "crc.8.compute", "data=@absent", saying="cannot open")

    def test_wrong_fields_are_refused(self):
        for words, saying in [(["data=0x12", "data=0x34"], "twice"), (["date=0x12"], "data"),
                              (["data=12", "34"], "quote"), ([], "missing")]:
            self.refused("calc", "crc.8.compute", *words, saying=saying)
