#include "system/thread.h"

#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <unistd.h>

bool thread_start(pthread_t *thread, const char *name, void *(*run)(void *), void *argument)
{
    /* A fault must still reach the program's crash handler. */
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};
    sigset_t blocked, original;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof(faults) / sizeof(*faults); i++)
        sigdelset(&blocked, faults[i]);

    pthread_sigmask(SIG_SETMASK, &blocked, &original);
    const int error = pthread_create(thread, NULL, run, argument);
    pthread_sigmask(SIG_SETMASK, &original, NULL);
    if (!error)
        pthread_setname_np(*thread, name);
    errno = error;
    return !error;
}

bool thread_start_detached(const char *name, void *(*run)(void *), void *argument)
{
    pthread_t thread;
    return thread_start(&thread, name, run, argument) && pthread_detach(thread) == 0;
}

bool thread_is_main(void)
{
    return gettid() == getpid();
}

size_t processor_count(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof(allowed), &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
}
