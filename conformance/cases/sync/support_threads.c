#include <pthread.h>
#include <time.h>

#include "support.h"

void settle(void)
{
    nanosleep(&(const struct timespec){.tv_nsec = 20000000}, NULL);
}

uint64_t now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

struct task {
    pthread_t thread;
    bool joined;
    void (*function)(void *argument);
    void *argument;
};

static void *run_task(void *argument)
{
    struct task *task = argument;
    vkmtl_autorelease_pool *pool = vkmtl_autorelease_pool_push();
    task->function(task->argument);
    vkmtl_autorelease_pool_pop(pool);
    return NULL;
}

void task_join(struct task *task)
{
    if (!task->joined)
        CHECK_EQ(pthread_join(task->thread, NULL), 0);
    task->joined = true;
}

static void join_deferred(void *task)
{
    task_join(task);
}

struct task *task_start(void (*function)(void *argument), void *argument)
{
    struct task *task = case_alloc(sizeof *task);
    task->function = function;
    task->argument = argument;
    CHECK_EQ(pthread_create(&task->thread, NULL, run_task, task), 0);
    case_defer(join_deferred, task);
    return task;
}

struct late_signal {
    vkmtl_shared_event *event;
    uint64_t value;
};

static void settle_and_signal(void *argument)
{
    const struct late_signal *signal = argument;
    settle();
    vkmtl_shared_event_set_signaled_value(signal->event, signal->value);
    vkmtl_release(signal->event);
}

struct task *signal_soon(vkmtl_shared_event *event, uint64_t value)
{
    struct late_signal *signal = case_alloc(sizeof *signal);
    *signal = (struct late_signal){vkmtl_retain(event), value};
    return task_start(settle_and_signal, signal);
}
