/* The Hamming distance of a CRC at every payload length. */
#ifndef AUDIT_DISTANCE_H
#define AUDIT_DISTANCE_H

#include "audit/polynomial.h"

enum { MAX_DISTANCE = 6, NO_LAST_PAYLOAD = -1 };

/* Payloads that share a distance. */
typedef struct {
    unsigned distance; /* MAX_DISTANCE + 1 stands for that or more, and has no witness */
    int64_t first_payload_bits, last_payload_bits;
    /* Flipping these bits of a codeword, counted from the first sent, goes undetected. */
    int64_t witness[MAX_DISTANCE];
} distance_band;

/* From the shortest payloads to the longest, with no gap. */
typedef struct {
    size_t count;
    distance_band bands[MAX_DISTANCE];
} distance_profile;

/* The polynomial must be measurable. */
distance_profile distance_profile_of(polynomial generator);
/* For a payload of 1 bit or more. */
const distance_band *distance_at(const distance_profile *profile, int64_t payload_bits);

/* "4", "7 or more"; "5 to 517", "518 or more"; "0, 1, 18, 24" */
short_text band_distance_text(const distance_band *band);
short_text band_payloads_text(const distance_band *band);
short_text band_witness_text(const distance_band *band);

#endif
