// IT++'s turbo and tail-biting decoders, which take d0[k] d1[k] d2[k] in turn, positive for 0. Rate
// recovery and the CRC's polynomial are this adapter's own.
#ifndef ADAPTERS_ITPP_LTE_DECODERS_H
#define ADAPTERS_ITPP_LTE_DECODERS_H

#include "plugins/adapters/itpp_encoders.h"

namespace decoders {

// From quarters to whole log-likelihood ratios.
constexpr double SOFT_UNIT = 0.25;
constexpr int TURBO_ITERATIONS = 8;

inline itpp::vec read_streams(phyproof_call *call) {
    const char *const names[] = {"d0", "d1", "d2"};
    itpp::vec joined;
    for (int stream = 0; stream < 3; stream++) {
        uint64_t count = 0;
        const int8_t *values = phyproof_get_soft(call, names[stream], &count);
        joined.set_size(3 * static_cast<int>(count), true);
        for (int k = 0; k < static_cast<int>(count); k++) {
            joined[3 * k + stream] = SOFT_UNIT * values[k];
        }
    }
    return joined;
}

// Max-log-MAP, unscaled, with no early stop.
inline void set_up_turbo(itpp::Turbo_Codec &codec, int K, int iterations) {
    const itpp::ivec generators = "013 015";
    codec.set_parameters(generators, generators, 4, itpp::lte_turbo_interleaver_sequence(K),
                         iterations, "LOGMAX");
    codec.set_scaling_factor(1);
}

inline itpp::bvec turbo_block(itpp::vec received, int F) {
    for (int k = 0; k < F; k++) {
        received[3 * k] = received[3 * k + 1] = SOFT_UNIT * 127;
    }
    itpp::Turbo_Codec codec;
    set_up_turbo(codec, received.size() / 3 - 4, TURBO_ITERATIONS);
    itpp::bvec block;
    codec.decode(received, block);
    return block;
}

inline int32_t turbo_decode(phyproof_call *call) {
    int F = static_cast<int>(phyproof_get_number(call, "F"));
    return write_bits(call, "data", turbo_block(read_streams(call), F));
}

inline int32_t codeblock_decode(phyproof_call *call) {
    auto number = [call](const char *name) {
        return static_cast<int>(phyproof_get_number(call, name));
    };
    const int K = number("K"), N_cb = number("N_cb");
    uint64_t E = 0;
    const int8_t *soft = phyproof_get_soft(call, "soft", &E);
    // TS 36.212 5.1.4.1.2
    std::vector<int> w = encoders::circular_buffer(K, number("F"));
    const int R = static_cast<int>(w.size()) / 96;
    itpp::vec received = itpp::zeros(3 * (K + 4));
    uint64_t taken = 0;
    for (int k = R * (2 * ((N_cb + 8 * R - 1) / (8 * R)) * number("rv") + 2); taken < E; k++) {
        int source = w[static_cast<size_t>(k % N_cb)];
        if (source >= 0) {
            received[source] += SOFT_UNIT * soft[taken++];
        }
    }
    itpp::bvec block = turbo_block(received, number("F")), data = block.left(K - number("L"));
    bool heard = std::any_of(soft, soft + E, [](int8_t value) { return value != 0; });
    bool ok =
        !number("L") ||
        (heard && encoders::with_crc24(data, number("single") ? 0x864cfb : 0x800063) == block);
    phyproof_set_boolean(call, "ok", ok);
    return ok ? write_bits(call, "data", data) : PHYPROOF_DONE;
}

// It tries each of the 64 states as the first and last.
inline int32_t tail_biting_decode(phyproof_call *call) {
    itpp::Convolutional_Code code;
    code.set_generator_polynomials("0133 0171 0165", 7);
    return write_bits(call, "data", code.decode_tailbite(read_streams(call)));
}

} // namespace decoders

#endif
