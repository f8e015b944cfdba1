#include "share/port.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    PATH_CAPACITY = 64
};

mach_port_t mach_task_self_ = 1;

mach_port_t port_from_file(struct call call, int file)
{
    if (file == 0) {
        /* Standard input is closed, and 0 would read as MACH_PORT_NULL. */
        file = fcntl(0, F_DUPFD_CLOEXEC, 1);
        if (file < 0)
            report_errno(call, "open a descriptor for the port");
        close(0);
    }
    return file < 0 ? MACH_PORT_NULL : (mach_port_t)file;
}

int port_file(struct call call, mach_port_t port)
{
    const bool is_open =
        port != MACH_PORT_NULL && port <= INT_MAX && fcntl((int)port, F_GETFD) >= 0;
    return REQUIRE(call, is_open, "port %u is not an open descriptor", port) ? (int)port : -1;
}

kern_return_t mach_port_deallocate(mach_port_t task UNUSED, mach_port_t port)
{
    if (port == MACH_PORT_NULL)
        return KERN_SUCCESS;
    const int file = port_file(THIS_FUNCTION, port);
    file_close(file);
    return file < 0 ? KERN_INVALID_NAME : KERN_SUCCESS;
}

static const char *path_of(int file, char path[PATH_CAPACITY])
{
    snprintf(path, PATH_CAPACITY, "/proc/thread-self/fd/%d", file);
    return path;
}

int file_reopen(int file)
{
    char path[PATH_CAPACITY];
    return open(path_of(file, path), O_RDWR | O_CLOEXEC);
}

bool link_starts_with(const char *path, const char *prefix)
{
    char name[PATH_CAPACITY] = "";
    return readlink(path, name, sizeof(name) - 1) > 0 && strncmp(name, prefix, strlen(prefix)) == 0;
}

bool file_name_starts_with(int file, const char *prefix)
{
    char path[PATH_CAPACITY];
    return link_starts_with(path_of(file, path), prefix);
}

void file_close(int file)
{
    if (file >= 0)
        close(file);
}
