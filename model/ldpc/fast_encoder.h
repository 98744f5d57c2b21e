/* LDPC encoding on whole words and vectors. */
#ifndef MODEL_LDPC_FAST_ENCODER_H
#define MODEL_LDPC_FAST_ENCODER_H

#include "base/cpu.h"
#include "model/ldpc/graph.h"

/* It follows any graph in which the entries that are solved for have no shift. */
bool ldpc_fast_path_suits(const ldpc_code *code);

/* As ldpc_encode_plain. The processor must reach `level`. */
bit_string ldpc_encode_fast(arena *pool, const ldpc_code *code, bit_string c, cpu_level level);

#endif
