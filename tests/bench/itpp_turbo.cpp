// Baselines: IT++'s turbo encoder and decoder, each set up once.
#include "tests/bench/itpp_turbo.h"

#include "plugins/adapters/itpp_lte_decoders.h"

#include <itpp/base/random.h>
#include <itpp/comm/turbo.h>

void itpp_turbo_encode_6144(void) {
    static itpp::Turbo_Codec codec;
    static itpp::bvec data, coded;
    if (data.size() == 0) {
        const itpp::ivec generators = "013 015";
        codec.set_parameters(generators, generators, 4, itpp::lte_turbo_interleaver_sequence(6144));
        data = itpp::randb(6144);
    }
    codec.encode(data, coded);
}

void itpp_turbo_decode_6144(const int8_t *soft, int iterations) {
    static itpp::Turbo_Codec codec;
    static itpp::vec received;
    static itpp::bvec data;
    if (received.size() == 0) {
        decoders::set_up_turbo(codec, 6144, iterations);
        received.set_size(3 * (6144 + 4));
    }
    for (int i = 0; i < received.size(); i++) {
        received[i] = decoders::SOFT_UNIT * soft[i];
    }
    codec.decode(received, data);
}
