/* A second process, joined to this one by a socket. It is forked before the test makes its objects,
 * so it has them only if they are sent. */
#ifndef TESTS_HOSTMETAL_PEER_H
#define TESTS_HOSTMETAL_PEER_H

#include <sys/types.h>

#include "hostmetal/support.h"

struct peer {
    pid_t process;
    int socket;
};

/* In the peer, where cmocka's checks cannot be used. */
#define PEER_CHECK(condition) peer_check(condition, #condition)
void peer_check(bool holds, const char *text);

struct peer peer_start(void (*run)(int socket));
/* Expects it to end with success. */
void peer_finish(struct peer peer);
void peer_kill(struct peer peer);

/* Closes the port once it is sent. */
void send_port(int socket, vkmtl_port port);
vkmtl_port receive_port(int socket);
void send_number(int socket, uint32_t number);
/* 0 when the other side has gone. */
uint32_t receive_number(int socket);

#endif
