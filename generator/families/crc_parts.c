#include "generator/families/crc_parts.h"

bool with_single_bit(const sweep_point *point, sample *wanted) {
    sample_input *data = sample_at(wanted, SIZE_INPUT);
    data->payload = PAYLOAD_ONE_BIT;
    data->detail = point->serial;
    return true;
}

bool with_drawn_identity(const sweep_point *point, sample *wanted) {
    field_list inputs = point->op->inputs;
    int index = field_with_role(inputs, ROLE_RNTI);
    const field *word = &inputs.items[index < 0 ? field_with_role(inputs, ROLE_IDENTITY) : index];
    unsigned width =
        word->width_field ? (unsigned)sample_number(wanted, word->width_field) : word->word_bits;
    sample_set(wanted, word->name, (int64_t)(random_next(point->stream) & low_ones(width)));
    return true;
}
