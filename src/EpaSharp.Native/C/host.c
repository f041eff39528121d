/* The runtime takes the process for its own. The linker puts these functions in its way, as the process is the host's. */
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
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

/*
 * With no background collections, .NET 10's table of regions ends within a page, which the collector reserves and never
 * opens. A heap that nears its limit would crash there. No other reservation has such a length.
 */
void *__real_mmap(void *place, size_t length, int access, int flags, int file, off_t offset);
void *__wrap_mmap(void *place, size_t length, int access, int flags, int file, off_t offset)
{
    char *start = __real_mmap(place, length, access, flags, file, offset);
    size_t in_last_page = length % (size_t)getpagesize();
    if (start != MAP_FAILED && access == PROT_NONE && in_last_page > 0)
        mprotect(start + length - in_last_page, in_last_page, PROT_READ | PROT_WRITE);
    return start;
}

/* The runtime calls it by both names, which are one function on a 64-bit system. */
void *__wrap_mmap64(void *, size_t, int, int, int, off_t) __attribute__((alias("__wrap_mmap")));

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
