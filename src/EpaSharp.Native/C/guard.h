/* What the C files around the runtime share. None of it is exported. */
#ifndef GUARD_H
#define GUARD_H

/* From now on every call returns this code. */
void refuse_calls(int code, const char *cause);

/* Call it once, before the runtime starts. */
void watch_forks(void);

/* Whether enough address space is left for the runtime. Call it before the runtime starts. */
int has_address_space(void);

#endif
