#include "placement.h"

#include <dirent.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/harness.h"

/* The number in the name of a thread of lavapipe's or SwiftShader's pool, or -1. */
static int rasterizer_number(pid_t thread)
{
    static const char *const prefixes[] = {"llvmpipe-", "Thread<"};
    char path[64], name[32] = "";
    snprintf(path, sizeof path, "/proc/self/task/%d/comm", thread);
    FILE *file = fopen(path, "r");
    const bool has_name = file && fgets(name, sizeof name, file);
    if (file)
        fclose(file);
    for (size_t i = 0; has_name && i < COUNT_OF(prefixes); i++) {
        if (strncmp(name, prefixes[i], strlen(prefixes[i])) == 0)
            return (int)strtol(name + strlen(prefixes[i]), NULL, 10);
    }
    return -1;
}

/* As they were before the first call, which the first thread makes. */
static const cpu_set_t *allowed_cores(void)
{
    static cpu_set_t allowed;
    CHECK(CPU_COUNT(&allowed) || sched_getaffinity(0, sizeof allowed, &allowed) == 0);
    return &allowed;
}

void thread_pin(pid_t thread, int index)
{
    const cpu_set_t *allowed = allowed_cores();
    int core = -1;
    for (index %= CPU_COUNT(allowed); index >= 0; index -= CPU_ISSET(core, allowed) != 0)
        core++;
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(core, &one);
    /* It may have ended. */
    (void)sched_setaffinity(thread, sizeof one, &one);
}

void threads_place(enum placement placement)
{
    REQUIRE(placement == TOGETHER || CPU_COUNT(allowed_cores()) > 1, "two cores");
    DIR *threads = opendir("/proc/self/task");
    CHECK(threads);
    for (const struct dirent *entry; (entry = readdir(threads)) != NULL;) {
        const pid_t thread = (pid_t)strtol(entry->d_name, NULL, 10);
        const int number = thread ? rasterizer_number(thread) : -1;
        if (thread)
            thread_pin(thread, number >= 0 ? number : placement == APART && thread != gettid());
    }
    closedir(threads);
}
