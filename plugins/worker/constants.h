/* The plugin's read-only memory, where its string literals lie. */
#ifndef PLUGINS_WORKER_CONSTANTS_H
#define PLUGINS_WORKER_CONSTANTS_H

#include <stdbool.h>

/* `entry` is any address within the plugin. */
void constants_find(const void *entry);
/* Whether this text can never change, so that its address may stand for it. */
bool constants_hold(const char *text);

#endif
