#include "dispatch/timer.h"

#include "dispatch/queues.h"
#include "system/clock.h"
#include "system/fork.h"
#include "system/thread.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static struct list items = LIST_EMPTY(items); /* Soonest first. */
static bool has_thread;                       /* It ends with the last item. */

static void forget_thread(void)
{
    changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    list_init(&items);
    has_thread = false;
}

void timers_init(void)
{
    hold_across_fork(&lock, forget_thread);
}

dispatch_time_t dispatch_time(dispatch_time_t base, int64_t nanoseconds)
{
    int64_t sum;
    if (base > INT64_MAX ||
        __builtin_add_overflow((int64_t)(base ? base : clock_now()), nanoseconds, &sum))
        return DISPATCH_TIME_FOREVER;
    /* 0 would mean whichever moment it is used at. */
    return sum > 0 ? (dispatch_time_t)sum : 1;
}

dispatch_time_t dispatch_walltime(const struct timespec *base, int64_t nanoseconds)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    const double seconds = base ? (double)base->tv_sec - (double)now.tv_sec +
                                      (double)(base->tv_nsec - now.tv_nsec) / 1e9
                                : 0;
    return clock_after_seconds(seconds + (double)nanoseconds / 1e9);
}

static void *submit_when_due(void *unused UNUSED)
{
    pthread_mutex_lock(&lock);
    for (struct list *link; (link = list_first(&items));) {
        struct item *item = CONTAINER_OF(link, struct item, link);
        if (item->due > clock_now()) {
            wait_until(&changed, &lock, item->due);
            continue;
        }
        list_remove(link);
        item_submit(item);
    }
    has_thread = false;
    pthread_mutex_unlock(&lock);
    return NULL;
}

static void submit_at(struct call call, dispatch_time_t when, dispatch_queue_t queue,
                      struct work work)
{
    struct item *item = when == DISPATCH_TIME_FOREVER ? NULL : checked_item(call, queue, work);
    if (!item || when == DISPATCH_TIME_NOW) {
        item_submit(item);
        return;
    }
    item->due = when;
    pthread_mutex_lock(&lock);
    struct list *later = &items;
    while (later->previous != &items &&
           CONTAINER_OF(later->previous, struct item, link)->due > when)
        later = later->previous;
    list_append(later, &item->link);
    if (!has_thread &&
        !(has_thread = thread_start_detached("dispatch timer", submit_when_due, NULL)))
        report_errno(call, "start a thread, so the work waits until the next such call");
    pthread_cond_signal(&changed);
    pthread_mutex_unlock(&lock);
}

void dispatch_after(dispatch_time_t when, dispatch_queue_t queue, dispatch_block_t block)
{
    submit_at(THIS_FUNCTION, when, queue, BLOCK_WORK(block));
}

void dispatch_after_f(dispatch_time_t when, dispatch_queue_t queue, void *context,
                      dispatch_function_t function)
{
    submit_at(THIS_FUNCTION, when, queue, FUNCTION_WORK(function, context));
}
