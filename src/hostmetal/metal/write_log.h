/* Which boxes of a texture were written, and when. An answer may be too large, never too small. */
#ifndef HOSTMETAL_METAL_WRITE_LOG_H
#define HOSTMETAL_METAL_WRITE_LOG_H

#include <Metal/MTLTypes.h>
#include <pthread.h>
#include <stdatomic.h>

struct write_log {
    pthread_mutex_t lock;
    _Atomic uint64_t count;
    _Atomic uint64_t count_seen; /* The latest that anyone was told. */
    size_t part_count;           /* A part is one level of one slice. */
    struct part_history *parts;  /* Made at the first write. */
    uint64_t forgotten;          /* Writes up to this count found no memory for `parts`. */
};

void write_log_init(struct write_log *log, size_t part_count);
void write_log_finish(struct write_log *log);
/* Call once the bytes are in place. */
void write_log_add(struct write_log *log, size_t part, MTLRegion region);
uint64_t write_log_count(struct write_log *log);
/* False when nothing was written. Leaves `region` alone when the log does not know where. */
bool write_log_find(struct write_log *log, size_t part, uint64_t since, MTLRegion *region);

#endif
