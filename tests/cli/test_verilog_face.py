"""The DPI-C package, and the test bench from init, under Verilator."""

import re

from faces import SHARE, FaceTest, plain_build, toolchains
from support import BUILD

PACKAGE = SHARE / "systemverilog"
WITH_THE_LIBRARY = (PACKAGE / "phyproof_pkg.sv", PACKAGE / "phyproof_dpi.c", "-CFLAGS",
                    f"-I{BUILD}/include", "-LDFLAGS", BUILD / "lib/libphyproof.a")
QUICKLY = ("-j", "2", "-MAKEFLAGS", "OPT_FAST=-O0", "-MAKEFLAGS", "OPT_GLOBAL=-O0")
GIVE = {"number": 'model.set_number("$", in_$);',
        "boolean": 'model.set_number("$", 64\'(in_$));',
        "bits": 'model.set_bits("$", in_$);',
        "soft": 'model.set_soft("$", in_$);',
        "blocks": 'foreach (in_$[i]) model.append_block("$", in_$[i]);',
        "soft_list": 'foreach (in_$[i]) model.append_soft("$", in_$[i]);',
        "integers": 'foreach (in_$[i]) model.append_integer("$", in_$[i]);'}
TAKE = {"number": 'call.give_number("$", model.get_number("$"));',
        "boolean": 'call.give_boolean("$", model.get_number("$") != 0);',
        "bits": 'call.give_bits("$", model.get_bits("$"));',
        "soft": 'call.give_soft("$", model.get_soft("$"));',
        "blocks": 'begin blocks_t all; all.delete(); '
                  'for (int i = 0; i < model.get_list_count("$"); i++) '
                  'all.push_back(model.get_bits("$", i)); call.give_blocks("$", all); end'}
COMPARING = """module bench;
    import phyproof_pkg::*;
    initial begin
        phyproof_model model = new;
        bits_t bits;
        soft_t values;
        repeat (8) bits.push_back(1);
        model.start("lte.segment.blocks");
        model.set_bits("data", bits);
        model.run();
        $display("%s", model.compare_bits("blocks", bits, 0));
        repeat (32) bits.push_back(1);
        $display("<%s>", model.compare_bits("blocks", bits, 0));
        bits[32] = 0;
        $display("%s", model.compare_bits("blocks", bits, 0));
        model.start("lte.conv.raterecover");
        repeat (18) values.push_back(-3);
        model.set_soft("soft", values);
        model.set_number("D", 6);
        model.run();
        repeat (12) void'(values.pop_back());
        values[5] = 3;
        $display("%s", model.compare_soft("d1", values));
        model.start("lte.segment.sizes");
        model.set_number("B", -1);
        $display("%s", model.try_run());
        model.start("lte.segment.sizes");
        model.set_number("B", 6145);
        model.run();
        $display("%s", model.compare_number("C", 1));
        $display("%s", model.compare_number("c", 2));
    end
endmodule
"""


def filled_in(task):
    """With a call of the model."""
    inputs = [GIVE[kind].replace("$", name)
              for kind, name in re.findall(r"(\w+)_t in_(\w+)", task[0])]
    outputs = [f'if (model.has("{name}")) ' + TAKE[kind].replace("$", name)
               for kind, name in re.findall(r'give_(\w+)\("(\w+)"', task[0])]
    body = "\n".join([f'model.start("{task[1]}");', *inputs, "model.run();", *outputs])
    return task[0].replace('call.unsupported("not filled in yet");', body)


@toolchains
@plain_build
class VerilogFace(FaceTest):
    def simulate(self, top, *sources):
        self.tool("verilator", "--binary", *QUICKLY, "--top-module", top, "-o", top,
                  *WITH_THE_LIBRARY, *sources)
        return f"obj_dir/{top}"

    def test_the_scoreboard_finds_a_wrong_tap(self):
        core = (PACKAGE / "example/conv_encoder.sv").read_text()
        wrong = self.write("wrong.sv", core.replace("7'o171", "7'o173"))
        result = self.tool(self.simulate("scoreboard", wrong, PACKAGE / "example/scoreboard.sv"),
                           status=None)
        self.assertNotEqual(result.returncode, 0)
        self.assertRegex(result.stdout, r"block \d+: bit \d+ of d1 is")

    def test_comparisons_and_errors(self):
        result = self.tool(self.simulate("bench", self.write("bench.sv", COMPARING)), status=None)
        self.assertNotEqual(result.returncode, 0)
        self.assertEqual(result.stdout.splitlines()[:6], [
            "blocks has 8 bits, not 40", "<>", "bit 32 of blocks is 0, not 1",
            "value 5 of d1 is 3, not -3", "B is -1, but must be 1 to 2^26", "C is 1, not 2"])
        self.assertIn("lte.segment.sizes has no output 'c'", result.stdout)

    def test_every_operation_through_the_adapter_and_the_package(self):
        self.phyproof("init", "--lang", "systemverilog", "--out", ".", "*")
        adapter = self.folder / "adapter.sv"
        source = re.sub(r"(?s)// ([a-z]+\.\S+) \(.*?endtask", filled_in, adapter.read_text())
        adapter.write_text(source.replace("// Put your design and its clock here.",
                                          "phyproof_pkg::phyproof_model model = new;"))
        self.assert_passes_the_sample(self.sample(4), "--exec", self.simulate("adapter", adapter))
