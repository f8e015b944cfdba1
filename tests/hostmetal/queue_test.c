/* Queues and command buffers. */
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "hostmetal/support.h"

#define STATUS(name) VKMTL_COMMAND_BUFFER_STATUS_##name

static void log_status(vkmtl_command_buffer *commands, void *log)
{
    strchr(log, '\0')[0] = (char)('0' + vkmtl_command_buffer_status(commands));
}

static void finish(vkmtl_command_buffer *commands)
{
    vkmtl_command_buffer_commit(commands);
    vkmtl_command_buffer_wait_until_completed(commands);
}

TEST(a_command_buffer_passes_through_each_status_and_runs_its_handlers)
{
    vkmtl_command_queue *queue = vkmtl_device_new_command_queue(device);
    vkmtl_shared_event *gate = vkmtl_device_new_shared_event(device);
    vkmtl_command_buffer *commands = vkmtl_command_queue_new_command_buffer(queue);
    char log[8] = "";
    assert_ptr_equal(vkmtl_command_buffer_command_queue(commands), queue);
    assert_ptr_equal(vkmtl_command_queue_device(queue), device);
    assert_true(vkmtl_command_buffer_add_completed_handler(commands, log_status, log));
    assert_true(vkmtl_command_buffer_add_scheduled_handler(commands, log_status, log));
    vkmtl_command_buffer_encode_wait_for_event(commands, gate, 1);
    log_status(commands, log);
    vkmtl_command_buffer_enqueue(commands);
    log_status(commands, log);
    vkmtl_command_buffer_commit(commands);
    vkmtl_command_buffer_wait_until_scheduled(commands);
    assert_string_equal(log, "013");
    vkmtl_shared_event_set_signaled_value(gate, 1);
    vkmtl_command_buffer_wait_until_completed(commands);
    assert_string_equal(log, "0134");
    RELEASE(commands, queue, gate);
}

TEST(enqueueing_fixes_the_order_ahead_of_the_commit)
{
    vkmtl_command_queue *queue = vkmtl_device_new_command_queue(device);
    vkmtl_buffer *buffer = vkmtl_device_new_buffer(device, 4, 0);
    vkmtl_command_buffer *commands[2];
    for (size_t i = 0; i < 2; i++) {
        commands[i] = vkmtl_command_queue_new_command_buffer(queue);
        vkmtl_blit_encoder *encoder = vkmtl_command_buffer_new_blit_encoder(commands[i]);
        vkmtl_blit_encoder_fill_buffer(encoder, buffer, (vkmtl_range){i, 2}, (uint8_t)('a' + i));
        vkmtl_blit_encoder_end_encoding(encoder);
        vkmtl_release(encoder);
    }
    vkmtl_command_buffer_enqueue(commands[0]);
    vkmtl_command_buffer_commit(commands[1]);
    assert_int_equal(vkmtl_command_buffer_status(commands[1]), STATUS(COMMITTED));
    vkmtl_command_buffer_commit(commands[0]);
    vkmtl_command_buffer_wait_until_completed(commands[1]);
    assert_string_equal(vkmtl_buffer_contents(buffer), "abb");
    RELEASE(commands[0], commands[1], queue, buffer);
}

TEST(committed_work_finishes_after_everything_has_been_released)
{
    vkmtl_command_queue *queue = vkmtl_device_new_command_queue(device);
    vkmtl_shared_event *event = vkmtl_device_new_shared_event(device);
    vkmtl_command_buffer *commands = vkmtl_command_queue_new_command_buffer(queue);
    vkmtl_command_buffer_encode_wait_for_event(commands, event, 1);
    vkmtl_command_buffer_encode_signal_event(commands, event, UINT64_MAX);
    vkmtl_command_buffer_encode_signal_event(commands, event, 5);
    vkmtl_command_buffer_commit(commands);
    RELEASE(commands, queue);
    vkmtl_shared_event_set_signaled_value(event, 1);
    assert_true(wait_for_thread_count(0));
    assert_int_equal(vkmtl_shared_event_signaled_value(event), UINT64_MAX);
    assert_int_equal(vkmtl_retain_count(event), 1);
    vkmtl_release(event);
}

struct asker {
    vkmtl_command_queue *queue;
    vkmtl_command_buffer *_Atomic commands;
};

static void *ask_for_commands(void *argument)
{
    struct asker *asker = argument;
    asker->commands = vkmtl_command_queue_new_command_buffer(asker->queue);
    return NULL;
}

TEST(a_full_queue_blocks_until_a_command_buffer_completes_or_is_dropped)
{
    struct asker asker = {
        .queue = vkmtl_device_new_command_queue_with_max_command_buffer_count(device, 1)};
    vkmtl_release(vkmtl_command_queue_new_command_buffer(asker.queue));
    vkmtl_command_buffer *first = vkmtl_command_queue_new_command_buffer(asker.queue);
    pthread_t thread;
    pthread_create(&thread, NULL, ask_for_commands, &asker);
    usleep(20000);
    assert_null(asker.commands);
    finish(first);
    pthread_join(thread, NULL);
    assert_non_null(asker.commands);
    RELEASE(first, asker.commands, asker.queue);
}

TEST(a_thousand_blocked_queues_share_a_few_threads_that_sleep)
{
    enum {
        COUNT = 1000
    };
    vkmtl_command_queue *queues[COUNT];
    vkmtl_command_buffer *commands[COUNT];
    vkmtl_shared_event *event = vkmtl_device_new_shared_event(device);
    for (size_t i = 0; i < COUNT; i++)
        queues[i] = vkmtl_device_new_command_queue_with_max_command_buffer_count(device, 1 << 20);
    assert_int_equal(thread_count(), 0);
    for (size_t i = 0; i < COUNT; i++) {
        commands[i] = vkmtl_command_queue_new_command_buffer(queues[i]);
        vkmtl_command_buffer_encode_wait_for_event(commands[i], event, COUNT - i);
        vkmtl_command_buffer_encode_signal_event(commands[i], event, COUNT - i + 1);
        vkmtl_command_buffer_commit(commands[i]);
        vkmtl_command_buffer_wait_until_scheduled(commands[i]);
    }
    assert_int_equal(thread_count(), 16);
    /* Sixteen threads that polled would wake far more often than this. */
    struct rusage before, after;
    usleep(50000);
    getrusage(RUSAGE_SELF, &before);
    assert_false(vkmtl_shared_event_wait_until_signaled_value(event, 1, 300));
    getrusage(RUSAGE_SELF, &after);
    assert_in_range(after.ru_nvcsw - before.ru_nvcsw, 0, 64);

    vkmtl_shared_event_set_signaled_value(event, 1);
    vkmtl_command_buffer_wait_until_completed(commands[0]);
    assert_int_equal(vkmtl_shared_event_signaled_value(event), COUNT + 1);
    for (size_t i = 0; i < COUNT; i++)
        RELEASE(commands[i], queues[i]);
    vkmtl_release(event);
}

TEST(releasing_a_resource_of_an_unretaining_command_buffer_is_an_error)
{
    vkmtl_command_queue *queue = vkmtl_device_new_command_queue(device);
    vkmtl_buffer *buffer = vkmtl_device_new_buffer(device, 4, 0);
    for (int releases = 0; releases < 2; releases++) {
        vkmtl_command_buffer *commands =
            vkmtl_command_queue_new_command_buffer_with_unretained_references(queue);
        vkmtl_blit_encoder *encoder = vkmtl_command_buffer_new_blit_encoder(commands);
        vkmtl_blit_encoder_fill_buffer(encoder, buffer, (vkmtl_range){0, 4}, 1);
        vkmtl_blit_encoder_end_encoding(encoder);
        if (releases) {
            vkmtl_release(buffer);
            REFUSED(finish(commands), "commandBufferWithUnretainedReferences",
                    "MTLBuffer was released");
        } else {
            finish(commands);
        }
        assert_int_equal(vkmtl_command_buffer_status(commands),
                         releases ? STATUS(ERROR) : STATUS(COMPLETED));
        RELEASE(encoder, commands);
    }
    vkmtl_release(queue);
}

static void wait_for_self(vkmtl_command_buffer *commands, void *unused)
{
    (void)unused;
    vkmtl_command_buffer_wait_until_completed(commands);
}

TEST(calls_out_of_order_are_refused_and_never_hang)
{
    REFUSED_ZERO(vkmtl_device_new_command_queue_with_max_command_buffer_count(device, 0),
                 "newCommandQueueWith", "at least 1");
    const struct blit blit = begin_blit();
    char log[4] = "";
    REFUSED(vkmtl_command_buffer_commit(blit.commands), "-[MTLCommandBuffer commit]", "still open");
    REFUSED_ZERO(vkmtl_command_buffer_new_blit_encoder(blit.commands), "blitCommandEncoder",
                 "still open");
    REFUSED(vkmtl_release(blit.encoder), "dealloc", "without endEncoding");
    REFUSED(vkmtl_command_buffer_wait_until_completed(blit.commands), "waitUntilCompleted",
            "not been committed");
    REFUSED(vkmtl_command_buffer_encode_signal_event(blit.commands,
                                                     (vkmtl_shared_event *)blit.queue, 1),
            "encodeSignalEvent:value:", "but is MTLCommandQueue");
    vkmtl_command_buffer_add_completed_handler(blit.commands, wait_for_self, NULL);
    REFUSED(finish(blit.commands), "waitUntilCompleted", "its own queue");
    REFUSED(vkmtl_command_buffer_commit(blit.commands), "commit", "has been committed");
    REFUSED(vkmtl_command_buffer_enqueue(blit.commands), "enqueue", "already");
    REFUSED_ZERO(vkmtl_command_buffer_add_completed_handler(blit.commands, log_status, log),
                 "addCompletedHandler:", "has been committed");
    assert_string_equal(log, "");
    RELEASE(blit.commands, blit.queue);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(a_command_buffer_passes_through_each_status_and_runs_its_handlers),
        CHECKED_TEST(enqueueing_fixes_the_order_ahead_of_the_commit),
        CHECKED_TEST(committed_work_finishes_after_everything_has_been_released),
        CHECKED_TEST(a_full_queue_blocks_until_a_command_buffer_completes_or_is_dropped),
        CHECKED_TEST(a_thousand_blocked_queues_share_a_few_threads_that_sleep),
        CHECKED_TEST(releasing_a_resource_of_an_unretaining_command_buffer_is_an_error),
        CHECKED_TEST(calls_out_of_order_are_refused_and_never_hang),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
