// The adapter's LDPC decoder, with a fixed count of iterations, for bench_nr_decoders.c.
#include "tests/bench/itpp_ldpc_baseline.h"

#include "plugins/adapters/itpp_ldpc.h"

namespace {
std::unique_ptr<itpp::LDPC_Code> code;
std::unique_ptr<itpp::QLLRvec> received;
} // namespace

void itpp_ldpc_prepare(int bg, int Zc, int iterations, const int8_t *soft) {
    code = ldpc::lifted_code(bg, Zc);
    code->set_exit_conditions(iterations, false, false);
    itpp::vec values = itpp::zeros(code->get_nvar());
    for (int k = 2 * Zc; k < values.size(); k++) {
        values[k] = ldpc::SOFT_UNIT * soft[k - 2 * Zc];
    }
    received = std::make_unique<itpp::QLLRvec>(code->get_llrcalc().to_qllr(values));
}

void itpp_ldpc_decode(void) {
    itpp::QLLRvec beliefs;
    code->bp_decode(*received, beliefs);
}
