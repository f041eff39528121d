/* The runtime takes the process for its own. The linker puts these functions in its way, as the process is the host's. */
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "guard.h"

/* ---- Address space. The collector reserves half of the limit, and aborts if the host has already used too much. ---- */

/* The runtime starts in about a third of this. */
static const rlim64_t least_address_space = 128 << 20;

static rlim64_t address_space_left = RLIM64_INFINITY;

int __real_getrlimit64(int resource, struct rlimit64 *limit);

static rlim64_t address_space_used(void)
{
    unsigned long pages = 0;
    FILE *sizes = fopen("/proc/self/statm", "re");
    if (sizes == NULL)
        return 0;
    int is_read = fscanf(sizes, "%lu", &pages) == 1;
    fclose(sizes);
    return is_read ? pages * (rlim64_t)getpagesize() : 0;
}

int has_address_space(void)
{
    struct rlimit64 limit;
    if (__real_getrlimit64(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM64_INFINITY)
        return 1;
    rlim64_t used = address_space_used();
    address_space_left = limit.rlim_cur > used ? limit.rlim_cur - used : 0;
    return address_space_left >= least_address_space;
}

/* Tells the collector only of what was left when it started. */
int __wrap_getrlimit64(int resource, struct rlimit64 *limit)
{
    int result = __real_getrlimit64(resource, limit);
    if (result == 0 && resource == RLIMIT_AS)
        limit->rlim_cur = address_space_left;
    return result;
}

/* ---- Random numbers. The runtime mixes lrand48 into /dev/urandom, and would reseed the sequence of a host's optimizer. ---- */

static unsigned short own_sequence[3];

void __wrap_srand48(long seed)
{
    own_sequence[1] = (unsigned short)seed;
    own_sequence[2] = (unsigned short)(seed >> 16);
}

long __wrap_lrand48(void)
{
    return nrand48(own_sequence);
}
