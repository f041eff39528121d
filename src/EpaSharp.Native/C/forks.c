/*
 * Lets a child of fork() go on using the library, as Python's multiprocessing expects.
 *
 * The runtime keeps a list of the threads that have run C# code, and stops each of them to collect garbage. A child has
 * the list but only one of the threads, and the C library gives the stacks of the others, where their entries are, to new
 * threads. So the runtime's one lasting thread, the finalizer, is started here on a stack of its own, and rests during a fork.
 * If any other listed thread would be lost, the child's calls are refused, for they would hang.
 */
#define _GNU_SOURCE
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "epanet2_enums.h"
#include "guard.h"

enum
{
    FINALIZER_STACK_BYTES = 1 << 20,
    /* A thread leaves the list a moment after it can be joined. */
    LONGEST_WAIT_MS = 250
};

/* ---- The finalizer ---- */

void ProcessFinalizers(void);

static pthread_mutex_t finalizer_at_work = PTHREAD_MUTEX_INITIALIZER;
static sem_t finalizer_requests;
static atomic_int has_finalizer;
static _Thread_local int is_finalizer;

static void *finalize_for_ever(void *unused)
{
    is_finalizer = 1;
    pthread_mutex_lock(&finalizer_at_work);
    ProcessFinalizers();
    return unused;
}

static int start_finalizer(void)
{
    void *stack = mmap(NULL, FINALIZER_STACK_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (stack == MAP_FAILED)
        return 0;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstack(&attributes, stack, FINALIZER_STACK_BYTES);

    /* The host's signals are for the host's threads. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_t thread;
    int has_started = pthread_create(&thread, &attributes, finalize_for_ever, NULL) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);

    pthread_attr_destroy(&attributes);
    if (!has_started)
        munmap(stack, FINALIZER_STACK_BYTES);
    return has_started;
}

/* In place of PalStartFinalizerThread. A short run never needs the thread. */
uint32_t __wrap__Z23PalStartFinalizerThreadPFjPvES_(void)
{
    return 1;
}

/* In place of RhEnableFinalization, which the collector calls when there is work. */
void __wrap__Z20RhEnableFinalizationv(void)
{
    if (!atomic_exchange(&has_finalizer, 1))
        has_finalizer = start_finalizer();
    sem_post(&finalizer_requests);
}

uint32_t __wrap_RhpWaitForFinalizerRequest(void)
{
    pthread_mutex_unlock(&finalizer_at_work);
    while (sem_wait(&finalizer_requests) != 0)
        continue;
    pthread_mutex_lock(&finalizer_at_work);
    return 1;
}

/* ---- The other threads. The runtime lists one by giving it a key, whose destructor takes it off the list. ---- */

/* Listed threads whose stacks a child would reuse: all but the finalizer and the process's first. */
static atomic_int losable_threads;
static _Thread_local int is_losable;
static pid_t first_process;
static void (*leave_list)(void *);

static void leave_list_and_count(void *thread)
{
    leave_list(thread);
    losable_threads -= is_losable;
    is_losable = 0;
}

int __real_pthread_key_create(pthread_key_t *key, void (*destructor)(void *));
int __wrap_pthread_key_create(pthread_key_t *key, void (*destructor)(void *))
{
    leave_list = destructor;
    return __real_pthread_key_create(key, leave_list_and_count);
}

int __real_pthread_setspecific(pthread_key_t key, const void *thread);
int __wrap_pthread_setspecific(pthread_key_t key, const void *thread)
{
    /* In a child, the thread that forked has the process's number too, but not the first stack. */
    int is_first = syscall(SYS_gettid) == first_process;
    is_losable = !is_finalizer && !is_first;
    losable_threads += is_losable;
    return __real_pthread_setspecific(key, thread);
}

/* ---- The fork ---- */

static int would_lose_threads(void)
{
    return losable_threads > is_losable;
}

static void before_fork(void)
{
    for (int waited = 0; waited < LONGEST_WAIT_MS && would_lose_threads(); waited++)
        usleep(1000);
    pthread_mutex_lock(&finalizer_at_work);
}

static void in_parent(void)
{
    pthread_mutex_unlock(&finalizer_at_work);
}

static void in_child(void)
{
    pthread_mutex_unlock(&finalizer_at_work);
    sem_init(&finalizer_requests, 0, 0);
    has_finalizer = 0;
    if (would_lose_threads())
        refuse_calls(EPASHARP_UNFIT_PROCESS, "this process was forked while another thread that had used EpaSharp was alive. "
                                             "End such threads first, or start a new process (\"spawn\" in Python)");
}

void watch_forks(void)
{
    first_process = getpid();
    sem_init(&finalizer_requests, 0, 0);
    pthread_atfork(before_fork, in_parent, in_child);
}
