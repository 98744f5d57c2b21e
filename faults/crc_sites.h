/* Puts a fault into the steps that every CRC and every segmentation shares. */
#ifndef FAULTS_CRC_SITES_H
#define FAULTS_CRC_SITES_H

#include "faults/fault.h"

/* For the player's own workspace. */
void alter_crc_sites(workspace *work);

/* The code with another polynomial; valid until the next call of this. */
crc_code code_with_polynomial(workspace *work, const crc_code *code, uint32_t polynomial);

#endif
