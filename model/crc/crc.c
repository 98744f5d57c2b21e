#include "model/crc/crc.h"

static crc_engine engines[CRC_CODE_COUNT];

#define CODE(id, ...) [id] = {__VA_ARGS__, &engines[id]}

const crc_code CRC_CODES[CRC_CODE_COUNT] = {
    /* D^24 + D^23 + D^18 + D^17 + D^14 + D^11 + D^10 + D^7 + D^6 + D^5 + D^4 + D^3 + D + 1 */
    CODE(CRC_24A, "24a", "CRC24A", 24, 0x864cfb, 0, 0),
    /* D^24 + D^23 + D^6 + D^5 + D + 1 */
    CODE(CRC_24B, "24b", "CRC24B", 24, 0x800063, 0, 0),
    /* D^24 + D^23 + D^21 + D^20 + D^17 + D^15 + D^13 + D^12 + D^8 + D^4 + D^2 + D + 1 */
    CODE(CRC_24C, "24c", "CRC24C", 24, 0xb2b117, 0, 0),
    /* D^16 + D^12 + D^5 + 1 */
    CODE(CRC_16, "16", "CRC16", 16, 0x1021, 0, 0),
    /* D^12 + D^11 + D^3 + D^2 + D + 1 */
    CODE(CRC_12, "12", "CRC12", 12, 0x80f, 0, 0),
    /* D^11 + D^10 + D^9 + D^5 + 1 */
    CODE(CRC_11, "11", "CRC11", 11, 0x621, 0, 0),
    /* D^8 + D^7 + D^4 + D^3 + D + 1 */
    CODE(CRC_8, "8", "CRC8", 8, 0x9b, 0, 0),
    /* D^6 + D^5 + 1 */
    CODE(CRC_6, "6", "CRC6", 6, 0x21, 0, 0),
    /* D^16 + D^12 + D^5 + 1, as the source's example has it, not its equation 275 */
    CODE(CRC_WIMAX_BURST, "burst", "the 802.16m burst CRC", 16, 0x1021, 0xffff, 0xffff),
    /* D^16 + D^15 + D^2 + 1 */
    CODE(CRC_WIMAX_FEC, "fec", "the 802.16m FEC block CRC", 16, 0x8005, 0, 0),
};

/* Early, so that the constructors of a program that links the library find them ready. */
__attribute__((constructor(101))) static void prepare_engines(void) {
    for (size_t i = 0; i < CRC_CODE_COUNT; i++) {
        crc_engine_init(&engines[i], CRC_CODES[i].width, CRC_CODES[i].polynomial);
    }
}

uint32_t crc_bit_serial(unsigned width, uint32_t polynomial, uint32_t preset, bit_string data) {
    uint32_t state = preset;
    for (size_t i = 0; i < data.count; i++) {
        unsigned feedback = (state >> (width - 1) & 1) ^ bit_at(data.bytes, i);
        state = (state << 1 & low_ones(width)) ^ (feedback ? polynomial : 0);
    }
    return state;
}
