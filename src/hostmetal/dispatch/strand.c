#include "dispatch/strand.h"

#include "runtime/object.h"
#include "system/fork.h"
#include "system/thread.h"

/* Lives on its thread's stack. */
struct worker {
    struct list link;
    struct latch latch;
    struct strand *strand;
};

/* Someone in strand_finish(), waiting for a thread to end. */
struct joiner {
    struct list link;
    pthread_t thread;
};

static struct {
    pthread_mutex_t lock;
    pthread_cond_t changed; /* A run has returned, or a worker has left. */
    struct list ready, idle, joiners;
    size_t strand_count, worker_count;
    size_t leaving_count; /* Workers told to end, with nobody to join them. */
    atomic_uint generation;
} pool = {
    .lock = PTHREAD_MUTEX_INITIALIZER,
    .changed = PTHREAD_COND_INITIALIZER,
    .ready = LIST_EMPTY(pool.ready),
    .idle = LIST_EMPTY(pool.idle),
    .joiners = LIST_EMPTY(pool.joiners),
    .generation = 1,
};

static _Thread_local struct worker *this_worker;

static void forget_threads(void)
{
    while (list_first(&pool.ready))
        list_remove(pool.ready.next);
    list_init(&pool.idle);
    list_init(&pool.joiners);
    pool.changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    pool.strand_count = pool.worker_count = pool.leaving_count = 0;
    pool.generation++;
}

void strands_init(void)
{
    hold_across_fork(&pool.lock, forget_threads);
}

static void run_strand(struct worker *worker, struct strand *strand)
{
    list_remove(&strand->link);
    strand->worker = worker;
    worker->strand = strand;
    pthread_mutex_unlock(&pool.lock);
    void *autoreleased = objc_autoreleasePoolPush();
    strand->run(strand);
    objc_autoreleasePoolPop(autoreleased);
    pthread_mutex_lock(&pool.lock);
    if (!worker->strand)
        return;
    strand->worker = NULL;
    if (strand->run_again)
        list_append(&pool.ready, &strand->link);
    strand->run_again = false;
    pthread_cond_broadcast(&pool.changed);
}

static void wake_a_worker(struct wakeups *wakeups)
{
    if (!list_first(&pool.idle))
        return;
    /* The last to fall idle has the warmest cache. */
    struct worker *worker = CONTAINER_OF(pool.idle.previous, struct worker, link);
    list_remove(&worker->link);
    latch_open(&worker->latch, wakeups);
}

static void *work(void *unused UNUSED)
{
    struct worker worker = {0};
    this_worker = &worker;
    pthread_mutex_lock(&pool.lock);
    while (!pool.leaving_count && !list_first(&pool.joiners)) {
        if (list_first(&pool.ready)) {
            run_strand(&worker, CONTAINER_OF(pool.ready.next, struct strand, link));
            continue;
        }
        latch_close(&worker.latch);
        list_append(&pool.idle, &worker.link);
        pthread_mutex_unlock(&pool.lock);
        latch_wait(&worker.latch, NULL);
        pthread_mutex_lock(&pool.lock);
    }
    if (list_first(&pool.joiners)) {
        CONTAINER_OF(pool.joiners.next, struct joiner, link)->thread = pthread_self();
        list_remove(pool.joiners.next);
        pthread_cond_broadcast(&pool.changed);
    } else {
        pool.leaving_count--;
        pthread_detach(pthread_self());
    }
    /* This thread may have been woken for work that it now leaves behind. */
    struct wakeups wakeups = {0};
    if (list_first(&pool.ready))
        wake_a_worker(&wakeups);
    pthread_mutex_unlock(&pool.lock);
    wakeups_flush(&wakeups);
    this_worker = NULL;
    return NULL;
}

bool strand_start(struct call call, struct strand *strand)
{
    if (strand->started_in == pool.generation)
        return true;
    pthread_mutex_lock(&pool.lock);
    bool started = true;
    if (strand->started_in != pool.generation) {
        if (pool.worker_count < MAX_WORKERS) {
            pthread_t thread;
            started = thread_start(&thread, "hostmetal", work, NULL);
            pool.worker_count += started;
        }
        if (started) {
            pool.strand_count++;
            strand->worker = NULL;
            strand->started_in = pool.generation;
        } else {
            report_errno(call, "start a thread");
        }
    }
    pthread_mutex_unlock(&pool.lock);
    return started;
}

void strand_schedule(struct strand *strand, struct wakeups *wakeups)
{
    pthread_mutex_lock(&pool.lock);
    if (strand->worker) {
        strand->run_again = true;
    } else if (!strand->link.next) {
        list_append(&pool.ready, &strand->link);
        wake_a_worker(wakeups);
    }
    pthread_mutex_unlock(&pool.lock);
}

void strand_finish(struct strand *strand)
{
    if (strand->started_in != pool.generation)
        return;
    pthread_mutex_lock(&pool.lock);
    if (this_worker && strand->worker == this_worker)
        this_worker->strand = NULL;
    while (strand->worker && strand->worker != this_worker)
        pthread_cond_wait(&pool.changed, &pool.lock);
    list_remove(&strand->link);

    struct joiner joiner = {0};
    const bool has_spare = --pool.strand_count < pool.worker_count;
    const bool joins = has_spare && !this_worker && list_first(&pool.idle);
    if (has_spare) {
        pool.worker_count--;
        if (joins)
            list_append(&pool.joiners, &joiner.link);
        else
            pool.leaving_count++;
        struct wakeups wakeups = {0};
        wake_a_worker(&wakeups);
        wakeups_flush(&wakeups);
    }
    while (joiner.link.next)
        pthread_cond_wait(&pool.changed, &pool.lock);
    pthread_mutex_unlock(&pool.lock);
    if (joins)
        pthread_join(joiner.thread, NULL);
}

bool strand_is_current(const struct strand *strand)
{
    return this_worker && this_worker->strand == strand;
}
