#include "share/directory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "share/shared_memory.h"

/* The list of locks is read in pieces, and can shift between two of them. */
enum {
    PASSES = 3
};

struct search {
    uint32_t number;
    char device[32]; /* As the list of locks spells the file system of memory files. */
    int error;       /* Why an offer could not be followed, if for lack of resources. */
};

static uint32_t number_of_inode(uint64_t inode)
{
    return (uint32_t)inode & ~DIRECTORY_UNLISTED_BIT;
}

uint32_t directory_number_of(int file)
{
    struct stat status;
    return fstat(file, &status) == 0 ? number_of_inode(status.st_ino) : 0;
}

bool directory_offer(int file)
{
    return flock(file, LOCK_SH | LOCK_NB) == 0;
}

static void note_error(struct search *search)
{
    if (errno != ENOENT && errno != EACCES && errno != EPERM && errno != ESRCH)
        search->error = errno;
}

static bool is_wanted(const struct search *search, const struct stat *status)
{
    return number_of_inode(status->st_ino) == search->number && status->st_uid == geteuid();
}

static int open_through(struct search *search, long process)
{
    char path[320];
    const int prefix = snprintf(path, sizeof(path), "/proc/%ld/fd/", process);
    DIR *folder = opendir(path);
    if (!folder) {
        note_error(search);
        return -1;
    }
    int file = -1;
    for (struct dirent *entry; file < 0 && (entry = readdir(folder));) {
        struct stat status;
        snprintf(path + prefix, sizeof(path) - (size_t)prefix, "%s", entry->d_name);
        if (!link_starts_with(path, "/memfd:" SHARED_FILE_NAME) || stat(path, &status) != 0 ||
            !is_wanted(search, &status))
            continue;
        file = open(path, O_RDWR | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
        if (file < 0) {
            note_error(search);
        } else if (fstat(file, &status) != 0 || !is_wanted(search, &status)) {
            close(file); /* The holder has reused the descriptor's number. */
            file = -1;
        }
    }
    closedir(folder);
    return file;
}

/* A line reads: 1: FLOCK  ADVISORY  READ 4242 00:01:1234 0 EOF */
static long holder_in_line(const struct search *search, const char *line)
{
    const char *mode = strstr(line, " READ "), *device = strstr(line, search->device);
    if (!strstr(line, " FLOCK ") || !mode || !device ||
        number_of_inode(strtoull(device + strlen(search->device), NULL, 10)) != search->number)
        return 0;
    return strtol(mode + strlen(" READ "), NULL, 10);
}

static int search_locks(struct search *search)
{
    FILE *locks = fopen("/proc/locks", "re");
    if (!locks) {
        search->error = errno;
        return -1;
    }
    int file = -1;
    for (char line[256]; file < 0 && fgets(line, sizeof(line), locks);) {
        const long holder = holder_in_line(search, line);
        if (holder > 0)
            file = open_through(search, holder);
    }
    fclose(locks);
    return file;
}

int directory_open(struct call call, uint32_t number)
{
    struct search search = {.number = number};
    struct stat status;
    const int sample = memfd_create("sample", MFD_CLOEXEC);
    if (sample >= 0 && fstat(sample, &status) == 0)
        snprintf(search.device, sizeof(search.device), " %02x:%02x:", major(status.st_dev),
                 minor(status.st_dev));
    else
        search.error = errno;
    file_close(sample);

    int file = -1;
    for (int pass = 0; file < 0 && !search.error && pass < PASSES; pass++)
        file = search_locks(&search);
    if (file < 0 && search.error) {
        errno = search.error;
        report_errno(call, "search other processes");
    }
    return file;
}
