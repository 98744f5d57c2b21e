#include "operations/alteration.h"

void *workspace_copy_step(workspace *work, const void *step, size_t size) {
    void *copy = arena_copy(work->pool, workspace_step(work, step), size);
    work->stand_ins =
        arena_copy(work->pool, &(stand_in){step, copy, work->stand_ins}, sizeof(stand_in));
    return copy;
}

/* Where the low `size` bytes of a 64-bit number lie. */
static size_t low_bytes_at(size_t size) {
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 0 : sizeof(int64_t) - size;
}

void member_put(void *copy, step_member member, int64_t number) {
    memcpy((uint8_t *)copy + member.offset, (const uint8_t *)&number + low_bytes_at(member.size),
           member.size);
}

void workspace_alter(workspace *work, const alteration *change) {
    step_member member = change->member;
    if (!member.step) {
        return;
    }
    uint8_t *copy = workspace_copy_step(work, member.step, member.step_size);
    if (change->function) {
        memcpy(copy + member.offset, (const void *)&change->function, member.size);
    } else {
        member_put(copy, member, change->number);
    }
}

int64_t workspace_number(const workspace *work, step_member member) {
    int64_t number = 0;
    memcpy((uint8_t *)&number + low_bytes_at(member.size),
           (const uint8_t *)workspace_step(work, member.step) + member.offset, member.size);
    return member.size == sizeof(int32_t) ? (int32_t)number : number;
}
