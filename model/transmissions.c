#include "model/transmissions.h"

#include "model/soft_sums.h"

bool transmissions_fit(workspace *work, soft_list transmissions, integer_list rvs) {
    if (transmissions.count < 1 || transmissions.count > MOST_TRANSMISSIONS ||
        rvs.count != transmissions.count) {
        return FAIL(work->error,
                    "there are %zu transmissions and %zu rvs, but there must be 1 to %d of each, "
                    "and as many",
                    transmissions.count, rvs.count, MOST_TRANSMISSIONS);
    }
    return true;
}

int64_t transmissions_heard(workspace *work, soft_list transmissions) {
    int64_t values = 0;
    bool silent = true;
    for (size_t t = 0; t < transmissions.count; t++) {
        values += transmissions.items[t].count;
        silent = silent && soft_all_zero(transmissions.items[t]);
    }
    work->remarks |= silent ? REMARK_ALL_ZERO : 0;
    return values;
}
