#include "run/crew.h"

#include <pthread.h>
#include <sched.h>

enum {
    MAX_THREADS = 16
};

bool job_take(struct job *job, uint64_t *item)
{
    *item = atomic_fetch_add_explicit(&job->next_item, 1, memory_order_relaxed);
    return *item < job->item_count;
}

static void *help(void *argument)
{
    struct job *job = argument;
    job->work(job);
    return NULL;
}

void job_run(struct job *job, uint64_t most_threads)
{
    cpu_set_t allowed;
    const uint64_t processors =
        most_threads > 1 && sched_getaffinity(0, sizeof(allowed), &allowed) == 0
            ? (uint64_t)CPU_COUNT(&allowed)
            : 1;
    pthread_t helpers[MAX_THREADS];
    size_t count = 1;
    job->next_item = 0;
    while (count < most_threads && count < processors && count < job->item_count &&
           count < MAX_THREADS && pthread_create(&helpers[count], NULL, help, job) == 0)
        count++;
    job->work(job);
    while (--count)
        pthread_join(helpers[count], NULL);
}
