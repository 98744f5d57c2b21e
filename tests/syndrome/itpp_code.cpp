#include "tests/syndrome/itpp_code.h"

#include <itpp/comm/ldpc.h>

struct itpp_code {
    itpp::LDPC_Code code;
};

itpp_code *itpp_code_new(const int *shifts, int rows, int columns, int Zc) {
    const itpp::BLDPC_Parity parity(itpp::imat(shifts, rows, columns, true), Zc);
    auto *made = new itpp_code;
    made->code.set_code(&parity, nullptr, false);
    return made;
}

bool itpp_syndrome_is_zero(const itpp_code *code, const uint8_t *word) {
    itpp::bvec bits(code->code.get_nvar());
    for (int i = 0; i < bits.size(); i++) {
        bits[i] = word[i / 8] >> (7 - i % 8) & 1;
    }
    return code->code.syndrome_check(bits);
}

void itpp_code_free(itpp_code *code) {
    delete code;
}
