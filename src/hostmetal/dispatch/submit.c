/* The ways of giving work to a queue at once. */
#include "dispatch/queues.h"
#include "system/numbers.h"
#include "system/thread.h"

enum {
    MAX_HELPERS = 15
};

static void submit(struct call call, dispatch_queue_t queue, struct work work, bool is_barrier)
{
    struct item *item = checked_item(call, queue, work);
    if (item)
        item->is_barrier = is_barrier;
    item_submit(item);
}

static void submit_and_wait(struct call call, dispatch_queue_t queue, struct work work,
                            bool is_barrier)
{
    if (require_class(call, queue, &dispatch_queue_class, "the queue"))
        run_in_turn(call, queue, work, is_barrier);
}

void dispatch_async(dispatch_queue_t queue, dispatch_block_t block)
{
    submit(THIS_FUNCTION, queue, BLOCK_WORK(block), false);
}

void dispatch_async_f(dispatch_queue_t queue, void *context, dispatch_function_t function)
{
    submit(THIS_FUNCTION, queue, FUNCTION_WORK(function, context), false);
}

void dispatch_barrier_async(dispatch_queue_t queue, dispatch_block_t block)
{
    submit(THIS_FUNCTION, queue, BLOCK_WORK(block), true);
}

void dispatch_barrier_async_f(dispatch_queue_t queue, void *context, dispatch_function_t function)
{
    submit(THIS_FUNCTION, queue, FUNCTION_WORK(function, context), true);
}

void dispatch_sync(dispatch_queue_t queue, dispatch_block_t block)
{
    submit_and_wait(THIS_FUNCTION, queue, BLOCK_WORK(block), false);
}

void dispatch_sync_f(dispatch_queue_t queue, void *context, dispatch_function_t function)
{
    submit_and_wait(THIS_FUNCTION, queue, FUNCTION_WORK(function, context), false);
}

void dispatch_barrier_sync(dispatch_queue_t queue, dispatch_block_t block)
{
    submit_and_wait(THIS_FUNCTION, queue, BLOCK_WORK(block), true);
}

void dispatch_barrier_sync_f(dispatch_queue_t queue, void *context, dispatch_function_t function)
{
    submit_and_wait(THIS_FUNCTION, queue, FUNCTION_WORK(function, context), true);
}

struct loop {
    dispatch_queue_t queue;
    void (*function)(void *context, size_t index);
    void *context;
    size_t count;
    atomic_size_t next;
};

static void run_iterations(void *context)
{
    struct loop *loop = context;
    for (size_t index; (index = loop->next++) < loop->count;)
        loop->function(loop->context, index);
}

static void *help(void *context)
{
    run_on_behalf_of(((struct loop *)context)->queue, FUNCTION_WORK(run_iterations, context));
    return NULL;
}

static size_t spare_processors(dispatch_queue_t queue)
{
    bool is_concurrent = true;
    pthread_mutex_lock(&scheduler_lock);
    for (; queue; queue = queue->target)
        is_concurrent &= queue->is_concurrent;
    pthread_mutex_unlock(&scheduler_lock);
    return is_concurrent ? smaller(processor_count() - 1, MAX_HELPERS) : 0;
}

static void run_loop(void *context)
{
    /* A loop inside a loop finds the processors taken. */
    static atomic_flag has_helpers = ATOMIC_FLAG_INIT;
    struct loop *loop = context;
    const size_t wanted = smaller(spare_processors(loop->queue), loop->count - 1);
    const bool is_helped = wanted && !atomic_flag_test_and_set(&has_helpers);
    pthread_t helpers[MAX_HELPERS];
    size_t count = 0;
    while (is_helped && count < wanted && thread_start(&helpers[count], "dispatch", help, loop))
        count++;
    run_iterations(loop);
    while (count)
        pthread_join(helpers[--count], NULL);
    if (is_helped)
        atomic_flag_clear(&has_helpers);
}

static void apply(struct call call, struct loop *loop)
{
    if (!loop->queue)
        loop->queue = default_queue();
    if (REQUIRE(call, loop->function, "the block or function is NULL") && loop->count)
        submit_and_wait(call, loop->queue, FUNCTION_WORK(run_loop, loop), false);
}

void dispatch_apply_f(size_t count, dispatch_queue_t queue, void *context,
                      void (*function)(void *context, size_t index))
{
    apply(THIS_FUNCTION,
          &(struct loop){.queue = queue, .function = function, .context = context, .count = count});
}

void dispatch_apply(size_t count, dispatch_queue_t queue, const void *block)
{
    const IMP invoke = block ? ((const struct block *)block)->invoke : NULL;
    apply(THIS_FUNCTION, &(struct loop){.queue = queue,
                                        .function = (void (*)(void *, size_t))invoke,
                                        .context = (void *)block,
                                        .count = count});
}
