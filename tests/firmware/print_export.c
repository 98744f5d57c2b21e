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

static void print_bits(const phyproof_vector_bits *bits) {
    printf("{\"bits\": %" PRIu32 ", \"hex\": ", bits->bit_count);
    print_hex(bits->bytes, (bits->bit_count + 7) / 8);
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
    printf("%s", item->kind == PHYPROOF_VECTOR_LIST ? "[" : "");
    for (size_t i = 0; i < item->number; i++) {
        printf("%s", i ? ", " : "");
        print_bits(&item->strings[i]);
    }
    printf("%s", item->kind == PHYPROOF_VECTOR_LIST ? "]" : "");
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
