#include "model/turbo/trellis.h"

#ifdef __x86_64__
#define LANES 16
#include "model/turbo/x86/windows.h"

void turbo_decode_avx2(arena *pool, turbo_job *jobs, size_t count) {
    decode_in_lanes(pool, jobs, count);
}
#endif
