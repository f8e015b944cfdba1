/* NSThread and its run loop. Only the main thread's loop has a source: the main queue. */
#include <Foundation/NSRunLoop.h>
#include <stdio.h>
#include <stdlib.h>

#include "dispatch/scheduler.h"
#include "foundation/date.h"
#include "foundation/string.h"
#include "runtime/autorelease.h"
#include "runtime/framework.h"
#include "runtime/selectors.h"
#include "system/clock.h"
#include "system/thread.h"

STRING_CONSTANT(CFRunLoopMode, kCFRunLoopDefaultMode, "kCFRunLoopDefaultMode");
STRING_CONSTANT(NSRunLoopMode, NSDefaultRunLoopMode, "kCFRunLoopDefaultMode");

struct thread {
    struct object object;
    struct string *name; /* Under the scheduler's lock. */
    struct object *loop;
};

static struct class_spec thread_class, run_loop_class;
static void *_Atomic main_thread;
static pthread_key_t thread_key;
static bool is_stopped; /* The main loop. Under the scheduler's lock. */

static struct thread *thread_new(struct call call)
{
    struct thread *thread = object_new(call, &thread_class);
    if (thread)
        thread->loop = object_new(call, &run_loop_class);
    return thread;
}

static struct thread *find_main(struct call call)
{
    return main_thread ? main_thread : keep_first(&main_thread, thread_new(call));
}

static struct thread *find_current(struct call call)
{
    if (thread_is_main())
        return find_main(call);
    if (!pthread_getspecific(thread_key))
        pthread_setspecific(thread_key, thread_new(call));
    return pthread_getspecific(thread_key);
}

static void *run_block(void *block)
{
    block_run(block);
    block_release(block);
    return NULL;
}

static void detach(Class self, SELECTOR, const struct block *block)
{
    struct block *copy = block_copy(THIS_METHOD, block);
    if (copy && !thread_start_detached("NSThread", run_block, copy)) {
        report_errno(THIS_METHOD, "start a thread");
        block_release(copy);
    }
}

static void sleep_for(Class self UNUSED, SELECTOR, NSTimeInterval seconds)
{
    clock_sleep_until(clock_after_seconds(seconds));
}

static void sleep_until(Class self, SELECTOR, const struct date *date)
{
    clock_sleep_until(date_deadline(THIS_METHOD, date));
}

static struct string *get_name(struct thread *self, SELECTOR)
{
    pthread_mutex_lock(&scheduler_lock);
    struct string *name = object_retain(self->name);
    pthread_mutex_unlock(&scheduler_lock);
    return autorelease(name);
}

static void set_name(struct thread *self, SELECTOR, struct string *name)
{
    name = object_immutable_copy(name);
    pthread_mutex_lock(&scheduler_lock);
    struct string *previous = self->name;
    self->name = name;
    pthread_mutex_unlock(&scheduler_lock);
    object_release(previous);
}

static void dealloc(struct thread *self, SELECTOR)
{
    object_release(self->name);
    object_release(self->loop);
    free(self);
}

GETTER(get_main, objc_class, struct thread *, find_main(THIS_METHOD))
GETTER(get_current, objc_class, struct thread *, find_current(THIS_METHOD))
GETTER(get_is_on_main, objc_class, BOOL, (BOOL)thread_is_main())
GETTER(get_is_main, thread, BOOL, (BOOL)(self == main_thread))

PUBLIC_CLASS(NSThread);
static struct class_spec thread_class = {
    .name = "NSThread",
    .parent = &object_class,
    .size = sizeof(struct thread),
    .methods =
        (const struct method[]){
            METHOD("init", refuse_plain_init),
            METHOD("isMainThread", get_is_main),
            PROPERTY_ROWS("name", "setName:", name),
            METHOD("dealloc", dealloc),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("isMainThread", get_is_on_main),
            METHOD("mainThread", get_main),
            METHOD("currentThread", get_current),
            METHOD("detachNewThreadWithBlock:", detach),
            METHOD("sleepForTimeInterval:", sleep_for),
            METHOD("sleepUntilDate:", sleep_until),
            {0},
        },
};

static CFRunLoopRef loop_of(const struct thread *thread)
{
    return thread ? (CFRunLoopRef)thread->loop : NULL;
}

CFRunLoopRef CFRunLoopGetMain(void)
{
    return loop_of(find_main(THIS_FUNCTION));
}

CFRunLoopRef CFRunLoopGetCurrent(void)
{
    return loop_of(find_current(THIS_FUNCTION));
}

static bool swap_stopped(bool stopped)
{
    pthread_mutex_lock(&scheduler_lock);
    const bool was_stopped = is_stopped;
    is_stopped = stopped;
    pthread_mutex_unlock(&scheduler_lock);
    return was_stopped;
}

static CFRunLoopRunResult run(const void *mode, uint64_t deadline, bool returns_after_one)
{
    if (!thread_is_main() || !object_equals(mode, kCFRunLoopDefaultMode))
        return kCFRunLoopRunFinished;
    while (main_queue_run_one(deadline, &is_stopped)) {
        if (returns_after_one)
            return kCFRunLoopRunHandledSource;
        if (clock_now() >= deadline)
            break;
    }
    return swap_stopped(false) ? kCFRunLoopRunStopped : kCFRunLoopRunTimedOut;
}

void CFRunLoopRun(void)
{
    run(kCFRunLoopDefaultMode, NEVER, false);
}

CFRunLoopRunResult CFRunLoopRunInMode(CFRunLoopMode mode, CFTimeInterval seconds,
                                      Boolean returns_after_one)
{
    return run(mode, clock_after_seconds(seconds), returns_after_one);
}

void CFRunLoopStop(CFRunLoopRef loop)
{
    if (require_class(THIS_FUNCTION, loop, &run_loop_class, "the run loop") &&
        loop == CFRunLoopGetMain()) {
        swap_stopped(true);
        main_queue_interrupt();
    }
}

/* Unlike Core Foundation's, these go on after CFRunLoopStop(). */
static void run_through_stops(uint64_t deadline)
{
    while (run(kCFRunLoopDefaultMode, deadline, false) == kCFRunLoopRunStopped)
        continue;
}

static void run_for_ever(id self UNUSED, SELECTOR)
{
    run_through_stops(NEVER);
}

static void run_until(id self, SELECTOR, const struct date *date)
{
    run_through_stops(date_deadline(THIS_METHOD, date));
}

static BOOL run_once(id self, SELECTOR, id mode, const struct date *date)
{
    return (BOOL)(run(mode, date_deadline(THIS_METHOD, date), true) != kCFRunLoopRunFinished);
}

GETTER(get_main_loop, objc_class, CFRunLoopRef, CFRunLoopGetMain())
GETTER(get_current_loop, objc_class, CFRunLoopRef, CFRunLoopGetCurrent())

PUBLIC_CLASS(NSRunLoop);
static struct class_spec run_loop_class = {
    .name = "NSRunLoop",
    .parent = &object_class,
    .size = sizeof(struct object),
    .methods =
        (const struct method[]){
            METHOD("run", run_for_ever),
            METHOD("runUntilDate:", run_until),
            METHOD("runMode:beforeDate:", run_once),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("mainRunLoop", get_main_loop),
            METHOD("currentRunLoop", get_current_loop),
            {0},
        },
};

struct message {
    id receiver, argument;
    SEL selector;
};

static void deliver(void *context)
{
    struct message *message = context;
    SEND_POINTER(void, message->receiver, message->selector, message->argument);
    object_release(message->receiver);
    object_release(message->argument);
    free(message);
}

static void perform_on_main(id self, SELECTOR, SEL wanted, id argument, BOOL waits)
{
    struct message *message = REQUIRE(THIS_METHOD, wanted, "the selector is NULL")
                                  ? allocate(THIS_METHOD, sizeof(*message))
                                  : NULL;
    if (!message)
        return;
    *message = (struct message){object_retain(self), object_retain(argument), wanted};
    if (waits && thread_is_main())
        deliver(message);
    else
        (waits ? dispatch_sync_f : dispatch_async_f)(&main_queue, message, deliver);
}

static const struct category main_thread_category = {
    .target = &object_class,
    .methods =
        (const struct method[]){
            METHOD("performSelectorOnMainThread:withObject:waitUntilDone:", perform_on_main), {0}},
};

static void release_at_exit(void *thread)
{
    object_release(thread);
}

static void init(void)
{
    pthread_key_create(&thread_key, release_at_exit);
}

FRAMEWORK(thread, .level = LEVEL_FOUNDATION, .init = init,
          .categories = CATEGORIES(&main_thread_category),
          .classes = CLASSES(&thread_class, &run_loop_class));
