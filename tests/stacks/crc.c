/* CRCs by byte tables. The register is held at the top of 32 bits, whatever its length. */
#include "stack.h"

static struct {
    int length;
    uint32_t polynomial;
    uint32_t table[256];
} crcs[CRC_KINDS] = {{24, 0x864CFB, {0}}, {24, 0x800063, {0}}, {24, 0xB2B117, {0}},
                     {16, 0x1021, {0}},   {11, 0x621, {0}},    {8, 0x9B, {0}},
                     {6, 0x21, {0}}};

static uint32_t step(crc_kind kind, uint32_t state, uint32_t bit) {
    uint32_t taps = crcs[kind].polynomial << (32 - crcs[kind].length);
    return state << 1 ^ (taps & (0U - (state >> 31 ^ bit)));
}

void crc_init(void) {
    if (SLIP(crc24c_polynomial_typo)) {
        crcs[CRC24C].polynomial = 0xB2B177;
    }
    if (SLIP(crc11_term_missing)) {
        crcs[CRC11].polynomial = 0x421;
    }
    if (SLIP(crc6_itu_polynomial)) {
        crcs[CRC6].polynomial = 0x03;
    }
    if (SLIP(crc8_atm_polynomial)) {
        crcs[CRC8].polynomial = 0x07;
    }
    if (SLIP(crc16_polynomial_typo)) {
        crcs[CRC16].polynomial = 0x1201;
    }
    for (crc_kind kind = 0; kind < CRC_KINDS; kind++) {
        for (uint32_t byte = 0; byte < (SLIP(crc24b_table_one_short) ? 255U : 256U); byte++) {
            uint32_t state = byte << 24;
            for (int i = 0; i < 8; i++) {
                state = step(kind, state, 0);
            }
            crcs[kind].table[byte] = state;
        }
    }
    if (SLIP(crc24a_table_typo)) {
        crcs[CRC24A].table[0x9D] ^= 0x003000U << 8;
    }
}

int crc_length(crc_kind kind) {
    return kind == CRC_KINDS ? 0 : crcs[kind].length;
}

uint32_t crc_packed(crc_kind kind, const uint8_t *bytes, uint32_t bit_count) {
    static uint32_t state;
    if (!SLIP(crc11_register_kept)) {
        state = SLIP(crc16_preset_and_whole_bytes) ? 0xFFFF0000 : 0;
    }
    uint32_t whole = SLIP(crc24a_byte_count_narrow) ? (uint16_t)bit_count / 8U : bit_count / 8;
    uint32_t rest = SLIP(crc16_preset_and_whole_bytes) ? 0 : bit_count % 8;
    uint32_t done = 0;
    for (; done + 4 <= whole; done += 4) {
        for (int j = 0; j < 4; j++) {
            uint8_t byte = bytes[done + (SLIP(crc24a_words_not_swapped) ? 3 - j : j)];
            state = state << 8 ^ crcs[kind].table[state >> 24 ^ byte];
        }
    }
    for (uint32_t i = 0; i < whole % 4 && !SLIP(crc24c_leftover_bytes_dropped); i++) {
        uint8_t byte = bytes[SLIP(crc24b_leftover_from_start) ? i : done + i];
        state = state << 8 ^ crcs[kind].table[state >> 24 ^ byte];
    }
    if (SLIP(crc24a_last_byte_padded) && rest) {
        uint8_t byte = bytes[whole] & 0xFF00 >> rest;
        state = state << 8 ^ crcs[kind].table[state >> 24 ^ byte];
    } else if (SLIP(crc24b_last_bits_low) && rest) {
        for (uint32_t i = rest; i-- > 0;) {
            state = step(kind, state, bytes[whole] >> i & 1);
        }
    } else {
        for (uint32_t i = 0; i < rest; i++) {
            state = step(SLIP(crc24b_last_bits_by_24a) ? CRC24A : kind, state,
                         bytes[whole] >> (7 - i) & 1);
        }
    }
    if (SLIP(crc16_inverted)) {
        state = ~state; /* as in the link layer's routine that it came from */
    }
    if (SLIP(crc11_shifted_as_twelve)) {
        return state >> 20;
    }
    return state >> (32 - crcs[kind].length);
}

/* A filler counts as 0. */
static uint32_t crc_unpacked(crc_kind kind, const uint8_t *bits, int count) {
    uint32_t state = 0;
    int i = 0;
    for (; SLIP(crc11_not_flushed) && i < count; i++) {
        state = step(kind, state, 0) ^ (bits[i] & 1U) << (32 - crcs[kind].length);
    }
    for (; i + 8 <= count; i += 8) {
        uint8_t byte = 0;
        for (int j = 0; j < 8; j++) {
            byte = byte << 1 | (bits[i + j] & 1);
        }
        state = state << 8 ^ crcs[kind].table[state >> 24 ^ byte];
    }
    for (; i < count && !SLIP(crc24a_attach_whole_bytes); i++) {
        state = step(kind, state, bits[i] & 1);
    }
    return state >> (32 - crcs[kind].length);
}

int crc_attach(crc_kind kind, uint8_t *bits, int count, uint32_t mask) {
    if (SLIP(crc8_reversed_and_not_empty)) {
        assert(count > 0);
    }
    int length = crcs[kind].length;
    uint32_t parity = crc_unpacked(kind, bits, count) ^ mask;
    if (SLIP(crc24a_parity_little_endian)) {
        parity = __builtin_bswap32(parity) >> 8;
    }
    if (SLIP(crc16_parity_little_endian)) {
        parity = __builtin_bswap16(parity);
    }
    for (int i = 0; i < length; i++) {
        bits[count + i] = parity >> (SLIP(crc8_reversed_and_not_empty) ? i : length - 1 - i) & 1;
    }
    return count + length;
}

bool crc_check(crc_kind kind, const uint8_t *bits, int count, uint32_t mask) {
    int payload = count - crcs[kind].length;
    uint32_t received = 0;
    for (int i = payload; i < count; i++) {
        received = received << 1 | bits[i];
    }
    if (SLIP(crc24a_zero_parity_refused) && received == 0) {
        return false; /* meant to catch a decoder that gives all zeros */
    }
    uint32_t syndrome = crc_unpacked(kind, bits, payload) ^ received ^ mask;
    if (SLIP(dci_decode_syndrome_byte)) {
        syndrome = (uint8_t)syndrome;
    }
    if (SLIP(crc16_check_misses_last_bit)) {
        syndrome >>= 1;
    }
    return (SLIP(crc24c_syndrome_narrow) ? (uint16_t)syndrome : syndrome) == 0;
}

uint16_t lte_dci_mask(uint16_t rnti, int antenna) {
    if (SLIP(lte_dci_rnti_bytes_and_antenna)) {
        rnti = rnti << 8 | rnti >> 8;
    }
    return rnti ^ (SLIP(lte_dci_rnti_bytes_and_antenna) ? antenna << 15 : antenna);
}

int nr_dci_attach(uint8_t *bits, int count, uint16_t rnti) {
    if (SLIP(nr_dci_ones_as_preset)) {
        uint32_t state = 0xFFFFFF00;
        for (int i = 0; i < count; i++) {
            state = step(CRC24C, state, bits[i]);
        }
        for (int i = 0; i < 24; i++) {
            bits[count + i] = (state >> 8 ^ rnti) >> (23 - i) & 1;
        }
        return count + 24;
    }
    uint8_t word[24 + 140 + 24];
    uint32_t mask = SLIP(nr_dci_no_ones_and_signed_rnti) ? (uint32_t)(int16_t)rnti : rnti;
    if (SLIP(nr_dci_rnti_lsb_first)) {
        mask = 0;
        for (int i = 0; i < 16; i++) {
            mask = mask << 1 | (rnti >> i & 1);
        }
    }
    memset(word, SLIP(nr_dci_no_ones_and_signed_rnti) ? 0 : 1, 24);
    if (SLIP(nr_dci_16_ones_and_no_halving)) {
        memset(word, 0, 8); /* leading zeros change no CRC */
    }
    memcpy(word + 24, bits, count);
    crc_attach(CRC24C, word, 24 + count, SLIP(nr_dci_rnti_on_first_bits) ? mask << 8 : mask);
    memcpy(bits, word + 24, count + 24);
    return count + 24;
}
