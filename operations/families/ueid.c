#include "operations/families/ueid.h"

#include "model/proposals/ueid.h"
#include "model/umts/crc.h"
#include "operations/row.h"

#define SOURCE "3GPP contribution on implicit UE identity, 2.0"
#define OUR_CHOICES "; polynomials and parity order are phyproof's choice"

/* clang-format off */
#define CRC_LENGTH {CHOICE("L", 24, 16, 12, 8)}
#define ID_OF(width) {WORD_OF("id", width), .role = ROLE_IDENTITY}
#define ID_BITS {INTEGER("id_bits", 1, 32), .role = ROLE_ID_WIDTH}
/* clang-format on */

static ue_identity identity(const model_call *call, const char *name) {
    return (ue_identity){(uint32_t)input_number(call, name),
                         (unsigned)input_number(call, "id_bits")};
}

static bool attach_by(model_call *call, parity_rule rule) {
    output_bits(call, "codeword", parity_attach(&call->work, &rule, input_bits(call, "data")));
    return true;
}

static bool check_by(model_call *call, parity_rule rule, const char *verdict) {
    bool ok = false;
    bool answered = parity_check(&call->work, &rule, input_bits(call, "codeword"), &ok);
    output_number(call, verdict, ok);
    return answered;
}

static parity_rule xor_rule(const model_call *call, const char *name) {
    return ueid_xor_rule(input_number(call, "L"), identity(call, name),
                         input_number(call, "pad_after"));
}

static bool attach_xor(model_call *call) {
    return attach_by(call, xor_rule(call, "id"));
}

const operation OP_UEID_XOR_ATTACH = {
    ROW("ueid.xor.attach", 1, KIND_ATTACHMENT, BASIS_PROPOSAL),
    .clause = SOURCE,
    .summary = "The CRC XOR the identity, padded or cut to L bits" OUR_CHOICES,
    .inputs = INPUTS(DATA(0), CRC_LENGTH, ID_OF("id_bits"), ID_BITS, {BOOLEAN("pad_after")}),
    .outputs = GIVES_CODEWORD,
    .run = attach_xor,
    .crcs = UMTS_CRCS,
};

static bool check_xor(model_call *call) {
    if (!check_by(call, xor_rule(call, "id"), "unique") ||
        !check_by(call, xor_rule(call, "group_id"), "group")) {
        return false;
    }
    output_number(
        call, "recovered",
        ueid_xor_recover(&call->work, input_bits(call, "codeword"), input_number(call, "L")));
    return true;
}

const operation OP_UEID_XOR_CHECK = {
    ROW("ueid.xor.check", 1, KIND_CHECK, BASIS_PROPOSAL),
    .clause = SOURCE,
    .summary = "Whether received XOR computed parity is the mask of id, and of group_id",
    .inputs = INPUTS(CODEWORD(8), CRC_LENGTH, ID_OF("id_bits"),
                     {WORD_OF("group_id", "id_bits"), .role = ROLE_GROUP}, ID_BITS,
                     {BOOLEAN("pad_after")}),
    .outputs =
        OUTPUTS({BOOLEAN("unique"), .role = ROLE_VERDICT}, {BOOLEAN("group"), .role = ROLE_GROUP},
                {WORD_OF("recovered", "L"), .role = ROLE_IDENTITY, .optional = true}),
    .run = check_xor,
    .crcs = UMTS_CRCS,
    .sender = &OP_UEID_XOR_ATTACH,
};

static bool attach_concat(model_call *call) {
    output_bits(call, "codeword",
                ueid_concat_attach(&call->work, input_bits(call, "data"), input_number(call, "L"),
                                   identity(call, "id"), input_number(call, "id_first")));
    return true;
}

const operation OP_UEID_CONCAT_ATTACH = {
    ROW("ueid.concat.attach", 1, KIND_ATTACHMENT, BASIS_PROPOSAL),
    .clause = SOURCE,
    .summary = "The CRC covers the identity, which is not sent" OUR_CHOICES ", as is id_first",
    .inputs = INPUTS(DATA(0), CRC_LENGTH, ID_OF("id_bits"), ID_BITS, {BOOLEAN("id_first")}),
    .outputs = GIVES_CODEWORD,
    .run = attach_concat,
    .crcs = UMTS_CRCS,
};

static bool check_concat(model_call *call) {
    bool ok = false;
    bool answered =
        ueid_concat_check(&call->work, input_bits(call, "codeword"), input_number(call, "L"),
                          identity(call, "id"), input_number(call, "id_first"), &ok);
    output_number(call, "ok", ok);
    return answered;
}

const operation OP_UEID_CONCAT_CHECK = {
    ROW("ueid.concat.check", 1, KIND_CHECK, BASIS_PROPOSAL),
    .clause = SOURCE,
    .summary = "Whether the word is for this id",
    .inputs = INPUTS(CODEWORD(8), CRC_LENGTH, ID_OF("id_bits"), ID_BITS, {BOOLEAN("id_first")}),
    .outputs = GIVES_OK,
    .run = check_concat,
    .crcs = UMTS_CRCS,
    .sender = &OP_UEID_CONCAT_ATTACH,
};

static parity_rule preset_rule(const model_call *call) {
    return ueid_preset_rule(input_number(call, "L"), (uint32_t)input_number(call, "id"));
}

static bool attach_preset(model_call *call) {
    return attach_by(call, preset_rule(call));
}

const operation OP_UEID_PRESET_ATTACH = {
    ROW("ueid.preset.attach", 1, KIND_ATTACHMENT, BASIS_PROPOSAL),
    .clause = SOURCE,
    .summary = "The CRC register starts at the identity" OUR_CHOICES,
    .inputs = INPUTS(DATA(0), CRC_LENGTH, ID_OF("L")),
    .outputs = GIVES_CODEWORD,
    .run = attach_preset,
    .crcs = UMTS_CRCS,
};

static bool check_preset(model_call *call) {
    return check_by(call, preset_rule(call), "ok");
}

const operation OP_UEID_PRESET_CHECK = {
    ROW("ueid.preset.check", 1, KIND_CHECK, BASIS_PROPOSAL),
    .clause = SOURCE,
    .summary = "Whether the word is for this id",
    .inputs = INPUTS(CODEWORD(8), CRC_LENGTH, ID_OF("L")),
    .outputs = GIVES_OK,
    .run = check_preset,
    .crcs = UMTS_CRCS,
    .sender = &OP_UEID_PRESET_ATTACH,
};

const operation_list UEID_ROWS =
    ROWS(&OP_UEID_XOR_ATTACH, &OP_UEID_XOR_CHECK, &OP_UEID_CONCAT_ATTACH, &OP_UEID_CONCAT_CHECK,
         &OP_UEID_PRESET_ATTACH, &OP_UEID_PRESET_CHECK);
