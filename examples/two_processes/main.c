/*
 * One process renders frames with Vulkan into IOSurfaces, and another reads them in place. Shared
 * events pace the two; after the first messages nothing crosses the socket.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/program.h"
#include "stream.h"

int main(int argc, char **argv)
{
    struct options options = {.output = "two_processes.png", .frames = 60};
    parse_options(argc, argv, &options);

    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        fail("cannot make a socket: %s", strerror(errno));
    /* Before Vulkan or Metal starts, so the two share nothing but the socket. */
    pid_t consumer = fork();
    if (consumer < 0)
        fail("cannot start a process: %s", strerror(errno));
    if (consumer == 0) {
        close(ends[0]);
        consume_frames(ends[1], options.frames, options.output);
        return EXIT_SUCCESS;
    }
    close(ends[1]);
    render_frames(ends[0], options.frames);

    int status;
    if (waitpid(consumer, &status, 0) != consumer || status != 0)
        fail("the consumer failed");
    return EXIT_SUCCESS;
}
