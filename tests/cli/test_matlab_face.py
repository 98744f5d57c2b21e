"""The MEX function, and the adapter from init, under Octave."""

import re

from faces import SHARE, FaceTest, plain_build, toolchains

OCTAVE = f"octave-cli --no-history --path '{SHARE}/matlab' --path mine"
STUB = "error('phyproof:unsupported', 'not filled in yet');"
CHECKS = r"""
function refused(identifier, saying, varargin)
    try
        phyproof(varargin{:});
    catch failure
        assert(failure.identifier, ['phyproof:' identifier]);
        assert(~isempty(strfind(failure.message, saying)), failure.message);
        return;
    end
    error('no error that says: %s', saying);
end
bits = reshape(dec2bin(double('123456789'), 8)' - '0', 1, []);
for held = {bits, bits', logical(bits), int8(bits), single(bits), uint64(bits)}
    assert(phyproof('crc.16.compute', 'data', held{1}).crc, hex2dec('31c3'));
end
assert(phyproof('crc.16.compute', struct('data', [])).crc, 0);
[out, info] = phyproof('lte.segment.blocks', 'data', ones(1, 8));
assert(out.blocks, {[zeros(32, 1); ones(8, 1)]});
assert(info.fillers.blocks, {[true(32, 1); false(8, 1)]});
assert(info.basis, 'standard');
[~, info] = phyproof('crc.16.check', 'codeword', zeros(1, 40));
assert(info.remarks, {'all-zero'});
data = double(mod(1:12216, 3) == 0)';
blocks = phyproof('lte.tb.attach', 'data', data).blocks;
out = phyproof('lte.tb.check', 'blocks', [blocks{:}], 'A', 12216);
assert(out, struct('ok', true, 'data', data));
assert(any(strcmp(phyproof(), 'nr.sch.decode')));
refused('badCall', 'nearest is crc.16.compute', 'crc16.compute');
refused('badCall', 'has no input ''bits''', 'crc.16.compute', 'bits', 1);
refused('badCall', 'blocks is missing', 'lte.tb.check', 'A', 8);
refused('badCall', 'pairs', 'crc.16.compute', 'data');
refused('badCall', 'twice', 'crc.16.compute', 'data', 1, 'data', 0);
refused('badCall', 'OPERATION', 5);
refused('badInput', 'data(2) is 2', 'crc.16.compute', 'data', [1 2]);
refused('badInput', 'modulated', 'crc.16.compute', 'data', 1 - 2 * bits);
refused('badInput', 'not a matrix', 'crc.16.compute', 'data', ones(2));
for held = {'0101', {1}, 1i, sparse(1), ones(2, 2, 2)}
    refused('badInput', 'real numbers', 'crc.16.compute', 'data', held{1});
end
refused('badInput', 'whole number', 'lte.segment.sizes', 'B', NaN);
refused('badInput', 'one number', 'lte.segment.sizes', 'B', [40 48]);
refused('badInput', 'round and clip', 'lte.hi.decode', 'soft', [1.5 2 3]);
"""


@toolchains
@plain_build
class MatlabFace(FaceTest):
    def octave(self, program):
        return self.tool("sh", "-c", f"{OCTAVE} {self.write('program.m', '1;' + program)}")

    def adapter(self, pattern, call):
        self.phyproof("init", "--lang", "matlab", "--out", "mine", pattern)
        adapter = self.folder / "mine/adapter.m"
        adapter.write_text(re.sub(rf"(?ms)^% ([a-z]+\.\S+) \((.*?){re.escape(STUB)}",
                                  rf"% \1 (\2{call}", adapter.read_text()))
        return "--exec", f"{OCTAVE} --eval adapter"

    def test_every_operation_through_the_adapter_and_the_mex_function(self):
        self.octave("phyproof_build;")
        count = self.sample(4)
        self.assert_passes_the_sample(count, *self.adapter("*", r"out = phyproof('\1', in);"))
        self.octave(CHECKS)

    def test_a_file_of_requests(self):
        self.adapter("crc.8.compute", "out.crc = 155 * in.data;")
        selection = "--only", "crc.8.compute/length/1"
        self.phyproof("requests", "--out", "requests", *selection)
        self.octave("adapter('requests', 'responses');")
        self.phyproof("verify", "--responses", "responses", "--require-all", *selection)
        asked = (self.folder / "requests").read_text()
        self.octave("fail(\"adapter('responses', 'requests')\", 'holds requests');")
        self.assertEqual((self.folder / "requests").read_text(), asked)

    def test_stubs_decline_and_what_is_no_bit_is_an_error(self):
        served = self.adapter("crc.8.attach",
                              f"if numel(in.data) > 1, {STUB} end, out.codeword = 2;")
        report = self.document("report", "verify", *served, "--max-bits", 16, status=1)
        self.assertEqual({outcome for outcome, count in report["totals"].items() if count},
                         {"unsupported", "errored"})
        self.assertIn("codeword must be a vector of 0 and 1", str(report["operations"]))
