#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "layer_link.h"

void vkmtl_private_refuse(const char *call, const char *text)
{
    fprintf(stderr, "vkmetal: %s: %s\n", call, text);
    const bool is_privileged = getuid() != geteuid() || getgid() != getegid();
    const char *path = is_privileged ? NULL : getenv("VKMETAL_REPORT_FILE");
    if (!path || !*path)
        return;
    const int file = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
    if (file < 0 || dprintf(file, "refusal\t%s\n", call) < 0)
        fprintf(stderr, "vkmetal: cannot add %s to the report file %s\n", call, path);
    if (file >= 0)
        close(file);
}
