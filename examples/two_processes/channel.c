#include "channel.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>

#include <vkmetal/hostmetal.h>

#include "common/program.h"

/* A message of one byte and one file descriptor. */
struct envelope {
    struct msghdr header;
    struct iovec data;
    char byte;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
};

static void envelope_init(struct envelope *envelope)
{
    *envelope = (struct envelope){
        .header = {.msg_iov = &envelope->data,
                   .msg_iovlen = 1,
                   .msg_control = envelope->control,
                   .msg_controllen = sizeof envelope->control},
        .data = {&envelope->byte, 1},
    };
}

/* On Linux a port is a file descriptor. This consumes it. */
static void send_port(int channel, vkmtl_port port)
{
    if (port == VKMTL_PORT_NULL)
        fail("cannot make a port");
    struct envelope envelope;
    envelope_init(&envelope);
    struct cmsghdr *rights = CMSG_FIRSTHDR(&envelope.header);
    rights->cmsg_len = CMSG_LEN(sizeof port);
    rights->cmsg_level = SOL_SOCKET;
    rights->cmsg_type = SCM_RIGHTS;
    memcpy(CMSG_DATA(rights), &port, sizeof port);
    if (sendmsg(channel, &envelope.header, MSG_NOSIGNAL) != 1)
        fail("cannot send a port: %s", strerror(errno));
    vkmtl_port_deallocate(port);
}

static vkmtl_port receive_port(int channel)
{
    struct envelope envelope;
    envelope_init(&envelope);
    ssize_t size = recvmsg(channel, &envelope.header, 0);
    struct cmsghdr *rights = size == 1 ? CMSG_FIRSTHDR(&envelope.header) : NULL;
    if (!rights || rights->cmsg_type != SCM_RIGHTS)
        fail("the other process sent no port");
    vkmtl_port port;
    memcpy(&port, CMSG_DATA(rights), sizeof port);
    return port;
}

void send_surface(int channel, vkmtl_iosurface *surface)
{
    send_port(channel, vkmtl_iosurface_create_mach_port(surface));
}

vkmtl_iosurface *receive_surface(int channel)
{
    vkmtl_port port = receive_port(channel);
    vkmtl_iosurface *surface = vkmtl_iosurface_lookup_from_mach_port(port);
    vkmtl_port_deallocate(port);
    if (!surface)
        fail("the other process sent no IOSurface");
    return surface;
}

void send_event(int channel, vkmtl_shared_event *event)
{
    vkmtl_shared_event_handle *handle = vkmtl_shared_event_new_shared_event_handle(event);
    send_port(channel, hostmetal_shared_event_handle_create_port(handle));
    vkmtl_release(handle);
}

vkmtl_shared_event *receive_event(int channel, vkmtl_device *device)
{
    vkmtl_port port = receive_port(channel);
    vkmtl_shared_event_handle *handle = hostmetal_shared_event_handle_create_from_port(port);
    vkmtl_port_deallocate(port);
    if (!handle)
        fail("the other process sent no shared event");
    vkmtl_shared_event *event = vkmtl_device_new_shared_event_with_handle(device, handle);
    vkmtl_release(handle);
    if (!event)
        fail("cannot open the shared event");
    return event;
}

void wait_for_peer(int channel, vkmtl_shared_event *event, uint64_t value)
{
    while (!vkmtl_shared_event_wait_until_signaled_value(event, value, 1000)) {
        bool hung_up = poll(&(struct pollfd){.fd = channel}, 1, 0) > 0;
        if (hung_up && vkmtl_shared_event_signaled_value(event) < value)
            fail("the other process has gone");
    }
}
