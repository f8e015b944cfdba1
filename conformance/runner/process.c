#include "runner/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/select.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "runner/preload.h"

extern char **environ; /* NOLINT(readability-redundant-declaration): macOS does not declare it */

enum {
    OUTPUT_LIMIT = 64 * 1024
};

struct job {
    pid_t process; /* Also its group. 0 while the slot is free. */
    bool timed_out;
    FILE *output;
    double start;
    struct result *result;
};

/* How a case's process is made. */
struct launcher {
    int argc;
    char **argv;
    bool forks;
    sigset_t mask;
};

static const int watched_signals[] = {SIGCHLD, SIGINT, SIGTERM, SIGHUP, SIGPIPE};
static volatile sig_atomic_t stop_signal;

static void note_signal(int number)
{
    if (number != SIGCHLD)
        stop_signal = number;
}

/* Blocks the watched signals, which then arrive only while the runner sleeps. */
static void watch_signals(sigset_t *original_mask)
{
    sigset_t blocked;
    sigemptyset(&blocked);
    for (size_t i = 0; i < COUNT_OF(watched_signals); i++) {
        const int number = watched_signals[i];
        struct sigaction action;
        sigaction(number, NULL, &action);
        if (number != SIGCHLD && action.sa_handler == SIG_IGN)
            continue;
        action = (struct sigaction){.sa_handler = note_signal};
        sigaction(number, &action, NULL);
        sigaddset(&blocked, number);
    }
    sigprocmask(SIG_BLOCK, &blocked, original_mask);
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

/* Returns 0 or an errno value. */
static int spawn(struct job *job, const struct launcher *launcher)
{
    const int argc = launcher->argc;
    char **argv = launcher->argv;
    char **arguments = calloc((size_t)argc + 3, sizeof(*arguments));
    if (!arguments)
        return ENOMEM;
    memcpy(arguments, argv, (size_t)argc * sizeof(*arguments));
    arguments[argc] = "--case";
    arguments[argc + 1] = job->result->test_case->name;

    const int output = fileno(job->output);
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, output, STDERR_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &launcher->mask);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
    const int error = posix_spawnp(&job->process, argv[0], &files, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    free(arguments);
    return error;
}

static _Noreturn void become_case(const struct job *job, const sigset_t *mask)
{
    setpgid(0, 0);
    dup2(fileno(job->output), STDOUT_FILENO);
    dup2(fileno(job->output), STDERR_FILENO);
    for (size_t i = 0; i < COUNT_OF(watched_signals); i++)
        if (signal(watched_signals[i], SIG_DFL) == SIG_IGN)
            signal(watched_signals[i], SIG_IGN);
    sigprocmask(SIG_SETMASK, mask, NULL);
    case_run(job->result->test_case);
    exit(CASE_PASSED);
}

/* Returns 0 or an errno value. */
static int fork_case(struct job *job, const sigset_t *mask)
{
    fflush(NULL);
    job->process = fork();
    if (job->process == 0)
        become_case(job, mask);
    if (job->process < 0)
        return errno;
    /* Both do this, so that the group is there whichever runs first. */
    setpgid(job->process, job->process);
    return 0;
}

static bool start(struct job *job, struct result *result, const struct launcher *launcher)
{
    *job = (struct job){.output = tmpfile(), .start = now(), .result = result};
    int error = errno;
    if (job->output) {
        fcntl(fileno(job->output), F_SETFD, FD_CLOEXEC);
        error = launcher->forks ? fork_case(job, &launcher->mask) : spawn(job, launcher);
    }
    if (job->output && !error)
        return true;
    result->verdict = VERDICT_FAILED;
    snprintf(result->reason, sizeof(result->reason), "cannot start the case: %s", strerror(error));
    if (job->output)
        fclose(job->output);
    job->process = 0;
    return false;
}

/* The end of the file as text, without its last line break. */
static char *read_output(FILE *file)
{
    if (fseek(file, -OUTPUT_LIMIT, SEEK_END) != 0)
        rewind(file);
    char *buffer = malloc(OUTPUT_LIMIT + 1);
    if (!buffer)
        return NULL;
    size_t size = fread(buffer, 1, OUTPUT_LIMIT, file);
    while (size > 0 && buffer[size - 1] == '\n')
        size--;
    for (size_t i = 0; i < size; i++)
        if (!buffer[i])
            buffer[i] = '?';
    char *text = size ? strndup(buffer, size) : NULL;
    free(buffer);
    return text;
}

static void finish(struct job *job, int status, unsigned timeout_seconds)
{
    struct result *result = job->result;
    result->seconds = now() - job->start;
    result->output = read_output(job->output);
    fclose(job->output);
    job->process = 0;

    const char *line_break = result->output ? strrchr(result->output, '\n') : NULL;
    const char *last_line = line_break ? line_break + 1 : result->output;
    const size_t size = sizeof(result->reason);
    result->verdict = VERDICT_FAILED;
    if (job->timed_out) {
        snprintf(result->reason, size, "no result after %u seconds", timeout_seconds);
    } else if (WIFSIGNALED(status)) {
        snprintf(result->reason, size, "killed by signal %d (%s)", WTERMSIG(status),
                 strsignal(WTERMSIG(status)));
    } else if (WEXITSTATUS(status) == CASE_PASSED) {
        result->verdict = VERDICT_PASSED;
    } else if (last_line &&
               (WEXITSTATUS(status) == CASE_FAILED || WEXITSTATUS(status) == CASE_SKIPPED ||
                WEXITSTATUS(status) == CASE_CANNOT_RUN)) {
        result->ends_run = WEXITSTATUS(status) == CASE_CANNOT_RUN;
        result->verdict = WEXITSTATUS(status) == CASE_SKIPPED ? VERDICT_SKIPPED : VERDICT_FAILED;
        snprintf(result->reason, size, "%s", last_line);
    } else {
        snprintf(result->reason, size, "exit status %d", WEXITSTATUS(status));
    }
}

/* Returns whether the job has ended. Whatever it started ends with it. */
static bool poll_job(struct job *job, unsigned timeout_seconds, bool stopping)
{
    siginfo_t ended = {0};
    /* Until the process is reaped, its ID cannot come to name another group. */
    waitid(P_PID, (id_t)job->process, &ended, WEXITED | WNOHANG | WNOWAIT);
    job->timed_out = !ended.si_pid && now() - job->start > timeout_seconds;
    if (!ended.si_pid && !job->timed_out && !stopping)
        return false;
    kill(-job->process, SIGKILL);
    int status = 0;
    waitpid(job->process, &status, 0);
    finish(job, status, timeout_seconds);
    return true;
}

const struct result *process_run_all(int argc, char **argv, const struct options *options,
                                     struct result *results, size_t count,
                                     void (*finished)(const struct options *options,
                                                      const struct result *result, size_t done,
                                                      size_t count))
{
    struct job jobs[OPTIONS_MAX_JOBS] = {0};
    struct launcher launcher = {.argc = argc, .argv = argv, .forks = preload_for_forks()};
    watch_signals(&launcher.mask);
    size_t started = 0;
    size_t done = 0;
    const struct result *obstacle = NULL;
    while (done < (stop_signal || obstacle ? started : count)) {
        const size_t done_before = done;
        for (struct job *job = jobs; job < jobs + options->jobs; job++) {
            const bool stopping = stop_signal || obstacle;
            const bool ended = job->process ? poll_job(job, options->timeout_seconds, stopping)
                                            : started < count && !stopping &&
                                                  !start(job, &results[started++], &launcher);
            if (!ended)
                continue;
            done++;
            if (!stopping && job->result->ends_run)
                obstacle = job->result;
            else if (!stopping)
                finished(options, job->result, done, count);
        }
        if (done == done_before)
            pselect(0, NULL, NULL, NULL, &(struct timespec){.tv_nsec = 250000000}, &launcher.mask);
    }
    sigprocmask(SIG_SETMASK, &launcher.mask, NULL);
    if (stop_signal) {
        signal(stop_signal, SIG_DFL);
        raise(stop_signal);
    }
    return obstacle;
}
