/* Sends IOSurfaces and shared events over a Unix socket. What is received is owned. */
#ifndef EXAMPLE_CHANNEL_H
#define EXAMPLE_CHANNEL_H

#include <vkmetal/metal.h>

void send_surface(int channel, vkmtl_iosurface *surface);
vkmtl_iosurface *receive_surface(int channel);

void send_event(int channel, vkmtl_shared_event *event);
vkmtl_shared_event *receive_event(int channel, vkmtl_device *device);

/* Waits for an event that the other process signals, and fails if that process goes away. */
void wait_for_peer(int channel, vkmtl_shared_event *event, uint64_t value);

#endif
