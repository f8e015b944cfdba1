#include "compiler/process.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    USUAL_TIMEOUT_MS = 60000,
    MAX_MESSAGE_BYTES = 64 << 10
};

static uint64_t now_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

/* Gives 0 or an errno. Most of the environment is left out, since it can change what clang makes.
 */
static int spawn(pid_t *child, const char *const *arguments, const int streams[3])
{
    static const char *const passed[] = {"PATH=", "TMPDIR=", "LD_LIBRARY_PATH="};
    char *environment[COUNT_OF(passed) + 1] = {0};
    for (size_t i = 0, count = 0; i < COUNT_OF(passed); i++) {
        char **variable = environ;
        while (variable && *variable && strncmp(*variable, passed[i], strlen(passed[i])) != 0)
            variable++;
        if (variable && *variable)
            environment[count++] = *variable;
    }
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t signals;
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    /* A group of its own, so that a timeout ends the linker too. */
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK |
                                              POSIX_SPAWN_SETSIGDEF);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigaddset(&signals, SIGCHLD);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    int result = 0;
    for (int i = 0; i < 3 && !result; i++)
        result = posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    if (!result)
        result = posix_spawn(child, arguments[0], &actions, &attributes, (char *const *)arguments,
                             environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return result;
}

/* Reads the output and the messages until both end. */
static bool collect(const int pipes[2], struct text *texts[2], size_t limit, uint64_t timeout_ms,
                    struct shader_error *error)
{
    struct pollfd polls[2] = {{.fd = pipes[0], .events = POLLIN},
                              {.fd = pipes[1], .events = POLLIN}};
    for (const uint64_t start = now_ms(); polls[0].fd >= 0 || polls[1].fd >= 0;) {
        if (!CHECK(error, now_ms() - start < timeout_ms,
                   "compiling took more than %" PRIu64
                   " ms; HOSTMETAL_COMPILE_TIMEOUT_MS sets that limit",
                   timeout_ms))
            return false;
        if (poll(polls, 2, 50) <= 0)
            continue;
        for (size_t i = 0; i < 2; i++) {
            char block[16 << 10];
            const ssize_t size = polls[i].revents ? read(polls[i].fd, block, sizeof(block)) : -1;
            if (size == 0)
                polls[i].fd = -1;
            if (size > 0 && (i == 0 || texts[i]->size < MAX_MESSAGE_BYTES))
                text_add_bytes(texts[i], block, (size_t)size);
        }
        if (!CHECK(error, texts[0]->size <= limit, "the source expands to more than %zu MiB",
                   limit >> 20))
            return false;
    }
    return text_check(texts[0], error);
}

static bool finish(pid_t child, struct text *messages, struct shader_error *error)
{
    int status = 0;
    pid_t ended;
    while ((ended = waitpid(child, &status, 0)) < 0 && errno == EINTR)
        ;
    /* A program that ignores SIGCHLD, or reaps every child, leaves only the messages to go by. */
    if (ended < 0 ? !strstr(text_string(messages), "error") : status == 0)
        return true;
    while (messages->size && messages->at[messages->size - 1] == '\n')
        messages->at[--messages->size] = '\0';
    return messages->size ? fail(error, SHADER_INVALID, "%s", messages->at)
                          : fail(error, SHADER_SYSTEM, "clang ended with status %#x", status);
}

static void close_if_open(int descriptor)
{
    if (descriptor >= 0)
        close(descriptor);
}

bool process_run(const char *const *arguments, const struct text *input, struct text *output,
                 size_t limit, struct shader_error *error)
{
    uint64_t timeout_ms;
    if (!text_check(input, error) ||
        !read_setting("HOSTMETAL_COMPILE_TIMEOUT_MS", USUAL_TIMEOUT_MS, &timeout_ms, error))
        return false;
    int out[2] = {-1, -1}, messages_pipe[2] = {-1, -1};
    const int in = memfd_create("shader source", MFD_CLOEXEC);
    pid_t child = 0;
    bool is_done = (in >= 0 && write_fully(in, text_string(input), input->size) &&
                    lseek(in, 0, SEEK_SET) == 0 && pipe2(out, O_CLOEXEC) == 0 &&
                    pipe2(messages_pipe, O_CLOEXEC) == 0 &&
                    !(errno = spawn(&child, arguments, (int[]){in, out[1], messages_pipe[1]}))) ||
                   fail_errno(error, "start clang");
    close_if_open(in);
    close_if_open(out[1]);
    close_if_open(messages_pipe[1]);
    if (is_done && child > 0) {
        struct text messages = {0};
        struct shader_error ignored;
        is_done = collect((int[]){out[0], messages_pipe[0]}, (struct text *[]){output, &messages},
                          limit, timeout_ms ? timeout_ms : UINT64_MAX, error);
        if (!is_done)
            kill(-child, SIGKILL);
        is_done = finish(child, &messages, is_done ? error : &ignored) && is_done;
        text_free(&messages);
    }
    close_if_open(out[0]);
    close_if_open(messages_pipe[0]);
    return is_done;
}
