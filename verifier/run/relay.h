/* An implementation as the one who answers the line protocol. */
#ifndef VERIFIER_RUN_RELAY_H
#define VERIFIER_RUN_RELAY_H

#include "formats/protocol_server.h"
#include "verifier/reach/implementation.h"

typedef struct {
    answerer answers; /* first, so that it finds the rest */
    implementation *subject;
    int64_t lost; /* cases that crashed, hung or were not run */
} relay;

relay relay_for(implementation *subject);

#endif
