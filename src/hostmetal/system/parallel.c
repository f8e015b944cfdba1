#include "system/parallel.h"

#include <stdatomic.h>

#include "system/numbers.h"
#include "system/thread.h"

/* Four threads fill the memory bus. Starting one costs as much as copying half a megabyte. */
enum {
    MAX_THREADS = 4,
    BYTES_PER_THREAD = 2 << 20,
    BYTES_PER_TURN = 512 << 10
};

/* Threads take turns at the next items, so one that starts late does less. */
struct shared_job {
    parallel_work *work;
    const void *job;
    size_t count, step;
    atomic_size_t next;
};

static void *take_turns(void *argument)
{
    struct shared_job *shared = argument;
    for (size_t first; (first = atomic_fetch_add(&shared->next, shared->step)) < shared->count;)
        shared->work(shared->job, first, smaller(first + shared->step, shared->count));
    return NULL;
}

void parallel_for(size_t count, size_t item_bytes, parallel_work *work, const void *job)
{
    size_t threads = smaller(count * item_bytes / BYTES_PER_THREAD, MAX_THREADS);
    if (threads > 1)
        threads = smaller(threads, processor_count());
    if (threads <= 1) {
        work(job, 0, count);
        return;
    }
    struct shared_job shared = {work, job, count, divide_up(BYTES_PER_TURN, item_bytes), 0};
    pthread_t helpers[MAX_THREADS - 1];
    size_t started = 0;
    while (started < threads - 1 &&
           thread_start(&helpers[started], "hostmetal-copy", take_turns, &shared))
        started++;
    take_turns(&shared);
    while (started)
        pthread_join(helpers[--started], NULL);
}
