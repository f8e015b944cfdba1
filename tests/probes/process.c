#include "probes/process.h"

#include <dirent.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/check.h"

static size_t count_entries(const char *path)
{
    DIR *folder = opendir(path);
    CHECK(folder);
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(folder));)
        count += entry->d_name[0] != '.';
    closedir(folder);
    return count;
}

size_t process_threads(void)
{
    return count_entries("/proc/self/task");
}

size_t process_descriptors(void)
{
    return count_entries("/proc/self/fd");
}

size_t process_mappings(void)
{
    FILE *maps = fopen("/proc/self/maps", "re");
    CHECK(maps);
    size_t count = 0;
    for (int letter; (letter = fgetc(maps)) != EOF;)
        count += letter == '\n';
    fclose(maps);
    return count;
}

size_t process_resident_bytes(void)
{
    FILE *totals = fopen("/proc/self/smaps_rollup", "re");
    CHECK(totals);
    size_t kilobytes = 0;
    for (char line[256]; fgets(line, sizeof line, totals);) {
        if (strstr(line, "Pss_Anon:") || strstr(line, "Pss_Shmem:"))
            kilobytes += strtoull(strchr(line, ':') + 1, NULL, 10);
    }
    fclose(totals);
    CHECK(kilobytes > 0);
    return kilobytes * 1024;
}

size_t process_heap_bytes(void)
{
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}
