#include "hostmetal/peer.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

void peer_check(bool holds, const char *text)
{
    if (holds)
        return;
    fprintf(stderr, "in the peer, this is false: %s\n", text);
    _exit(EXIT_FAILURE);
}

struct peer peer_start(void (*run)(int socket))
{
    int ends[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends), 0);
    fflush(NULL);
    const pid_t process = fork();
    assert_true(process >= 0);
    close(ends[process != 0]);
    if (process)
        return (struct peer){process, ends[0]};
    run(ends[1]);
    exit(EXIT_SUCCESS);
}

static int reap(struct peer peer)
{
    int status = -1;
    close(peer.socket);
    waitpid(peer.process, &status, 0);
    return status;
}

void peer_finish(struct peer peer)
{
    assert_int_equal(reap(peer), 0);
}

void peer_kill(struct peer peer)
{
    kill(peer.process, SIGKILL);
    assert_int_equal(reap(peer), SIGKILL);
}

static vkmtl_port pass_port(int socket, vkmtl_port port, bool sends)
{
    union {
        struct cmsghdr header;
        char room[CMSG_SPACE(sizeof(port))];
    } control = {.room = {0}};
    control.header = (struct cmsghdr){
        .cmsg_len = CMSG_LEN(sizeof(port)), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
    struct msghdr message = {.msg_iov = &(struct iovec){&sends, 1},
                             .msg_iovlen = 1,
                             .msg_control = &control,
                             .msg_controllen = sizeof(control)};
    memcpy(control.room + CMSG_LEN(0), &port, sizeof(port));
    PEER_CHECK((sends ? sendmsg(socket, &message, MSG_NOSIGNAL) : recvmsg(socket, &message, 0)) ==
               1);
    memcpy(&port, control.room + CMSG_LEN(0), sizeof(port));
    return port;
}

void send_port(int socket, vkmtl_port port)
{
    vkmtl_port_deallocate(pass_port(socket, port, true));
}

vkmtl_port receive_port(int socket)
{
    return pass_port(socket, VKMTL_PORT_NULL, false);
}

void send_number(int socket, uint32_t number)
{
    PEER_CHECK(send(socket, &number, sizeof(number), MSG_NOSIGNAL) == sizeof(number));
}

uint32_t receive_number(int socket)
{
    uint32_t number;
    return recv(socket, &number, sizeof(number), 0) == sizeof(number) ? number : 0;
}
