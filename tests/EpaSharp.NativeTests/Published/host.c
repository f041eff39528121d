/* A program that loads the library as Python or MATLAB does, and checks one thing about its life there: host LIBRARY CHECK. */
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "epanet2_2.h"

#define MB (1L << 20)
#define CALL(name, ...) ((__typeof__(name) *)dlsym(library, #name))(__VA_ARGS__)
#define EXPECT(condition) expect(condition, #condition, __LINE__)

static const char *library_path;
static void *library;

static void expect(int holds, const char *condition, int line)
{
    if (holds)
        return;
    printf("host.c:%d: expected %s\n", line, condition);
    exit(1);
}

static EN_Project open_small_model(void)
{
    EN_Project project;
    EXPECT(CALL(EN_createproject, &project) == 0);
    EXPECT(CALL(EN_open, project, "small.inp", "/dev/null", "") == 0);
    return project;
}

/* Opens, solves and deletes a project, and gives a pressure. */
static double solve(void)
{
    EN_Project project = open_small_model();
    double pressure;
    EXPECT(CALL(EN_solveH, project) == 0);
    EXPECT(CALL(EN_solveQ, project) == 0);
    EXPECT(CALL(EN_getnodevalue, project, 1, EN_PRESSURE, &pressure) == 0);
    EXPECT(CALL(EN_deleteproject, project) == 0);
    return pressure;
}

/* A whole run starts a thread. */
static void run(const char *report)
{
    EN_Project project;
    EXPECT(CALL(EN_createproject, &project) == 0);
    EXPECT(CALL(EN_runproject, project, "town.inp", report, "/dev/null", NULL) == 0);
    EXPECT(CALL(EN_deleteproject, project) == 0);
}

static int count_entries(const char *folder)
{
    DIR *entries = opendir(folder);
    int count = 0;
    while (readdir(entries) != NULL)
        count++;
    closedir(entries);
    return count;
}

static long resident_bytes(void)
{
    long size, resident;
    FILE *sizes = fopen("/proc/self/statm", "r");
    EXPECT(fscanf(sizes, "%ld %ld", &size, &resident) == 2);
    fclose(sizes);
    return resident * getpagesize();
}

static void leaks_nothing(void)
{
    /* Garbage cannot be told from a leak by size, so the heap gets a limit that a leak of 1 kB a round would break. */
    setenv("DOTNET_GCHeapHardLimit", "0xA00000", 1);
    int files = 0, threads = 0;
    long resident = 0, allocated = 0;
    for (int round = 0; round <= 10000; round++)
    {
        if (round % 5 == 0)
            solve();
        else
            EXPECT(CALL(EN_deleteproject, open_small_model()) == 0);
        if (round != 1000)
            continue;
        files = count_entries("/proc/self/fd");
        threads = count_entries("/proc/self/task");
        resident = resident_bytes();
        allocated = (long)mallinfo2().uordblks;
    }
    printf("resident: %ld kB, then %ld kB\n", resident >> 10, resident_bytes() >> 10);
    EXPECT(count_entries("/proc/self/fd") == files);
    EXPECT(count_entries("/proc/self/task") == threads);
    EXPECT(resident_bytes() < resident + 10 * MB);
    EXPECT((long)mallinfo2().uordblks < allocated + MB / 8);
}

static void in_child(void (*work)(void))
{
    fflush(stdout);
    pid_t child = fork();
    if (child == 0)
    {
        alarm(60);
        work();
        exit(0);
    }
    int status;
    EXPECT(waitpid(child, &status, 0) == child && status == 0);
}

static double parents_pressure;

static void work_as_the_parent_did(void)
{
    for (int round = 0; round < 2; round++)
        run("/dev/null");
    EXPECT(solve() == parents_pressure);
}

static void work_and_fork_again(void)
{
    work_as_the_parent_did();
    in_child(work_as_the_parent_did);
}

static void works_after_fork(void)
{
    /* So that garbage is collected many times in each process. */
    setenv("DOTNET_GCgen0size", "0x40000", 1);
    parents_pressure = solve();
    for (int round = 0; round < 2; round++)
    {
        in_child(work_and_fork_again);
        work_as_the_parent_did();
    }
}

static pthread_barrier_t meeting;

static void *solve_and_linger(void *unused)
{
    parents_pressure = solve();
    pthread_barrier_wait(&meeting);
    pthread_barrier_wait(&meeting);
    return unused;
}

static void be_refused(void)
{
    EN_Project project;
    char message[EN_MAXMSG + 1];
    EXPECT(CALL(EN_createproject, &project) == EPASHARP_UNFIT_PROCESS);
    EXPECT(CALL(EN_geterror, EPASHARP_UNFIT_PROCESS, message, EN_MAXMSG) == 0 && strstr(message, "forked"));
}

static void refuses_a_fork_that_loses_a_thread(void)
{
    pthread_t thread;
    pthread_barrier_init(&meeting, NULL, 2);
    pthread_create(&thread, NULL, solve_and_linger, NULL);
    pthread_barrier_wait(&meeting);
    in_child(be_refused);
    pthread_barrier_wait(&meeting);
    pthread_join(thread, NULL);
    in_child(work_as_the_parent_did);
}

static void survives_dlclose(void)
{
    double first = solve();
    for (int round = 0; round < 20; round++)
    {
        EXPECT(dlclose(library) == 0);
        library = dlopen(library_path, RTLD_NOW);
        EXPECT(solve() == first);
    }
}

static void leave_quietly(int signal)
{
    _exit(signal == SIGSEGV ? 0 : 1);
}

static void fault(void)
{
    raise(SIGSEGV);
    exit(1);
}

static void leaves_the_process_alone(void)
{
    struct sigaction before[NSIG] = {0};
    signal(SIGSEGV, leave_quietly);
    for (int signal = 1; signal < SIGRTMIN; signal++)
        sigaction(signal, NULL, &before[signal]);
    srand48(7);
    double expected = drand48();
    srand48(7);

    run("");
    solve();

    EXPECT(drand48() == expected);
    for (int signal = 1; signal < SIGRTMIN; signal++)
    {
        struct sigaction after = {0};
        sigaction(signal, NULL, &after);
        EXPECT(after.sa_handler == before[signal].sa_handler || signal == SIGSEGV || signal == SIGFPE);
    }
    /* The runtime passes on a fault that is not its own. */
    in_child(fault);
    printf("\n");
}

static void limit_address_space(long limit, long taken)
{
    struct rlimit bounds = {limit, limit};
    EXPECT(setrlimit(RLIMIT_AS, &bounds) == 0);
    EXPECT(mmap(NULL, taken, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != MAP_FAILED);
}

static void lives_in_what_address_space_is_left(void)
{
    limit_address_space(1000 * MB, 800 * MB);
    run("/dev/null");

    /* It is used up with an error code, and can be won back. */
    enum { FACTORS = 100000 };
    static double factors[FACTORS];
    EN_Project project = open_small_model();
    int code = 0;
    for (int pattern = 2; code == 0; pattern++)
    {
        char id[EN_MAXID + 1];
        sprintf(id, "%d", pattern);
        code = CALL(EN_addpattern, project, id);
        if (code == 0)
            code = CALL(EN_setpattern, project, pattern, factors, FACTORS);
    }
    EXPECT(code == 101);
    EXPECT(CALL(EN_deleteproject, project) == 0);
    run("/dev/null");
}

static void refuses_too_little_address_space(void)
{
    EN_Project project;
    limit_address_space(1000 * MB, 950 * MB);
    EXPECT(CALL(EN_createproject, &project) == 101);
}

int main(int count, char **arguments)
{
#define CHECK(name) {#name, name}
    const struct
    {
        const char *name;
        void (*run)(void);
    } checks[] = {
        CHECK(leaks_nothing),
        CHECK(works_after_fork),
        CHECK(refuses_a_fork_that_loses_a_thread),
        CHECK(survives_dlclose),
        CHECK(leaves_the_process_alone),
        CHECK(lives_in_what_address_space_is_left),
        CHECK(refuses_too_little_address_space),
    };
    EXPECT(count == 3);
    library_path = arguments[1];
    library = dlopen(library_path, RTLD_NOW);
    EXPECT(library != NULL);
    for (size_t i = 0; i < sizeof checks / sizeof *checks; i++)
    {
        if (strcmp(checks[i].name, arguments[2]) != 0)
            continue;
        checks[i].run();
        printf("%s: passed\n", checks[i].name);
    }
    return 0;
}
