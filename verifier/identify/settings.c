/* Walks through the settings of an operation, by the ranges and roles of its inputs. */
#include "verifier/identify/inquiry.h"

#include "model/ldpc/graph.h"
#include "model/nr/segmentation.h"

enum { MOST_VALUES = 64, LARGEST_BUFFER = 1 << 16 };

/* Its row gives a range, of which the model takes only a table's values. */
static bool is_lifting_size(const operation *op, const field *described) {
    return described->max == LDPC_MAX_ZC && field_with_role(op->inputs, ROLE_BASE_GRAPH) >= 0;
}

settings_walk settings_begin(const inquiry *self, const operation *op, size_t coded_size) {
    settings_walk walk = {op, {.present = low_ones((unsigned)op->inputs.count)}, 0, -1, -1};
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field *described = &op->inputs.items[i];
        const value *hint = inquiry_hint(self, described);
        int64_t *number = &walk.in.values[i].number;
        if (!field_is_number(described)) {
            continue;
        }
        *number = hint                                 ? hint->number
                  : described->role == ROLE_CODED_SIZE ? (int64_t)coded_size
                  : described->choices                 ? described->choices[0]
                                                       : described->min;
        if (hint || described->role == ROLE_CODED_SIZE) {
            continue;
        }
        if (described->type == FIELD_WORD) {
            walk.identity = (int)i;
        } else if (described->choices || is_lifting_size(op, described) ||
                   described->max - described->min < MOST_VALUES) {
            walk.varied |= 1U << i;
        } else if (i != op->size_field && described->min && described->max < LARGEST_BUFFER &&
                   field_with_role(op->inputs, ROLE_REDUNDANCY) >= 0) {
            walk.buffer = (int)i;
        }
    }
    return walk;
}

bool settings_next(settings_walk *walk) {
    for (size_t i = walk->op->inputs.count; i--;) {
        const field *described = &walk->op->inputs.items[i];
        int64_t *number = &walk->in.values[i].number;
        if (!(walk->varied >> i & 1)) {
            continue;
        }
        for (size_t k = 0; k + 1 < described->choice_count; k++) {
            if (described->choices[k] == *number) {
                *number = described->choices[k + 1];
                return true;
            }
        }
        if (!described->choices && *number < described->max) {
            *number = is_lifting_size(walk->op, described)
                          ? table_fit(&NR_SEGMENTATION.Z, *number + 1)
                          : *number + 1;
            return true;
        }
        *number = described->choices ? described->choices[0] : described->min;
    }
    return false;
}
