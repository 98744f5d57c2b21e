// IT++: the UMTS CRCs with their reversed parity, CRC16, CRC12 and the FEC block CRC, at any bit
// length. Its "CRC-24" and "CRC-8" are other polynomials.
#include "plugins/adapters/itpp_encoders.h"
#include "plugins/adapters/itpp_ldpc.h"
#include "plugins/adapters/itpp_lte_decoders.h"

#include <itpp/comm/crc.h>

#include <string>

namespace {

const char *plain_code_name(const std::string &operation) {
    if (operation.rfind("crc.16.", 0) == 0) {
        return "CCITT-16";
    }
    return operation.rfind("crc.12.", 0) == 0 ? "CRC-12" : "ANSI-16";
}

int32_t attach_with(phyproof_call *call, const itpp::CRC_Code &code) {
    return write_bits(call, "codeword", code.encode(read_bits(call, "data")));
}

int32_t check_with(phyproof_call *call, const itpp::CRC_Code &code) {
    phyproof_set_boolean(call, "ok", code.check_parity(read_bits(call, "codeword")));
    return PHYPROOF_DONE;
}

int32_t compute(phyproof_call *call) {
    itpp::bvec parity;
    itpp::CRC_Code(plain_code_name(call->operation)).parity(read_bits(call, "data"), parity);
    int64_t crc = 0;
    for (int i = 0; i < parity.size(); i++) {
        crc = crc << 1 | parity[i].value();
    }
    phyproof_set_number(call, "crc", crc);
    return PHYPROOF_DONE;
}

template <int32_t (*step)(phyproof_call *, const itpp::CRC_Code &)>
int32_t plain(phyproof_call *call) {
    return step(call, itpp::CRC_Code(plain_code_name(call->operation)));
}

template <int32_t (*step)(phyproof_call *, const itpp::CRC_Code &)>
int32_t umts(phyproof_call *call) {
    int64_t L = phyproof_get_number(call, "L");
    if (L == 0) {
        return phyproof_unsupported(call, "IT++ has no CRC of length 0");
    }
    return step(call, itpp::CRC_Code("WCDMA-" + std::to_string(L)));
}

const phyproof_operation operations[] = {
    {"crc.16.compute", compute},
    {"crc.16.attach", plain<attach_with>},
    {"crc.16.check", plain<check_with>},
    {"crc.12.compute", compute},
    {"crc.12.attach", plain<attach_with>},
    {"crc.12.check", plain<check_with>},
    {"wimax.fec_crc.compute", compute},
    {"wimax.fec_crc.attach", plain<attach_with>},
    {"wimax.fec_crc.check", plain<check_with>},
    {"umts.crc.attach", umts<attach_with>},
    {"umts.crc.check", umts<check_with>},
    {"lte.turbo.interleave", encoders::turbo_interleave},
    {"lte.turbo.encode", encoders::turbo_encode},
    {"lte.conv.encode", encoders::tail_biting_encode},
    {"lte.dlsch.encode", encoders::dlsch_encode},
    {"lte.turbo.decode", decoders::turbo_decode},
    {"lte.codeblock.decode", decoders::codeblock_decode},
    {"lte.conv.decode", decoders::tail_biting_decode},
#ifdef HAVE_BASE_GRAPHS
    {"nr.ldpc.decode", ldpc::bare_decode},
    {"nr.codeblock.decode", ldpc::codeblock_decode},
#endif
};

} // namespace

PHYPROOF_PLUGIN("IT++", LIBRARY_VERSION, operations)
