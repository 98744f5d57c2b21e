#include "operations/families/nr_polar.h"

#include "model/polar/encoder.h"
#include "model/polar/rate_matching.h"
#include "operations/families/nr_fields.h"

static bool construct(model_call *call) {
    polar_code code = {0};
    bool answered = polar_construct(&call->work, input_polar_config(call), &code);
    output_number(call, "N", code.N);
    output_bits(call, "info_mask", code.info_mask);
    output_bits(call, "pc_mask", code.pc_mask);
    return answered;
}

static bool relay_construct(workspace *work, const polar_construction *clause, polar_config config,
                            polar_code *code) {
    (void)clause;
    const record *in = GIVEN({.number = config.K}, {.number = config.E}, {.number = config.uplink});
    record out;
    if (!model_relay(work, &OP_NR_POLAR_CONSTRUCT, in, &out)) {
        return false;
    }
    *code = (polar_code){out.values[0].number, out.values[1].bits, out.values[2].bits};
    return true;
}

const operation OP_NR_POLAR_CONSTRUCT = {
    ROW("nr.polar.construct", 2, KIND_SIZES, BASIS_STANDARD),
    .clause = "TS 38.212 5.3.1, 5.4.1.1",
    .summary = "The code's length, and the positions that carry bits; K includes the CRC",
    .inputs = INPUTS(NR_POLAR_K, NR_POLAR_E, NR_UPLINK),
    .outputs = OUTPUTS({RESULT("N")}, {BITS("info_mask", 0, 0), .optional = true},
                       {BITS("pc_mask", 0, 0), .optional = true}),
    .run = construct,
    .relay = WRAP(POLAR_CONSTRUCTION, run, relay_construct),
};

static bool interleave(model_call *call) {
    return polar_interleave(&call->work, input_bits(call, "data"),
                            &output_place(call, "codeword")->bits);
}

static bool relay_interleave(workspace *work, const polar_stage *stage, bit_string in,
                             bit_string *out) {
    (void)stage;
    return relay_for_bits(work, &OP_NR_POLAR_INTERLEAVE, GIVEN({.bits = in}), out);
}

const operation OP_NR_POLAR_INTERLEAVE = {
    ROW("nr.polar.interleave", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.212 5.3.1.1",
    .summary = "The downlink's input interleaver",
    .inputs = INPUTS(DATA_OF(1, POLAR_MAX_INTERLEAVED)),
    .outputs = GIVES_CODEWORD,
    .run = interleave,
    .relay = WRAP(POLAR_INTERLEAVER, run, relay_interleave),
};

static bool transform(model_call *call) {
    return polar_transform(&call->work, input_bits(call, "data"),
                           &output_place(call, "codeword")->bits);
}

static bool relay_transform(workspace *work, const polar_stage *stage, bit_string in,
                            bit_string *out) {
    (void)stage;
    return relay_for_bits(work, &OP_NR_POLAR_TRANSFORM, GIVEN({.bits = in}), out);
}

const operation OP_NR_POLAR_TRANSFORM = {
    ROW("nr.polar.transform", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.212 5.3.1.2",
    .summary = "The data, of a power of two bits, times G_N; there is no bit reversal",
    .inputs = INPUTS(DATA_OF(32, POLAR_MAX_N)),
    .outputs = GIVES_CODEWORD,
    .run = transform,
    .relay = WRAP(POLAR_TRANSFORM, run, relay_transform),
};

static bool encode(model_call *call) {
    return polar_encode(&call->work, input_bits(call, "data"), input_number(call, "E"),
                        input_number(call, "uplink"), &output_place(call, "codeword")->bits);
}

static bool relay_encode(workspace *work, const polar_encoder *clause, bit_string c, int64_t E,
                         bool uplink, bit_string *d) {
    (void)clause;
    return relay_for_bits(work, &OP_NR_POLAR_ENCODE,
                          GIVEN({.bits = c}, {.number = E}, {.number = uplink}), d);
}

const operation OP_NR_POLAR_ENCODE = {
    ROW("nr.polar.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.212 5.3.1",
    .summary = "All N coded bits of the code that K, E and the direction pick",
    .inputs = INPUTS(DATA_OF(18, 1023), NR_POLAR_E, NR_UPLINK),
    .outputs = GIVES_CODEWORD,
    .run = encode,
    .steps = ROWS(&OP_NR_POLAR_CONSTRUCT, &OP_NR_POLAR_INTERLEAVE, &OP_NR_POLAR_TRANSFORM),
    .relay = WRAP(POLAR_ENCODER, run, relay_encode),
};

static bool rate_match(model_call *call) {
    return polar_rate_match(&call->work, input_bits(call, "coded"), input_polar_config(call),
                            &output_place(call, "codeword")->bits);
}

static bool relay_rate_match(workspace *work, const polar_rate_matcher *clause, bit_string d,
                             polar_config config, bit_string *f) {
    (void)clause;
    const record *in =
        GIVEN({.bits = d}, {.number = config.K}, {.number = config.E}, {.number = config.uplink});
    return relay_for_bits(work, &OP_NR_POLAR_RATEMATCH, in, f);
}

const operation OP_NR_POLAR_RATEMATCH = {
    ROW("nr.polar.ratematch", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.212 5.4.1",
    .summary = "Sub-block interleaving, selection of E bits, and on the uplink the triangle",
    .inputs = INPUTS({BITS("coded", 32, POLAR_MAX_N), .role = ROLE_PAYLOAD},
                     {INTEGER("K", 18, 1023)}, NR_POLAR_E, NR_UPLINK),
    .outputs = GIVES_CODEWORD,
    .run = rate_match,
    .relay = WRAP(POLAR_RATE_MATCHER, run, relay_rate_match),
};

const operation_list NR_POLAR_ROWS =
    ROWS(&OP_NR_POLAR_CONSTRUCT, &OP_NR_POLAR_INTERLEAVE, &OP_NR_POLAR_TRANSFORM,
         &OP_NR_POLAR_ENCODE, &OP_NR_POLAR_RATEMATCH);
