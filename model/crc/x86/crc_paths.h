/* The engine's paths for x86-64. Each names its own instructions, so the build needs no flags. */
#ifndef MODEL_CRC_X86_CRC_PATHS_H
#define MODEL_CRC_X86_CRC_PATHS_H

#include "model/crc/engine.h"

extern const crc_path CRC_PCLMUL, CRC_VPCLMUL_256, CRC_VPCLMUL_512, CRC_GFNI;

/* The kernel of CRC_VPCLMUL_512, to which CRC_GFNI leaves short inputs. */
uint32_t crc_fold_512(const crc_engine *engine, uint32_t state, const uint8_t *bytes, size_t size);

#endif
