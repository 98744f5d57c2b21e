// Bit strings to and from IT++'s vectors.
#ifndef ADAPTERS_ITPP_BITS_H
#define ADAPTERS_ITPP_BITS_H

#include <phyproof/plugin.h>

#include <itpp/base/vec.h>

inline itpp::bvec read_bits(phyproof_call *call, const char *field) {
    uint64_t count = 0;
    const uint8_t *bits = phyproof_get_bits(call, field, PHYPROOF_UNPACKED, &count);
    itpp::bvec vector(static_cast<int>(count));
    for (int i = 0; i < vector.size(); i++) {
        vector[i] = bits[i];
    }
    return vector;
}

// Every `stride`-th bit, from `first` on.
inline int32_t write_bits(phyproof_call *call, const char *field, const itpp::bvec &vector,
                          int first = 0, int stride = 1) {
    int count = vector.size() / stride;
    uint8_t *bits = phyproof_scratch(call, static_cast<uint64_t>(count));
    for (int i = 0; i < count; i++) {
        bits[i] = static_cast<uint8_t>(vector[first + i * stride].value());
    }
    phyproof_set_bits(call, field, PHYPROOF_UNPACKED, bits, 0, static_cast<uint64_t>(count));
    return PHYPROOF_DONE;
}

#endif
