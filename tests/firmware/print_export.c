/* Prints all that a C export holds as JSON, a case a line, with ids and flags in hex. */
#include "phyproof_vectors.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static void print_hex(const void *bytes, size_t size) {
    putchar('"');
    for (size_t i = 0; i < size; i++) {
        printf("%02x", ((const uint8_t *)bytes)[i]);
    }
    putchar('"');
}

static void print_string(const phyproof_vector_bits *bits, int is_soft) {
    printf("{\"%s\": %" PRIu32 ", \"hex\": ", is_soft ? "soft" : "bits", bits->bit_count);
    if (is_soft) {
        putchar('"');
        for (uint32_t i = 0; i < bits->bit_count; i++) {
            int soft = phyproof_vector_soft(bits, i);
            printf(soft < -128 || soft > 127 ? "?%x" : "%02x", (unsigned)(soft + 256) % 256);
        }
        putchar('"');
    } else {
        print_hex(bits->bytes, (bits->bit_count + 7) / 8);
    }
    printf(", \"null\": [");
    for (size_t i = 0; i < bits->filler_count; i++) {
        printf("%s[%" PRIu32 ", %" PRIu32 "]", i ? ", " : "", bits->fillers[i].start,
               bits->fillers[i].count);
    }
    printf("]}");
}

static void print_value(const phyproof_vector_value *item) {
    if (item->kind == PHYPROOF_VECTOR_NUMBER) {
        printf("%" PRIu32, item->number);
        return;
    }
    int is_soft = item->kind == PHYPROOF_VECTOR_SOFT || item->kind == PHYPROOF_VECTOR_SOFT_LIST;
    int is_list = item->kind != PHYPROOF_VECTOR_BITS && item->kind != PHYPROOF_VECTOR_SOFT;
    printf("%s", is_list ? "[" : "");
    for (uint32_t i = 0; i < item->number; i++) {
        printf("%s", i ? ", " : "");
        if (item->kind == PHYPROOF_VECTOR_INTEGERS) {
            printf("%" PRIu32, phyproof_vector_integer(item, i));
        } else {
            print_string(&item->strings[i], is_soft);
        }
    }
    printf("%s", is_list ? "]" : "");
}

static void print_record(const char *key, const char *const *names,
                         const phyproof_vector_value *values) {
    const char *separator = "";
    printf(", \"%s\": {", key);
    for (size_t i = 0; names[i]; i++) {
        if (values[i].kind != PHYPROOF_VECTOR_ABSENT) {
            printf("%s\"%s\": ", separator, names[i]);
            print_value(&values[i]);
            separator = ", ";
        }
    }
    putchar('}');
}

static void print_case(const phyproof_vector_table *table, const phyproof_vector_case *item) {
    printf("{\"operation\": \"%s\", \"basis\": \"%s\", \"clause\": \"%s\", \"id\": ",
           table->operation, table->basis, table->clause);
    print_hex(item->id, strlen(item->id));
    printf(", \"flags\": [");
    for (size_t i = 0; item->flags[i]; i++) {
        printf("%s", i ? ", " : "");
        print_hex(item->flags[i], strlen(item->flags[i]));
    }
    putchar(']');
    print_record("in", table->inputs, item->in);
    print_record("out", table->outputs, item->out);
    puts("}");
}

int main(void) {
    for (size_t i = 0; phyproof_vector_tables[i]; i++) {
        for (size_t j = 0; j < phyproof_vector_tables[i]->case_count; j++) {
            print_case(phyproof_vector_tables[i], &phyproof_vector_tables[i]->cases[j]);
        }
    }
    return 0;
}
