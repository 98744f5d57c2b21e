/* Times CRC24A on each path of the engine, and in ipsec-mb where that is linked.
 * Prints lines of "contender bits nanoseconds"; "engine" is the path that phyproof chooses,
 * and "init" is the building of an engine. */
#include "base/random.h"
#include "model/crc/crc.h"
#include "tests/bench/clock.h"

#include <stdio.h>
#include <stdlib.h>

#ifdef HAVE_IPSEC_MB
#include <intel-ipsec-mb.h>
#endif

/* Contenders take turns in short rounds and the best round counts, so that other load on the
 * machine favours none. */
enum { ROUNDS = 1000, MAX_CONTENDERS = 8, MAX_BITS = 1000000 };

typedef struct {
    const char *name;
    uint32_t (*crc)(const void *context, const uint8_t *bytes, size_t bit_count);
    const void *context;
} contender;

static contender contenders[MAX_CONTENDERS];
static size_t contender_count;

static uint32_t engine_crc(const void *engine, const uint8_t *bytes, size_t bit_count) {
    return crc_engine_run(engine, 0, bytes, bit_count);
}

static void enter_engines(void) {
    static crc_engine engines[MAX_CONTENDERS];
    const crc_code *code = &CRC_CODES[CRC_24A];
    contenders[contender_count++] = (contender){"engine", engine_crc, code->engine};
    for (size_t i = 0; CRC_PATHS[i]; i++) {
        if (CRC_PATHS[i]->runs_here()) {
            crc_engine_init_path(&engines[i], code->width, code->polynomial, CRC_PATHS[i]);
            contenders[contender_count++] =
                (contender){CRC_PATHS[i]->name, engine_crc, &engines[i]};
        }
    }
}

#ifdef HAVE_IPSEC_MB
static uint32_t ipsec_mb_crc(const void *manager, const uint8_t *bytes, size_t bit_count) {
    return IMB_CRC24_LTE_A((const IMB_MGR *)manager, bytes, bit_count / 8);
}

static void enter_ipsec_mb(void) {
    IMB_MGR *manager = alloc_mb_mgr(0);
    if (!manager) {
        memory_exhausted();
    }
    init_mb_mgr_auto(manager, NULL);
    contenders[contender_count++] = (contender){"ipsec-mb", ipsec_mb_crc, manager};
}
#endif

/* Nanoseconds a call. Every answer is checked, so a fast wrong one cannot win. */
static double time_round(const contender *who, bit_string data, uint32_t expected) {
    size_t calls = 4 * (size_t)MAX_BITS / (data.count + 1000) + 4;
    uint32_t wrong = 0;
    double start = now_ns();
    for (size_t i = 0; i < calls; i++) {
        wrong |= who->crc(who->context, data.bytes, data.count) ^ expected;
    }
    double elapsed = now_ns() - start;
    if (wrong) {
        fprintf(stderr, "%s gives a wrong CRC24A of %u bits\n", who->name, data.count);
        exit(1);
    }
    return elapsed / (double)calls;
}

static void compete(bit_string data) {
    const crc_code *code = &CRC_CODES[CRC_24A];
    uint32_t expected = crc_bit_serial(code->width, code->polynomial, 0, data);
    double best[MAX_CONTENDERS] = {0};
    for (int round = 0; round < ROUNDS; round++) {
        for (size_t i = 0; i < contender_count; i++) {
            double taken = time_round(&contenders[i], data, expected);
            best[i] = round == 0 || taken < best[i] ? taken : best[i];
        }
    }
    for (size_t i = 0; i < contender_count; i++) {
        printf("%s %u %.3f\n", contenders[i].name, data.count, best[i]);
    }
}

static void time_init(void) {
    static crc_engine engine;
    double start = cpu_ns();
    for (uint32_t polynomial = 0; polynomial < ROUNDS; polynomial++) {
        crc_engine_init(&engine, 24, polynomial);
    }
    printf("init 0 %.3f\n", (cpu_ns() - start) / ROUNDS);
}

int main(int argc, char **argv) {
    enter_engines();
#ifdef HAVE_IPSEC_MB
    enter_ipsec_mb();
#endif
    static _Alignas(64) uint8_t bytes[MAX_BITS / 8];
    random_stream stream = random_for(1, "bench");
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)random_next(&stream);
    }
    for (int i = 1; i < argc; i++) {
        size_t bit_count = strtoul(argv[i], NULL, 10);
        if (bit_count == 0 || bit_count % 8 || bit_count > MAX_BITS) {
            fprintf(stderr, "usage: bench_crc BITS...  (whole bytes, up to %d bits)\n", MAX_BITS);
            return 2;
        }
        compete(bits_view(bytes, bit_count));
    }
    time_init();
    return 0;
}
