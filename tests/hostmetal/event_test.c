/* Shared events and listeners, within one process. */
#include <pthread.h>
#include <stdatomic.h>

#include "hostmetal/support.h"

enum {
    NOTE_COUNT = 2000
};

static void await(vkmtl_shared_event *event, uint64_t value)
{
    assert_true(vkmtl_shared_event_wait_until_signaled_value(event, value, VKMTL_WAIT_FOREVER));
}

TEST(the_host_sets_any_value_and_a_wait_times_out)
{
    vkmtl_shared_event *event = vkmtl_device_new_shared_event(device);
    vkmtl_shared_event_set_signaled_value(event, UINT64_MAX);
    await(event, UINT64_MAX);
    vkmtl_shared_event_set_signaled_value(event, 3);
    assert_int_equal(vkmtl_shared_event_signaled_value(event), 3);
    assert_true(vkmtl_shared_event_wait_until_signaled_value(event, 3, 0));
    assert_false(vkmtl_shared_event_wait_until_signaled_value(event, 4, 0));
    assert_false(vkmtl_shared_event_wait_until_signaled_value(event, 4, 5));
    assert_int_equal(thread_count(), 0);
    vkmtl_release(event);
}

static struct note {
    uint64_t wanted, seen;
    size_t position;
    pthread_t thread;
} notes[NOTE_COUNT];
static size_t heard;
static atomic_size_t disposed;

static void hear(vkmtl_shared_event *event, uint64_t value, void *context)
{
    struct note *note = context;
    (void)event;
    note->seen = value;
    note->position = ++heard;
    note->thread = pthread_self();
}

static void dispose(void *context)
{
    (void)context;
    disposed++;
}

static void raise_by_one(vkmtl_shared_event *event, uint64_t value, void *other)
{
    (void)event;
    vkmtl_shared_event_set_signaled_value(other, value + 1);
}

TEST(notifications_run_by_value_then_by_age_and_never_on_the_signalling_thread)
{
    vkmtl_shared_event *event = vkmtl_device_new_shared_event(device),
                       *done = vkmtl_device_new_shared_event(device);
    vkmtl_shared_event_listener *listener = vkmtl_shared_event_listener_new();
    heard = 0;
    disposed = 0;
    for (size_t i = 0; i < NOTE_COUNT; i++) {
        notes[i] = (struct note){.wanted = i * 7919 % 300};
        assert_true(vkmtl_shared_event_notify_listener(event, listener, notes[i].wanted, hear,
                                                       &notes[i], dispose));
        /* A waiter that gives up leaves from the middle of the others. */
        if (i % 100 == 99)
            assert_false(vkmtl_shared_event_wait_until_signaled_value(event, i / 10, 1));
    }
    vkmtl_shared_event_notify_listener(event, listener, 199, raise_by_one, done, NULL);
    vkmtl_shared_event_set_signaled_value(event, 99);
    vkmtl_shared_event_set_signaled_value(event, 199);
    await(done, 200);
    assert_int_equal(thread_count(), 1);
    for (const struct note *note = notes; note != notes + NOTE_COUNT; note++) {
        size_t earlier = 0;
        for (const struct note *other = notes; other != notes + NOTE_COUNT; other++)
            earlier +=
                other->wanted < note->wanted || (other->wanted == note->wanted && other < note);
        assert_int_equal(note->position, note->wanted < 200 ? earlier + 1 : 0);
        assert_int_equal(note->seen, note->wanted == 0 || note->wanted > 199 ? 0
                                     : note->wanted < 100                    ? 99
                                                                             : 199);
        assert_false(pthread_equal(note->thread, pthread_self()));
    }

    const size_t heard_alive = heard;
    RELEASE(event, listener, done);
    assert_true(wait_for_thread_count(0));
    assert_int_equal(heard, heard_alive);
    assert_int_equal(disposed, NOTE_COUNT);
}

TEST(a_refused_notification_is_disposed_of_at_once)
{
    vkmtl_shared_event *event = vkmtl_device_new_shared_event(device);
    disposed = 0;
    REFUSED_ZERO(vkmtl_shared_event_notify_listener(event, NULL, 0, hear, NULL, dispose),
                 "notifyListener:atValue:block:", "the listener");
    assert_false(vkmtl_shared_event_notify_listener(NULL, NULL, 0, hear, NULL, dispose));
    assert_int_equal(disposed, 2);
    vkmtl_release(event);
}

static void block_until_two(vkmtl_shared_event *event, uint64_t value, void *unused)
{
    (void)value, (void)unused;
    vkmtl_shared_event_wait_until_signaled_value(event, 2, VKMTL_WAIT_FOREVER);
    vkmtl_shared_event_set_signaled_value(event, 3);
}

TEST(a_listener_that_blocks_holds_up_no_other)
{
    vkmtl_shared_event *event = vkmtl_device_new_shared_event(device);
    vkmtl_shared_event_listener *first = vkmtl_shared_event_listener_new(),
                                *second = vkmtl_shared_event_listener_new();
    vkmtl_shared_event_notify_listener(event, first, 0, block_until_two, NULL, NULL);
    vkmtl_shared_event_notify_listener(event, second, 1, raise_by_one, event, NULL);
    RELEASE(first, second);
    vkmtl_shared_event_set_signaled_value(event, 1);
    await(event, 3);
    assert_int_equal(vkmtl_shared_event_signaled_value(event), 3);
    vkmtl_release(event);
}

static void *set_to_one(void *event)
{
    vkmtl_shared_event_set_signaled_value(event, 1);
    return NULL;
}

TEST(a_waiter_may_release_the_event_as_soon_as_it_wakes)
{
    for (size_t i = 0; i < 200; i++) {
        vkmtl_shared_event *event = vkmtl_device_new_shared_event(device);
        pthread_t thread;
        pthread_create(&thread, NULL, set_to_one, event);
        await(event, 1);
        vkmtl_release(event);
        pthread_join(thread, NULL);
    }
}

enum {
    LAPS = 1000,
    STAGES = 3
};

struct runner {
    vkmtl_shared_event *event;
    vkmtl_buffer *token;
    size_t mistakes;
};

/* A lap: the host writes the token, a queue copies it, a listener passes it back. */
static void *run_laps(void *argument)
{
    struct runner *runner = argument;
    uint32_t *token = vkmtl_buffer_contents(runner->token);
    for (uint32_t lap = 0; lap < LAPS; lap++) {
        /* Making them anew also races the starting and joining of threads. */
        vkmtl_command_queue *queue = vkmtl_device_new_command_queue(device);
        vkmtl_shared_event_listener *listener = vkmtl_shared_event_listener_new();
        vkmtl_command_buffer *commands = vkmtl_command_queue_new_command_buffer(queue);
        vkmtl_command_buffer_encode_wait_for_event(commands, runner->event, STAGES * lap + 1);
        vkmtl_blit_encoder *encoder = vkmtl_command_buffer_new_blit_encoder(commands);
        vkmtl_blit_encoder_copy_buffer_to_buffer(encoder, runner->token, 0, runner->token, 4, 4);
        vkmtl_blit_encoder_end_encoding(encoder);
        vkmtl_command_buffer_encode_signal_event(commands, runner->event, STAGES * lap + 2);
        vkmtl_command_buffer_commit(commands);
        vkmtl_shared_event_notify_listener(runner->event, listener, STAGES * lap + 2, raise_by_one,
                                           runner->event, NULL);
        token[0] = lap;
        vkmtl_shared_event_set_signaled_value(runner->event, STAGES * lap + 1);
        vkmtl_shared_event_wait_until_signaled_value(runner->event, STAGES * lap + 3,
                                                     VKMTL_WAIT_FOREVER);
        runner->mistakes += token[1] != lap;
        RELEASE(encoder, commands, queue, listener);
    }
    return NULL;
}

TEST(tokens_go_round_hosts_queues_and_listeners_without_a_lost_wake_up)
{
    struct runner runners[3];
    pthread_t threads[COUNT_OF(runners)];
    for (size_t i = 0; i < COUNT_OF(runners); i++) {
        runners[i] = (struct runner){vkmtl_device_new_shared_event(device),
                                     vkmtl_device_new_buffer(device, 8, 0), 0};
        pthread_create(&threads[i], NULL, run_laps, &runners[i]);
    }
    for (size_t i = 0; i < COUNT_OF(runners); i++) {
        pthread_join(threads[i], NULL);
        assert_int_equal(runners[i].mistakes, 0);
        assert_int_equal(vkmtl_shared_event_signaled_value(runners[i].event), STAGES * LAPS);
        RELEASE(runners[i].event, runners[i].token);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(the_host_sets_any_value_and_a_wait_times_out),
        CHECKED_TEST(notifications_run_by_value_then_by_age_and_never_on_the_signalling_thread),
        CHECKED_TEST(a_refused_notification_is_disposed_of_at_once),
        CHECKED_TEST(a_listener_that_blocks_holds_up_no_other),
        CHECKED_TEST(a_waiter_may_release_the_event_as_soon_as_it_wakes),
        CHECKED_TEST(tokens_go_round_hosts_queues_and_listeners_without_a_lost_wake_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
