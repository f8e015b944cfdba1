#include "child.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness/case.h"

static enum outcome await_outcome(pid_t child)
{
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) != child || !WIFEXITED(status))
        return OUTCOME_FAILED;
    return WEXITSTATUS(status) == CASE_PASSED    ? OUTCOME_MEASURED
           : WEXITSTATUS(status) == CASE_SKIPPED ? OUTCOME_SKIPPED
                                                 : OUTCOME_FAILED;
}

struct answer child_run(const struct driver *driver, const char *const *arguments)
{
    struct answer answer = {OUTCOME_FAILED, "the process ended without a word"};
    /* By its real name: under valgrind, the link itself would start valgrind. */
    char program[PATH_MAX] = "";
    FILE *output = readlink("/proc/self/exe", program, sizeof program - 1) > 0 ? tmpfile() : NULL;
    if (!output) {
        snprintf(answer.last_line, sizeof answer.last_line, "cannot start a process: %s",
                 strerror(errno));
        return answer;
    }
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        dup2(fileno(output), STDOUT_FILENO);
        dup2(fileno(output), STDERR_FILENO);
        driver_enter(driver);
        execv(program, (char *const *)arguments);
        perror(program);
        _exit(CASE_FAILED);
    }
    answer.outcome = await_outcome(child);
    rewind(output);
    while (fgets(answer.last_line, sizeof answer.last_line, output)) {
        if (answer.outcome == OUTCOME_FAILED)
            fputs(answer.last_line, stderr);
    }
    fclose(output);
    answer.last_line[strcspn(answer.last_line, "\n")] = '\0';
    return answer;
}
