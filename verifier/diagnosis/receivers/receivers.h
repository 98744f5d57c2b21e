/* The ways of finding a receiver's fault. Its refusals fit too many faults to tell by themselves.
 */
#ifndef VERIFIER_DIAGNOSIS_RECEIVERS_RECEIVERS_H
#define VERIFIER_DIAGNOSIS_RECEIVERS_RECEIVERS_H

#include "verifier/diagnosis/observations/observe.h"
#include "verifier/diagnosis/receivers/sum_laws.h"

/* Sends each fault that was found a word of its own making. Drops those that are refuted, and may
 * confirm one that only showed. */
void probe_receiver(search *hunt);

/* Seeks the wrong sender that the receiver undoes: any known fault, account or table entry. */
void try_senders(search *hunt);
/* The same, for a rate recovery that has this arithmetic. */
void try_senders_by_law(search *hunt, const sum_law *law);
/* For a rate recovery: a sender with a wrong formula, or with two faults. */
void try_sender_pairs(search *hunt);

/* Measures a rate recovery's arithmetic. If that is wrong, this is true, and has stated it with
 * what else is wrong: among the causes found, or else in `clues`. */
bool survey_recovery(search *hunt, json_t *clues);
/* Measures where a rate recovery puts each value. A finding, or NULL. `law` may be NULL. */
json_t *find_misplacing(search *hunt, const sum_law *law);

/* Wrong comparisons of a check that the catalogue lacks. */
void try_check_slips(search *hunt);
/* Bits at the end of a word that a check does not look at. A finding, or NULL. */
json_t *find_uncompared_bits(search *hunt);

/* The whole search for a decoder's fault, once the known ones were tried. */
void seek_in_decoder(search *hunt, observer *watcher, json_t *clues);
/* Whether a decoder does no more than lose words, too few or too plainly to single out a fault. */
bool losses_fit_many(observer *watcher);

/* A decoder's second fault, beside the one that was found: among `found`, or else in `clues`. */
void add_second_fault(search *hunt, json_t *clues);

/* What a decoder is shown to lack, or to get wrong, by words that differ in that alone. Each gives
 * a finding, or NULL. */
json_t *find_narrow_slip(search *hunt);
json_t *find_repair(search *hunt);
json_t *find_inability(search *hunt);
/* The same, without those that concern one part of the code. */
json_t *find_general_inability(search *hunt);
/* Whether the decoder begins to lose words just where the suspect does, as they get worse. */
bool edges_agree(search *hunt, const suspicion *one);

/* Sends words with settings that no case has. Drops the causes that are refuted; if all are, it
 * marks them instead. */
void challenge_decoder(search *hunt);
/* A measure of the erasures that a decoder bears in that sender's words; for NULL, that the
 * reference bears in the right ones. */
int reserve_with(search *hunt, fault_player *sender);

/* The catalogued faults with which the reference decoder fails most nearly the same cases. */
void guess_decoder_fault(search *hunt);

#endif
