#include "dispatch/scheduler.h"

#include <stdlib.h>

#include "system/clock.h"
#include "system/fork.h"
#include "system/thread.h"

/* As on a Mac, a serial queue gets a thread even when concurrent work has all of its own. */
enum {
    CONCURRENT_THREADS = 64,
    MAX_THREADS = 512,
    IDLE_NS = 100000000
};

pthread_mutex_t scheduler_lock = PTHREAD_MUTEX_INITIALIZER;
struct dispatch_queue_s main_queue;

static struct {
    pthread_cond_t has_work, main_has_work;
    struct list serial, concurrent, main; /* Items that every queue on their way has admitted. */
    size_t ready_count;                   /* Of the first two lists. */
    size_t thread_count, busy_count;
    bool worker_will_look; /* A worker is between two items, and takes the next one itself. */
} pool = {
    .has_work = PTHREAD_COND_INITIALIZER,
    .main_has_work = PTHREAD_COND_INITIALIZER,
    .serial = LIST_EMPTY(pool.serial),
    .concurrent = LIST_EMPTY(pool.concurrent),
    .main = LIST_EMPTY(pool.main),
};

/* The items that a thread is inside, innermost first. */
struct frame {
    dispatch_queue_t queue;
    struct frame *outer;
};

static _Thread_local struct frame *innermost;

static void forget_threads(void)
{
    pool.has_work = pool.main_has_work = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    list_init(&pool.serial);
    list_init(&pool.concurrent);
    pool.ready_count = pool.thread_count = pool.busy_count = 0;
}

void scheduler_init(void)
{
    hold_across_fork(&scheduler_lock, forget_threads);
}

void work_run(struct work work)
{
    if (work.block)
        block_run(work.block);
    else if (work.function)
        work.function(work.context);
}

static void leave_frame(struct frame *frame)
{
    innermost = frame->outer;
}

void run_on_behalf_of(dispatch_queue_t queue, struct work work)
{
    struct frame frame __attribute__((cleanup(leave_frame))) = {queue, innermost};
    innermost = &frame;
    work_run(work); /* NOLINT(clang-analyzer-core.StackAddressEscape): the cleanup undoes it */
}

static void *serve_pool(void *unused);

static void find_a_thread(size_t limit)
{
    if (pool.worker_will_look) {
        pool.worker_will_look = false;
    } else if (pool.ready_count <= pool.thread_count - pool.busy_count) {
        pthread_cond_signal(&pool.has_work);
    } else if (pool.thread_count < limit) {
        if (thread_start_detached("dispatch", serve_pool, NULL))
            pool.thread_count++;
        else if (!pool.thread_count)
            report_errno((struct call){.function = "dispatch"},
                         "start a thread, so work waits until more is submitted");
    }
}

static void make_ready(struct item *item, dispatch_queue_t root)
{
    if (root == &main_queue) {
        list_append(&pool.main, &item->link);
        pthread_cond_signal(&pool.main_has_work);
    } else if (item->submitter) {
        item->has_turn = true;
        pthread_cond_signal(item->submitter);
    } else {
        const bool is_serial = !item->queue->is_concurrent;
        list_append(is_serial ? &pool.serial : &pool.concurrent, &item->link);
        pool.ready_count++;
        find_a_thread(is_serial ? MAX_THREADS : CONCURRENT_THREADS);
    }
}

static void enqueue(struct item *item, dispatch_queue_t queue)
{
    if (!queue->target && queue != &main_queue) {
        make_ready(item, queue);
        return;
    }
    list_append(&queue->waiting, &item->link);
    queue_advance(queue);
}

void queue_advance(dispatch_queue_t queue)
{
    for (struct list *link; !queue->suspend_count && (link = list_first(&queue->waiting));) {
        struct item *item = CONTAINER_OF(link, struct item, link);
        const bool is_exclusive =
            !queue->is_concurrent || (item->is_barrier && item->queue == queue);
        if (queue->admitted_count && (is_exclusive || queue->admitted_is_exclusive))
            return;
        list_remove(link);
        queue->admitted_count++;
        queue->admitted_is_exclusive = is_exclusive;
        if (queue->target)
            enqueue(item, queue->target);
        else
            make_ready(item, queue);
    }
}

/* Targets go first, so that what already waits in one is ahead of what comes down to it now. */
static void pass_turn(dispatch_queue_t queue)
{
    if (queue->target)
        pass_turn(queue->target);
    else if (queue != &main_queue)
        return;
    queue->admitted_count--;
    queue_advance(queue);
}

/* As pass_turn(), after a barrier. Returns the old target. */
static dispatch_queue_t retarget(dispatch_queue_t queue, dispatch_queue_t target)
{
    dispatch_queue_t old_target = queue->target;
    pass_turn(old_target);
    queue->target = target;
    queue->admitted_count--;
    queue_advance(queue);
    return old_target;
}

struct item *item_new(struct call call, dispatch_queue_t queue, struct work work)
{
    if (!REQUIRE(call, work.block || work.function, "the block or function is NULL"))
        return NULL;
    struct item *item = allocate(call, sizeof(*item));
    if (!item || (work.block && !(work.block = block_copy(call, work.block)))) {
        free(item);
        return NULL;
    }
    item->work = work;
    item->queue = object_retain(queue);
    return item;
}

void item_submit(struct item *item)
{
    if (!item)
        return;
    pthread_mutex_lock(&scheduler_lock);
    enqueue(item, item->queue);
    pthread_mutex_unlock(&scheduler_lock);
}

/* Still part of the item: what the block alone kept alive goes before the queue's next item. */
static void run_and_release(void *context)
{
    struct item *item = context;
    void *autoreleased = objc_autoreleasePoolPush();
    work_run(item->work);
    if (!item->submitter)
        block_release((struct block *)item->work.block);
    objc_autoreleasePoolPop(autoreleased);
    work_run(item->then);
}

/* The lock is held before and after. */
static void run_ready(struct list *link, bool is_worker)
{
    struct item *item = CONTAINER_OF(link, struct item, link);
    dispatch_queue_t queue = item->queue;
    list_remove(link);
    pool.ready_count -= is_worker;
    pool.busy_count += is_worker;
    pthread_mutex_unlock(&scheduler_lock);
    run_on_behalf_of(queue, (struct work){.function = run_and_release, .context = item});
    pthread_mutex_lock(&scheduler_lock);
    pool.busy_count -= is_worker;
    pool.worker_will_look = is_worker && !pool.ready_count;
    dispatch_queue_t old_target = item->new_target ? retarget(queue, item->new_target) : NULL;
    if (!old_target)
        pass_turn(queue);
    pool.worker_will_look = false;
    if (item->submitter) {
        item->is_done = true;
        pthread_cond_signal(item->submitter);
        return;
    }
    free(item);
    /* A queue's last release takes the lock. */
    if (old_target || (queue->target && !object_release_unless_last(&queue->object))) {
        pthread_mutex_unlock(&scheduler_lock);
        object_release(old_target);
        object_release(queue);
        pthread_mutex_lock(&scheduler_lock);
    }
}

static void *serve_pool(void *unused UNUSED)
{
    pthread_mutex_lock(&scheduler_lock);
    while (pool.ready_count || wait_until(&pool.has_work, &scheduler_lock, clock_now() + IDLE_NS) ||
           pool.ready_count) {
        if (pool.ready_count)
            run_ready(list_first(&pool.serial) ? pool.serial.next : pool.concurrent.next, true);
    }
    pool.thread_count--;
    pthread_mutex_unlock(&scheduler_lock);
    return NULL;
}

bool main_queue_run_one(uint64_t deadline, const bool *stop)
{
    pthread_mutex_lock(&scheduler_lock);
    while (!*stop && !list_first(&pool.main) &&
           wait_until(&pool.main_has_work, &scheduler_lock, deadline))
        continue;
    const bool runs = !*stop && list_first(&pool.main);
    if (runs)
        run_ready(pool.main.next, false);
    pthread_mutex_unlock(&scheduler_lock);
    return runs;
}

void main_queue_interrupt(void)
{
    pthread_cond_signal(&pool.main_has_work);
}

dispatch_queue_t current_queue(void)
{
    return innermost ? innermost->queue : thread_is_main() ? &main_queue : NULL;
}

/* With the lock held. */
static bool is_inside(dispatch_queue_t queue)
{
    for (const struct frame *frame = innermost; frame; frame = frame->outer) {
        for (dispatch_queue_t at = frame->queue; at; at = at->target) {
            if (at == queue)
                return true;
        }
    }
    return queue == &main_queue && thread_is_main();
}

bool is_on_queue(dispatch_queue_t queue)
{
    pthread_mutex_lock(&scheduler_lock);
    const bool is_on = is_inside(queue);
    pthread_mutex_unlock(&scheduler_lock);
    return is_on;
}

/* The queue on an item's way that could not admit it before this thread returns, or NULL. */
static dispatch_queue_t find_deadlock(const struct item *item)
{
    for (dispatch_queue_t at = item->queue; at; at = at->target) {
        const bool excludes =
            !at->is_concurrent ||
            (at->target && (at->admitted_is_exclusive || (item->is_barrier && at == item->queue)));
        if (excludes && is_inside(at))
            return at;
    }
    return NULL;
}

static void end_turn(const dispatch_queue_t *queue)
{
    pthread_mutex_lock(&scheduler_lock);
    pass_turn(*queue);
    pthread_mutex_unlock(&scheduler_lock);
    object_release(*queue);
}

void run_in_turn(struct call call, dispatch_queue_t queue, struct work work, bool is_barrier)
{
    if (!REQUIRE(call, work.block || work.function, "the block or function is NULL"))
        return;
    pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
    struct item item = {
        .work = work, .queue = queue, .is_barrier = is_barrier, .submitter = &changed};
    pthread_mutex_lock(&scheduler_lock);
    dispatch_queue_t held = find_deadlock(&item);
    if (REQUIRE(call, !held, "this thread is on the queue \"%s\", so it would wait for itself",
                held->label)) {
        enqueue(&item, queue);
        while (!item.has_turn && !item.is_done)
            pthread_cond_wait(&changed, &scheduler_lock);
    }
    pthread_mutex_unlock(&scheduler_lock);
    pthread_cond_destroy(&changed);
    if (item.has_turn) {
        const dispatch_queue_t turn __attribute__((cleanup(end_turn))) = object_retain(queue);
        run_on_behalf_of(turn, work);
    }
}
