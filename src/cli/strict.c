#include "strict.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "command.h"
#include "paths.h"
#include "settings/home.h"
#include "summary.h"

#define REPORT_VARIABLE "VKMETAL_REPORT_FILE"

static const int forwarded_signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM,
                                        SIGUSR1, SIGUSR2, SIGALRM};

enum {
    FORWARDED_COUNT = sizeof forwarded_signals / sizeof *forwarded_signals,
};

static volatile sig_atomic_t child;

static void forward_signal(int number, siginfo_t *info, void *context)
{
    (void)context;
    int saved = errno;
    /* The terminal, which has no process ID, sends these two to the child as well. */
    bool from_keyboard = info->si_pid == 0 && (number == SIGINT || number == SIGQUIT);
    if (child > 0 && !from_keyboard)
        kill(child, number);
    errno = saved;
}

/* The child writes to `failure_pipe` if it cannot become the program. */
static pid_t start_child(char **program, int failure_pipe)
{
    /* Signals wait until there is a child to take them. */
    sigset_t forwarded, original;
    sigemptyset(&forwarded);
    for (size_t i = 0; i < FORWARDED_COUNT; i++)
        sigaddset(&forwarded, forwarded_signals[i]);
    sigprocmask(SIG_BLOCK, &forwarded, &original);
    /* An inherited SIG_IGN would discard the child's status. */
    signal(SIGCHLD, SIG_DFL);

    child = fork();
    if (child == 0) {
        sigprocmask(SIG_SETMASK, &original, NULL);
        fcntl(failure_pipe, F_SETFD, FD_CLOEXEC);
        int status = exec_program(program);
        _exit(write(failure_pipe, "", 1) == 1 ? status : STATUS_CANNOT_START);
    }
    struct sigaction action = {.sa_sigaction = forward_signal, .sa_flags = SA_SIGINFO | SA_RESTART};
    for (size_t i = 0; i < FORWARDED_COUNT; i++)
        sigaction(forwarded_signals[i], &action, NULL);
    sigprocmask(SIG_SETMASK, &original, NULL);
    return child;
}

/* STATUS_OK if the program ran, however it ended; else the status to exit with. */
static int run_child(char **program, int *wait_status)
{
    int ends[2];
    if (pipe(ends) != 0) {
        print_error("cannot make a pipe: %s", strerror(errno));
        return STATUS_CANNOT_START;
    }
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    pid_t started = start_child(program, ends[1]);
    bool waited = started > 0 && waitpid(started, wait_status, 0) == started;
    child = 0;
    if (!waited)
        print_error("cannot run %s: %s", program[0], strerror(errno));
    close(ends[1]);
    bool exec_failed = waited && read(ends[0], &(char){0}, 1) == 1;
    close(ends[0]);
    if (exec_failed)
        return WEXITSTATUS(*wait_status);
    return waited ? STATUS_OK : STATUS_CANNOT_START;
}

static int die_of(int number)
{
    /* The program's core file is the one worth keeping. */
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    signal(number, SIG_DFL);
    raise(number);
    return 128 + number;
}

static FILE *create_report(char path[PATH_MAX])
{
    const char *folder = getenv("TMPDIR");
    if (!folder || *folder != '/')
        folder = "/tmp";
    snprintf(path, PATH_MAX, "%s/vkmetal-report-XXXXXX", folder);
    int descriptor = mkstemp(path);
    if (descriptor < 0) {
        print_error("cannot create a file in %s: %s", folder, strerror(errno));
        return NULL;
    }
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    FILE *report = fdopen(descriptor, "r");
    if (!report) {
        print_error("cannot read %s: %s", path, strerror(errno));
        close(descriptor);
        unlink(path);
    }
    return report;
}

/* `copy` is the report file that the user, or an outer strict run, asked for; it may be NULL. */
static int run_and_judge(char **program, FILE *copy, int *fatal_signal)
{
    char path[PATH_MAX];
    FILE *report = create_report(path);
    if (!report)
        return STATUS_CANNOT_START;
    int wait_status = 0;
    int start_status = set_variable(REPORT_VARIABLE, path) ? run_child(program, &wait_status)
                                                           : STATUS_CANNOT_START;
    unlink(path);
    bool clean = start_status == STATUS_OK && summarize_report(report, copy);
    fclose(report);

    if (start_status != STATUS_OK)
        return start_status;
    if (WIFSIGNALED(wait_status))
        *fatal_signal = WTERMSIG(wait_status);
    else if (WEXITSTATUS(wait_status) != 0)
        return WEXITSTATUS(wait_status);
    return clean ? STATUS_OK : STATUS_FAILED;
}

static FILE *open_copy(const char *named)
{
    char *path = home_expand(named);
    if (!path) {
        print_error("cannot expand %s: %s", named, home_error(errno));
        return NULL;
    }
    FILE *copy = fopen(path, "ae");
    if (copy)
        setvbuf(copy, NULL, _IOLBF, 0); /* Whole lines, since other processes may append too. */
    else
        print_error("cannot write %s: %s", path, strerror(errno));
    free(path);
    return copy;
}

int run_strictly(char **program)
{
    const char *copy_path = getenv(REPORT_VARIABLE);
    FILE *copy = NULL;
    if (copy_path && *copy_path) {
        copy = open_copy(copy_path);
        if (!copy)
            return STATUS_CANNOT_START;
    }
    int fatal_signal = 0;
    int status = run_and_judge(program, copy, &fatal_signal);
    if (copy)
        fclose(copy);
    return fatal_signal ? die_of(fatal_signal) : status;
}
