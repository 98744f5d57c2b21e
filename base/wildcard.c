#include "base/wildcard.h"

#include <string.h>

/* What follows the pattern's first item if the letter fits that; else NULL. */
static const char *after_item(const char *pattern, char letter) {
    if (*pattern == '[') {
        bool negated = pattern[1] == '!' || pattern[1] == '^';
        const char *item = pattern + 1 + negated;
        const char *end = *item ? strchr(item + 1, ']') : NULL;
        bool found = false;
        while (end && item < end) {
            bool is_span = item + 2 < end && item[1] == '-';
            found |= letter >= item[0] && letter <= item[is_span ? 2 : 0];
            item += is_span ? 3 : 1;
        }
        if (end) {
            return found != negated ? end + 1 : NULL;
        }
    }
    if (*pattern == '\\') {
        return pattern[1] == letter ? pattern + 2 : NULL;
    }
    return *pattern == '?' || *pattern == letter ? pattern + 1 : NULL;
}

bool wildcard_matches(const char *pattern, const char *name) {
    const char *after_star = NULL;
    const char *star_reach = NULL;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            star_reach = name;
            continue;
        }
        pattern = after_item(pattern, *name++);
        if (!pattern && !after_star) {
            return false;
        }
        if (!pattern) {
            pattern = after_star;
            name = ++star_reach;
        }
    }
    return !pattern[strspn(pattern, "*")];
}
