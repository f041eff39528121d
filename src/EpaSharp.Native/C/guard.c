/*
 * Starts the .NET runtime at the first call. A runtime that cannot start aborts the whole process, so its needs are
 * checked first; if one is not met, every call returns an error code, and the cause is printed once.
 */
#define _GNU_SOURCE
#include <cpuid.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>

#include "epanet2_enums.h"
#include "guard.h"

/* What guard_admit tells entries.S, if it is not a code for the caller. */
enum { ADMITTED = -1 };

enum { OUT_OF_MEMORY = 101 };

int managed_ENgetversion(int *version);
int managed_EN_geterror(int code, char *message, int maxLength);
int managed_ENgeterror(int code, char *message, int maxLength);

/* Read by every entry. */
_Atomic char guard_is_open;

static int refusal_code;
static const char *refusal_cause;

static int has_all(unsigned bits, unsigned wanted)
{
    return (bits & wanted) == wanted;
}

/* The levels are those of the x86-64 psABI. The runtime itself needs the second. */
static int has_level_2(void)
{
    unsigned a, b, c, d;
    return __get_cpuid(1, &a, &b, &c, &d) && has_all(c, bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT);
}

static int has_level_3(void)
{
    const unsigned system_saves_avx_registers = 6;
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !has_all(c, bit_AVX | bit_FMA | bit_F16C | bit_MOVBE | bit_OSXSAVE))
        return 0;
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    if (!has_all(a, system_saves_avx_registers))
        return 0;
    if (!__get_cpuid_count(7, 0, &a, &b, &c, &d) || !has_all(b, bit_AVX2 | bit_BMI | bit_BMI2))
        return 0;
    return __get_cpuid(0x80000001, &a, &b, &c, &d) && has_all(c, bit_LZCNT);
}

void refuse_calls(int code, const char *cause)
{
    guard_is_open = 0;
    refusal_code = code;
    refusal_cause = cause;
}

static void start_runtime(void)
{
    /* The runtime would make the whole process ignore a broken pipe. */
    struct sigaction on_broken_pipe;
    sigaction(SIGPIPE, NULL, &on_broken_pipe);
    int version;
    managed_ENgetversion(&version);
    sigaction(SIGPIPE, &on_broken_pipe, NULL);
}

static void check_and_start(void)
{
#ifdef ANY_PROCESSOR
    const int needs_level_3 = 0;
#else
    const int needs_level_3 = 1;
#endif
    if (!has_level_2())
        refuse_calls(EPASHARP_UNFIT_PROCESS, "EpaSharp needs a processor with SSE4.2 and POPCNT (x86-64-v2)");
    else if (needs_level_3 && !has_level_3())
        refuse_calls(EPASHARP_UNFIT_PROCESS, "this build of EpaSharp needs a processor with AVX2 and FMA (x86-64-v3). "
                                             "Publish it with -p:AnyProcessor=true for this one");
    else if (!has_address_space())
        refuse_calls(OUT_OF_MEMORY, "EpaSharp needs 128 MB of address space, and this process's limit (ulimit -v) leaves less");
    else
    {
        watch_forks();
        start_runtime();
        guard_is_open = 1;
    }
}

static void print_refusal(void)
{
    fprintf(stderr, "libepanet2: Error %d: %s.\n", refusal_code, refusal_cause);
}

/* Stands in for EN_geterror. */
static int describe_refusal(char *message, int maxLength)
{
    if (message == NULL || maxLength <= 0)
        return refusal_code;
    snprintf(message, (size_t)maxLength, "Error %d: %s", refusal_code, refusal_cause);
    return 0;
}

/* Gives ADMITTED, or the result of the call. The arguments are the caller's first six that are not floating point. */
int guard_admit(void *function, const intptr_t *arguments)
{
    static pthread_once_t checked = PTHREAD_ONCE_INIT;
    static pthread_once_t printed = PTHREAD_ONCE_INIT;
    pthread_once(&checked, check_and_start);
    if (guard_is_open)
        return ADMITTED;
    pthread_once(&printed, print_refusal);
    if (function == (void *)managed_EN_geterror || function == (void *)managed_ENgeterror)
        return describe_refusal((char *)arguments[1], (int)arguments[2]);
    return refusal_code;
}
