/* Memory that can go to another process: a sealed memory file of one header page, then the bytes.
 * It has no name, so it ends with its last holder, however that one dies.
 *
 * Bytes never move, since a write during the move would be lost, so each object is born in its
 * file. The first few hold their descriptors; the rest leave them in a vault until they are first
 * shared. The caller serializes the calls on one memory. */
#ifndef HOSTMETAL_SHARE_SHARED_MEMORY_H
#define HOSTMETAL_SHARE_SHARED_MEMORY_H

#include <stdatomic.h>

#include "share/port.h"
#include "share/vault.h"

#define SHARED_FILE_NAME "hostmetal"
#define SHARED_MAGIC UINT64_C(0x316C74656D747368)

enum shared_kind {
    SHARED_SURFACE = 1,
    SHARED_EVENT = 3,
    SHARED_TEXTURE = 4, /* 2 is a texture in the packed layout of version 0.1.0. */
};

enum {
    SHARED_DESCRIPTION_CAPACITY = 512
};

/* A peer can rewrite any of this at any time. Only the counters are read in place. */
struct shared_header {
    uint64_t magic, kind, size;
    uint8_t description[SHARED_DESCRIPTION_CAPACITY];
    _Atomic uint64_t value;    /* An event's value, or a surface's seed. */
    _Atomic uint64_t watchers; /* How many event objects wait to hear of a new value. */
};

/* What a peer needs in order to make its own object for the memory. */
struct shared_description {
    enum shared_kind kind;
    void *bytes;
    size_t size;
};

struct shared_memory {
    struct shared_header *header; /* NULL when the structure is empty. */
    uint8_t *bytes;
    size_t size;
    int file; /* -1 while the file is in a vault, and for memory that can never be shared. */
    struct deposit deposit;
};

/* On failure these two report, and leave `memory` empty. */
bool shared_memory_init(struct call call, struct shared_memory *memory, size_t size);
/* Borrows `file`, and fills the description, which the caller must validate. */
bool shared_memory_open(struct call call, struct shared_memory *memory, int file,
                        struct shared_description description);
void shared_memory_finish(struct shared_memory *memory);

/* Gives the memory a descriptor and a header. */
bool shared_memory_share(struct call call, struct shared_memory *memory,
                         struct shared_description description);
/* As shared_memory_share(), then a descriptor of the caller's own; -1 with a message. */
int shared_memory_new_file(struct call call, struct shared_memory *memory,
                           struct shared_description description);
/* Whether shared memory holds fewer than 1 in `divisor` of the descriptors that we may open. */
bool shared_files_are_below(size_t divisor);

#endif
