/* The ways of finding a receiver's fault. Its refusals fit too many faults to tell by themselves.
 */
#ifndef VERIFIER_DIAGNOSIS_RECEIVERS_RECEIVERS_H
#define VERIFIER_DIAGNOSIS_RECEIVERS_RECEIVERS_H

#include "verifier/diagnosis/search.h"

/* Sends each fault that was found a word of its own making. Drops those that are refuted, and may
 * confirm one that only showed. */
void probe_receiver(search *hunt);

/* Seeks the wrong sender that the receiver undoes: any known fault, account or table entry. */
void try_senders(search *hunt);

/* The catalogued faults with which the reference decoder fails most nearly the same cases. */
void guess_decoder_fault(search *hunt);

#endif
