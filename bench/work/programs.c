/* Other people's programs, which export nothing, with and without the layer. */
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "probes/capture.h"
#include "work.h"

#define FFMPEG                                                                                     \
    "ffmpeg -nostdin -v error -init_hw_device vulkan=vk -filter_hw_device vk -f lavfi -i "
#define FILTERS                                                                                    \
    " -vf format=rgba,hwupload,hflip_vulkan,vflip_vulkan,hwdownload,format=rgba -f crc -"
#define GLMARK2 "glmark2 --off-screen --size 320x240 "

enum {
    NOT_FOUND = 127,
    TURN_NS = 20000000,
};

struct program {
    const char *name;
    const char *trial; /* A moment's work, which meets the layer and fills shader caches. */
    const char *work;
    bool prints_checksum;
};

struct run {
    pid_t process; /* 0 once it has ended. */
    FILE *file;
    int status;
    double cpu_ns;
    const char *output;
};

/* It ends with this process, however that ends. */
static pid_t start(const char *prefix, const char *command, int output)
{
    char line[PATH_MAX + 512];
    snprintf(line, sizeof line, "exec %s %s", prefix, command);
    const pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(output, STDOUT_FILENO);
        dup2(output, STDERR_FILENO);
        execl("/bin/sh", "sh", "-c", line, VKMETAL_COMMAND, NULL);
        _exit(NOT_FOUND);
    }
    return child;
}

static struct run run_start(const char *command, bool layered)
{
    FILE *file = tmpfile();
    CHECK(file);
    return (struct run){start(layered ? "\"$0\" run --share-all --" : "", command, fileno(file)),
                        .file = file};
}

/* Until the process stops or ends. */
static void run_await(struct run *run)
{
    struct rusage usage;
    int status;
    CHECK(wait4(run->process, &status, WUNTRACED, &usage) == run->process);
    if (WIFSTOPPED(status))
        return;
    run->process = 0;
    run->status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    run->cpu_ns = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) * 1e9 +
                  (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) * 1e3;
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", fileno(run->file));
    run->output = file_contents(path, NULL);
    fclose(run->file);
}

static void run_pause(struct run *run)
{
    kill(run->process, SIGSTOP);
    run_await(run);
}

static void run_for_a_turn(struct run *run)
{
    if (!run->process)
        return;
    kill(run->process, SIGCONT);
    nanosleep(&(const struct timespec){.tv_nsec = TURN_NS}, NULL);
    run_pause(run);
}

static struct run run(const char *command, bool layered)
{
    struct run whole = run_start(command, layered);
    run_await(&whole);
    return whole;
}

static void try_out(const struct program *program)
{
    setenv("VK_LOADER_DEBUG", "layer", 1);
    const struct run layered = run(program->trial, true);
    unsetenv("VK_LOADER_DEBUG");
    if (layered.status == 0 && count_lines_with(layered.output, "device layer", VKMETAL_LAYER_NAME))
        return;
    const int status = run(program->trial, false).status;
    REQUIRE(status != NOT_FOUND, program->name);
    if (status != 0)
        case_skip("this %s fails here without the layer too", program->name);
    FAIL("%s\n%s did not run under the layer", layered.output, program->name);
}

static struct figure against_no_layer(const struct program *program)
{
    try_out(program);
    const char *command = effort.divisor > 1 ? program->trial : program->work;
    /* Chance decides which goes first. */
    const bool layered_first = (uint64_t)now_ns() / 1000 % 2;
    struct run first = run_start(command, layered_first);
    run_pause(&first);
    struct run second = run_start(command, !layered_first);
    run_pause(&second);
    /* A machine's speed changes from one second to the next, so the two take short turns. */
    while (first.process || second.process) {
        run_for_a_turn(&first);
        run_for_a_turn(&second);
    }
    if (first.status != 0 || second.status != 0 ||
        (program->prints_checksum && strcmp(first.output, second.output) != 0))
        FAIL("%s%s%s failed, or gave two results", first.output, second.output, program->name);
    const double work = layered_first ? first.cpu_ns : second.cpu_ns;
    const double baseline = layered_first ? second.cpu_ns : first.cpu_ns;
    return (struct figure){work / baseline, work, baseline};
}

struct figure program_ffmpeg(void)
{
    return against_no_layer(&(const struct program){
        .name = "ffmpeg",
        .trial = FFMPEG "testsrc2=s=64x64 -frames:v 1" FILTERS,
        .work = FFMPEG "testsrc2=s=1280x720 -frames:v 10" FILTERS,
        .prints_checksum = true,
    });
}

static pid_t start_display(void)
{
    int ends[2];
    CHECK(pipe(ends) == 0);
    char command[128], display[16] = ":";
    snprintf(command, sizeof command,
             "Xvfb -displayfd %d -nolisten tcp -noreset -screen 0 320x240x24 2>/dev/null", ends[1]);
    const pid_t server = start("env -u LD_LIBRARY_PATH", command, STDERR_FILENO);
    close(ends[1]);
    FILE *answer = fdopen(ends[0], "r");
    CHECK(answer);
    REQUIRE(fgets(display + 1, sizeof display - 1, answer), "Xvfb");
    fclose(answer);
    display[strcspn(display, "\n")] = '\0';
    setenv("DISPLAY", display, 1);
    return server;
}

struct figure program_glmark2(void)
{
    const pid_t server = start_display();
    setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
    setenv("GALLIUM_DRIVER", "zink", 1);
    setenv("MESA_LOADER_DRIVER_OVERRIDE", "zink", 1);
    const struct figure figure = against_no_layer(&(const struct program){
        .name = "glmark2",
        .trial = GLMARK2 "-b texture:nframes=1 -b buffer:nframes=1 -b desktop:nframes=1",
        .work = GLMARK2 "-b texture:nframes=150 -b buffer:nframes=20 -b desktop:nframes=10",
    });
    kill(server, SIGTERM);
    waitpid(server, NULL, 0);
    return figure;
}
