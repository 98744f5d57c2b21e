/* A turbo encoder whose tail bits each come from any place of the right tail. */
#ifndef FAULTS_SOLVABLE_TAILS_H
#define FAULTS_SOLVABLE_TAILS_H

#include "faults/fault.h"
#include "model/turbo/encoder.h"

/* Places count in the order in which the bits are made: x and z in turn, the first encoder first.
 */
enum { TAIL_CONSTANT = TURBO_TAIL_BITS /* as a place, it holds a 0 */ };

typedef struct {
    uint8_t place;
    bool inverted;
} tail_source;

typedef struct {
    tail_source of[TURBO_TAIL_BITS];
} tail_wiring;

tail_wiring right_tail_wiring(void);
/* It has no id and no text, and borrows the wiring. */
fault rewired_tail(const tail_wiring *wiring);

#endif
