/* Spreads a job over the processors. The threads last only as long as the job. */
#ifndef SHADERS_RUN_CREW_H
#define SHADERS_RUN_CREW_H

#include <stdatomic.h>

#include "engine.h"

/* It begins a structure of the caller's. */
struct job {
    /* Each thread calls it once. It takes items until there are none. */
    void (*work)(struct job *job);
    uint64_t item_count;
    _Atomic uint64_t next_item;
};

bool job_take(struct job *job, uint64_t *item);
/* The caller is one of the threads, and does it all if no more can start. */
void job_run(struct job *job, uint64_t most_threads);

#endif
