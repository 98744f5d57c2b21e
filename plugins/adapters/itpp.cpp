// IT++: the UMTS CRCs with their reversed parity, CRC16, CRC12 and the FEC block CRC, at any bit
// length. Its "CRC-24" and "CRC-8" are other polynomials.
#include <phyproof/plugin.h>

#include <itpp/comm/crc.h>

#include <string>

namespace {

itpp::bvec read_bits(phyproof_call *call, const char *field) {
    uint64_t count = 0;
    const uint8_t *bits = phyproof_get_bits(call, field, PHYPROOF_UNPACKED, &count);
    itpp::bvec vector(static_cast<int>(count));
    for (int i = 0; i < vector.size(); i++) {
        vector[i] = bits[i];
    }
    return vector;
}

const char *plain_code_name(const std::string &operation) {
    if (operation.rfind("crc.16.", 0) == 0) {
        return "CCITT-16";
    }
    return operation.rfind("crc.12.", 0) == 0 ? "CRC-12" : "ANSI-16";
}

int32_t attach_with(phyproof_call *call, const itpp::CRC_Code &code) {
    itpp::bvec codeword = code.encode(read_bits(call, "data"));
    uint64_t count = static_cast<uint64_t>(codeword.size());
    uint8_t *bits = phyproof_scratch(call, count);
    for (int i = 0; i < codeword.size(); i++) {
        bits[i] = static_cast<uint8_t>(codeword[i].value());
    }
    phyproof_set_bits(call, "codeword", PHYPROOF_UNPACKED, bits, 0, count);
    return PHYPROOF_DONE;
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
};

} // namespace

PHYPROOF_PLUGIN("IT++", LIBRARY_VERSION, operations)
