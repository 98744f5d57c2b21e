/* The memory that a plugin is lent for one case. */
#ifndef PLUGINS_WORKER_BUFFERS_H
#define PLUGINS_WORKER_BUFFERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void buffers_use_guard_pages(void);
bool buffers_are_guarded(void);

/* The caller fills all `size` bytes. */
uint8_t *buffers_lend(size_t size);
/* The fast path, for 1 to 8 bytes in a word padded with zeros. NULL where it does not apply. */
uint8_t *buffers_lend_word(uint64_t word, size_t size);
/* Takes all back. False when one was written to beyond its spare bytes. */
bool buffers_take_back(void);

/* Ends the worker when there is no memory. */
void *worker_resize(void *items, size_t count, size_t item_size);

#endif
