/* Queues, semaphores, groups, once, after, data, and listeners on a queue. */
#include <stdatomic.h>
#include <sys/mman.h>

#include "language/common.h"

#define GLOBAL dispatch_get_global_queue(QOS_CLASS_DEFAULT, 0)
#define WAIT(semaphore) dispatch_semaphore_wait(semaphore, dispatch_time(0, 60 * NSEC_PER_SEC))

static void drain(dispatch_queue_t queue)
{
    dispatch_barrier_sync(queue, ^{
                          });
}

static void increment(void *counter)
{
    ++*(atomic_int *)counter;
}

TEST(a_serial_queue_keeps_order_also_through_its_target)
{
    dispatch_queue_t base = dispatch_queue_create("base", DISPATCH_QUEUE_SERIAL);
    dispatch_queue_t above[] = {
        dispatch_queue_create_with_target("above", DISPATCH_QUEUE_CONCURRENT, base),
        dispatch_queue_create(NULL, NULL)};
    dispatch_set_target_queue(above[1], base);
    static int next[2], total, disorder;
    for (int i = 0; i < 2000; i++) {
        dispatch_async(above[i % 2], ^{
          disorder += next[i % 2]++ != i / 2;
          total++;
        });
    }
    drain(above[0]);
    drain(above[1]);
    assert_int_equal(disorder, 0);
    assert_int_equal(total, 2000);
    REFUSED(dispatch_set_target_queue(base, above[0]), "dispatch_set_target_queue",
            "its own target");
    REFUSED(dispatch_sync(above[1],
                          ^{
                            drain(base);
                          }),
            "dispatch_barrier_sync", "queue \"base\"");
}

TEST(a_busy_queue_changes_its_target_after_its_items)
{
    static char key;
    dispatch_queue_t queue = dispatch_queue_create("moved", NULL),
                     target = dispatch_queue_create("target", NULL);
    dispatch_semaphore_t go = dispatch_semaphore_create(0);
    static atomic_int destroyed;
    dispatch_queue_set_specific(target, &key, &destroyed, increment);
    __block void *before, *after;
    dispatch_async(queue, ^{
      WAIT(go);
      before = dispatch_get_specific(&key);
    });
    dispatch_set_target_queue(queue, target);
    dispatch_semaphore_signal(go);
    dispatch_sync(queue, ^{
      after = dispatch_get_specific(&key);
      dispatch_assert_queue(target);
      assert_string_equal(dispatch_queue_get_label(DISPATCH_CURRENT_QUEUE_LABEL), "moved");
      REFUSED(dispatch_assert_queue_not(queue), "dispatch_assert_queue_not", "is on the queue");
    });
    assert_true(!before && after == &destroyed && !dispatch_queue_get_specific(queue, &key));
    REFUSED(dispatch_assert_queue(queue), "dispatch_assert_queue", "not on the queue \"moved\"");
    dispatch_queue_set_specific(target, &key, NULL, NULL);
    for (int waited = 0; !destroyed && waited < 30000; waited++)
        usleep(1000);
    assert_int_equal(destroyed, 1);
}

TEST(a_concurrent_queue_overlaps_items_but_not_a_barrier)
{
    dispatch_queue_t queue = dispatch_queue_create(
        "wide",
        dispatch_queue_attr_make_with_qos_class(DISPATCH_QUEUE_CONCURRENT, QOS_CLASS_UTILITY, 0));
    dispatch_group_t together = dispatch_group_create();
    static atomic_int done, timeouts;
    __block int at_barrier = 0;
    for (int i = 0; i < 8; i++)
        dispatch_group_enter(together);
    for (int i = 0; i < 8; i++) {
        dispatch_async(queue, ^{
          dispatch_group_leave(together);
          timeouts +=
              dispatch_group_wait(together, dispatch_walltime(NULL, 60 * NSEC_PER_SEC)) != 0;
          done++;
        });
    }
    dispatch_barrier_async(queue, ^{
      usleep(1000);
      at_barrier = done;
    });
    dispatch_async_f(queue, &done, increment);
    dispatch_barrier_async_f(queue, &done, increment);
    dispatch_sync_f(queue, &done, increment);
    dispatch_barrier_sync_f(queue, &done, increment);
    assert_true(at_barrier == 8 && done == 12 && !timeouts);
    assert_true(!dispatch_get_global_queue(1, 0) && !dispatch_get_global_queue(0, 1));
}

TEST(what_an_item_autoreleases_is_gone_before_the_next)
{
    dispatch_queue_t queue = dispatch_queue_create(
        "pooled", dispatch_queue_attr_make_with_autorelease_frequency(
                      DISPATCH_QUEUE_SERIAL, DISPATCH_AUTORELEASE_FREQUENCY_WORK_ITEM));
    NS_VALID_UNTIL_END_OF_SCOPE NSObject *object = [NSObject new];
    CFTypeRef plain = CFBridgingRetain(object);
    const CFIndex before = CFGetRetainCount(plain);
    dispatch_async(queue, ^{
      CFAutorelease(plain);
    });
    drain(queue);
    assert_int_equal(RETAIN_COUNT(object), before - 1);
}

TEST(a_suspended_queue_holds_its_items)
{
    dispatch_queue_t queue = dispatch_queue_create("paused", NULL);
    dispatch_group_t group = dispatch_group_create();
    dispatch_semaphore_t notified = dispatch_semaphore_create(0);
    static atomic_int count;
    dispatch_suspend(queue);
    dispatch_group_async_f(group, queue, &count, increment);
    dispatch_group_notify_f(group, queue, &count, increment);
    dispatch_group_notify(group, queue, ^{
      count = count * 10;
      dispatch_semaphore_signal(notified);
    });
    assert_int_not_equal(dispatch_group_wait(group, dispatch_time(0, 5 * NSEC_PER_MSEC)), 0);
    assert_int_equal(count, 0);
    dispatch_resume(queue);
    assert_int_equal(WAIT(notified), 0);
    assert_int_equal(count, 20);
    REFUSED(dispatch_resume(queue), "dispatch_resume", "not suspended");
    REFUSED(dispatch_group_leave(group), "dispatch_group_leave", "more often than entered");
    REFUSED(dispatch_async(nil,
                           ^{
                           }),
            "dispatch_async", "but is nil");
    REFUSED(dispatch_async(queue, nil), "dispatch_async", "NULL");
}

TEST(a_semaphore_bounds_frames_in_flight)
{
    id<MTLCommandQueue> queue = [MTLCreateSystemDefaultDevice() newCommandQueue];
    dispatch_semaphore_t room = dispatch_semaphore_create(3);
    static atomic_int in_flight, completed;
    for (int frame = 0; frame < 100; frame++) {
        assert_int_equal(WAIT(room), 0);
        assert_in_range(++in_flight, 1, 3);
        id<MTLCommandBuffer> commands = [queue commandBuffer];
        [commands addCompletedHandler:^(id<MTLCommandBuffer> done) {
          completed += done.status == MTLCommandBufferStatusCompleted;
          in_flight--;
          dispatch_semaphore_signal(room);
        }];
        [commands commit];
    }
    for (int i = 0; i < 3; i++)
        WAIT(room);
    assert_int_equal(completed, 100);
    assert_int_not_equal(dispatch_semaphore_wait(room, DISPATCH_TIME_NOW), 0);
    for (int i = 0; i < 3; i++)
        assert_int_equal(dispatch_semaphore_signal(room), 0);
    REFUSED(
        @autoreleasepool { dispatch_semaphore_wait(dispatch_semaphore_create(1), 0); }, "dealloc",
        "created at 1 and released at 0");
    assert_true(!dispatch_semaphore_create(-1));
}

static void add_index(void *sum, size_t index)
{
    *(atomic_int *)sum += (int)index;
}

TEST(once_runs_once_and_apply_visits_each_index)
{
    static dispatch_once_t token, other, nested;
    static atomic_int sum, calls;
    __block int value = 0;
    dispatch_apply(100, GLOBAL, ^(size_t index) {
      dispatch_once(&token, ^{
        usleep(2000);
        value++;
      });
      dispatch_once_f(&other, &calls, increment);
      sum += (int)index * value;
    });
    dispatch_apply_f(10, dispatch_queue_create("", NULL), &sum, add_index);
    assert_true(sum == 4950 + 45 && calls == 1);
    REFUSED(dispatch_once(&nested,
                          ^{
                            dispatch_once(&nested, ^{
                                          });
                          }),
            "dispatch_once", "wait for itself");
}

TEST(after_runs_items_no_sooner_than_due_and_in_that_order)
{
    dispatch_queue_t queue = dispatch_queue_create("later", NULL);
    dispatch_semaphore_t done = dispatch_semaphore_create(0);
    NSMutableString *order = [NSMutableString string];
    static atomic_int count;
    const dispatch_time_t start = dispatch_time(DISPATCH_TIME_NOW, 0);
    dispatch_after_f(DISPATCH_TIME_NOW, queue, &count, increment);
    dispatch_after_f(DISPATCH_TIME_FOREVER, queue, &count, increment);
    for (int step = 1; step <= 3; step++) {
        const dispatch_time_t due = dispatch_time(start, step * 3 * (int64_t)NSEC_PER_MSEC);
        dispatch_after(due, queue, ^{
          [order appendFormat:@"%d", dispatch_time(DISPATCH_TIME_NOW, 0) >= due ? step : 0];
          if (step == 3)
              dispatch_semaphore_signal(done);
        });
    }
    WAIT(done);
    assert_text(order, "123");
    assert_int_equal(count, 1);
    assert_int_equal(dispatch_time(start, INT64_MAX), DISPATCH_TIME_FOREVER);
}

TEST(data_is_joined_cut_and_destroyed_after_its_last_part)
{
    dispatch_queue_t queue = dispatch_queue_create("destructor", NULL);
    __block int destroyed = 0;
    dispatch_data_t part;
    @autoreleasepool {
        dispatch_data_t lent = dispatch_data_create("abcdef", 6, queue, ^{
          destroyed++;
        });
        part = dispatch_data_create_subrange(lent, 4, 100);
    }
    dispatch_data_t whole = dispatch_data_create_concat(
        part, dispatch_data_create(strdup("gh"), 2, NULL, DISPATCH_DATA_DESTRUCTOR_FREE));
    drain(queue);
    assert_int_equal(destroyed, 0);
    part = nil;
    drain(queue);
    assert_int_equal(destroyed, 1);

    const void *bytes;
    size_t size, offset;
    whole = dispatch_data_create_concat(dispatch_data_empty, whole);
    NS_VALID_UNTIL_END_OF_SCOPE dispatch_data_t map =
        dispatch_data_create_map(whole, &bytes, &size);
    assert_true(size == 4 && dispatch_data_get_size(map) == 4);
    assert_memory_equal(bytes, "efgh", 4);
    assert_true(dispatch_data_copy_region(whole, 4, &offset) == dispatch_data_empty && offset == 4);
    char changing[] = "xy";
    whole = dispatch_data_create(changing, 2, NULL, DISPATCH_DATA_DESTRUCTOR_DEFAULT);
    changing[0] = '-';
    assert_true(dispatch_data_apply(
        whole, ^bool(dispatch_data_t region, size_t at, const void *start, size_t length) {
          return region && at == 0 && length == 2 && memcmp(start, "xy", 2) == 0;
        }));
    void *page = mmap(NULL, 1, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    dispatch_data_create(page, 1, NULL, DISPATCH_DATA_DESTRUCTOR_MUNMAP);
    assert_int_equal(msync(page, 1, MS_ASYNC), -1);
}

TEST(a_listener_calls_on_its_queue_in_the_order_of_values)
{
    dispatch_queue_t queue = dispatch_queue_create("events", NULL);
    MTLSharedEventListener *listener = [[MTLSharedEventListener alloc] initWithDispatchQueue:queue];
    id<MTLSharedEvent> event = [MTLCreateSystemDefaultDevice() newSharedEvent];
    NSMutableString *calls = [NSMutableString string];
    for (uint64_t wanted = 3; wanted; wanted--) {
        [event notifyListener:listener
                      atValue:wanted
                        block:^(id<MTLSharedEvent> source __attribute__((unused)), uint64_t value) {
                          [calls appendFormat:@"%s %d %d,", dispatch_queue_get_label(NULL),
                                              (int)wanted, (int)value];
                        }];
    }
    event.signaledValue = 2;
    drain(listener.dispatchQueue);
    assert_text(calls, "events 1 2,events 2 2,");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(a_serial_queue_keeps_order_also_through_its_target),
        CHECKED_TEST(a_busy_queue_changes_its_target_after_its_items),
        CHECKED_TEST(a_concurrent_queue_overlaps_items_but_not_a_barrier),
        CHECKED_TEST(what_an_item_autoreleases_is_gone_before_the_next),
        CHECKED_TEST(a_suspended_queue_holds_its_items),
        CHECKED_TEST(a_semaphore_bounds_frames_in_flight),
        CHECKED_TEST(once_runs_once_and_apply_visits_each_index),
        CHECKED_TEST(after_runs_items_no_sooner_than_due_and_in_that_order),
        CHECKED_TEST(data_is_joined_cut_and_destroyed_after_its_last_part),
        CHECKED_TEST(a_listener_calls_on_its_queue_in_the_order_of_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
