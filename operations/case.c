#include "operations/case.h"

#include "base/decimal.h"
#include "operations/call.h"

const char *const NO_FLAGS[] = {NULL};

case_id case_id_of(const test_case *item) {
    case_id id;
    size_t length = strnlen(item->id_stem, MAX_ID_BYTES);
    memcpy(id.text, item->id_stem, length);
    if (item->serial != NO_SERIAL) {
        size_t digits = decimal_size(item->serial);
        decimal_write(id.text + length, digits, item->serial);
        length += digits;
    }
    id.text[length] = '\0';
    return id;
}

static bool same_flag(const char *left, const char *right) {
    return left == right || (*left == *right && strcmp(left, right) == 0);
}

bool case_has_flag(const test_case *item, const char *flag) {
    for (const char *const *own = item->flags; *own; own++) {
        if (same_flag(*own, flag)) {
            return true;
        }
    }
    return false;
}

bool case_is_advisory(const test_case *item) {
    bool advisory = item->op->basis == BASIS_UNCONFIRMED ||
                    (item->op->is_advisory && item->op->is_advisory(&item->in));
    for (const char *const *flag = item->flags; *flag; flag++) {
        advisory |= same_flag(*flag, FLAG_UNCONFIRMED) || same_flag(*flag, FLAG_ALL_ZERO);
    }
    return advisory;
}

void case_clone(arena *pool, const test_case *source, test_case *copy) {
    *copy = *source;
    copy->id_stem = arena_copy(pool, source->id_stem, strlen(source->id_stem) + 1);
    size_t flag_count = 0;
    while (source->flags[flag_count]) {
        flag_count++;
    }
    const char **flags = arena_zeroed(pool, (flag_count + 1) * sizeof *flags);
    for (size_t i = 0; i < flag_count; i++) {
        flags[i] = arena_copy(pool, source->flags[i], strlen(source->flags[i]) + 1);
    }
    copy->flags = flags;
    record_clone(pool, source->op->inputs, &source->in, &copy->in);
    record_clone(pool, source->op->outputs, &source->out, &copy->out);
}

static int64_t longest_string(field_list fields, const record *values) {
    int64_t longest = -1;
    for (size_t i = 0; i < fields.count; i++) {
        if (record_has(values, i) && !field_is_number(&fields.items[i])) {
            longest = max_of(longest, value_size(&fields.items[i], &values->values[i]));
        }
    }
    return longest;
}

int64_t case_longest_string(const test_case *item) {
    return max_of(longest_string(item->op->inputs, &item->in),
                  longest_string(item->op->outputs, &item->out));
}

bool case_take_remarks(test_case *item, const model_call *call) {
    static const char *const flags_by_remark[][3] = {
        [REMARK_ALL_ZERO] = {FLAG_ALL_ZERO},
        [REMARK_UNCONFIRMED] = {FLAG_UNCONFIRMED},
        [REMARK_ALL_ZERO | REMARK_UNCONFIRMED] = {FLAG_ALL_ZERO, FLAG_UNCONFIRMED}};
    if (call->work.remarks & REMARK_EITHER_WAY) {
        return FAIL(call->work.error, "the transport block's CRC holds while a code block's fails, "
                                      "so receivers may answer either way");
    }
    item->out.present &= ~call->open_outputs;
    item->flags = flags_by_remark[call->work.remarks];
    return true;
}

bool case_complete(test_case *item, arena *pool, error_info *error) {
    model_call call = model_call_for(item->op, &item->in, &item->out, pool, error);
    return model_run(&call) && case_take_remarks(item, &call);
}
