// The baseline for the encoders: IT++'s turbo encoder, set up once.
#include "tests/bench/itpp_turbo.h"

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
