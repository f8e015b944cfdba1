/* How a process tells others that a shared event has changed.
 *
 * A doorbell is an eventfd that nobody reads. Each listener watches it edge-triggered, so one ring
 * reaches them all. One thread serves every doorbell, and exists only while there is one. */
#ifndef HOSTMETAL_SHARE_DOORBELL_H
#define HOSTMETAL_SHARE_DOORBELL_H

#include "runtime/object.h"
#include "share/port.h"
#include "system/list.h"

struct doorbell {
    struct list link;
    int file;
    struct object *owner; /* NULL when the structure is empty. Retained while `answer` runs. */
    void (*answer)(struct object *owner);
};

void doorbells_init(void);
/* Takes `file`; -1 asks for a new doorbell. */
bool doorbell_init(struct call call, struct doorbell *doorbell, int file, struct object *owner,
                   void (*answer)(struct object *owner));
void doorbell_finish(struct doorbell *doorbell);
void doorbell_ring(const struct doorbell *doorbell);
/* Call before relying on a ring: the child of a fork has no thread yet. */
bool doorbells_resume(struct call call);

/* An event travels as two files, but a port is one: a socket with both waiting inside it. */
struct event_files {
    int memory, doorbell;
};

mach_port_t event_files_pack(struct call call, struct event_files files);
/* The caller closes both. The port is not consumed. */
bool event_files_unpack(struct call call, mach_port_t port, struct event_files *files);

#endif
