/* Threads, locks, dates and the main run loop. */
#include <mach/mach_time.h>
#include <os/lock.h>

#include "language/common.h"

enum {
    THREADS = 4,
    ROUNDS = 20000
};

static void on_threads(void (^work)(void))
{
    dispatch_semaphore_t done = dispatch_semaphore_create(0);
    for (int i = 0; i < THREADS; i++) {
        [NSThread detachNewThreadWithBlock:^{
          work();
          dispatch_semaphore_signal(done);
        }];
    }
    for (int i = 0; i < THREADS; i++)
        dispatch_semaphore_wait(done, DISPATCH_TIME_FOREVER);
}

TEST(an_unfair_lock_excludes_and_knows_its_owner)
{
    static os_unfair_lock lock = OS_UNFAIR_LOCK_INIT;
    __block int count = 0;
    on_threads(^{
      for (int i = 0; i < ROUNDS; i++) {
          os_unfair_lock_lock(&lock);
          if (count++ % 1000 == 0)
              usleep(100);
          os_unfair_lock_unlock(&lock);
      }
    });
    assert_int_equal(count, THREADS * ROUNDS);
    REFUSED(os_unfair_lock_unlock(&lock), "os_unfair_lock_unlock", "does not hold");
    REFUSED(os_unfair_lock_assert_owner(&lock), "assert_owner", "does not hold");
    assert_true(os_unfair_lock_trylock(&lock) && !os_unfair_lock_trylock(&lock));
    REFUSED(os_unfair_lock_lock(&lock), "os_unfair_lock_lock", "already");
    REFUSED(os_unfair_lock_assert_not_owner(&lock), "assert_not_owner", "holds");
    os_unfair_lock_unlock(&lock);
}

TEST(lock_objects_exclude_and_a_condition_wakes)
{
    NSLock *plain = [NSLock new];
    NSRecursiveLock *recursive = [NSRecursiveLock new];
    NSCondition *condition = [NSCondition new];
    __block int count = 0, arrived = 0;
    on_threads(^{
      [condition lock];
      arrived++;
      [condition signal];
      [condition broadcast];
      while (arrived < THREADS)
          [condition wait];
      [condition unlock];
      for (int i = 0; i < ROUNDS; i++) {
          [plain lock];
          count++;
          [plain unlock];
      }
    });
    assert_int_equal(count, THREADS * ROUNDS);
    assert_true([plain tryLock] && ![plain tryLock] && [recursive tryLock] && [recursive tryLock]);
    [plain unlock];
    [recursive unlock];
    [recursive unlock];
    [condition lock];
    assert_false([condition waitUntilDate:NSDate.distantPast]);
    [condition unlock];
}

TEST(each_thread_has_an_object_and_only_one_is_the_main_thread)
{
    NSMutableSet *threads =
        [NSMutableSet setWithObjects:NSThread.currentThread, NSThread.mainThread, nil];
    __block int on_main = NSThread.isMainThread + NSThread.currentThread.isMainThread;
    on_threads(^{
      NSThread.currentThread.name = @"worker";
      @synchronized(threads) {
          [threads addObject:NSThread.currentThread];
          on_main += NSThread.isMainThread + NSThread.currentThread.isMainThread +
                     (NSRunLoop.currentRunLoop == NSRunLoop.mainRunLoop);
          on_main += CFRunLoopRunInMode(kCFRunLoopDefaultMode, 1e9, false) != kCFRunLoopRunFinished;
      }
    });
    assert_int_equal(threads.count, THREADS + 1);
    assert_int_equal(on_main, 2);
    for (NSThread *thread in threads)
        assert_text(thread.name, thread.isMainThread ? "(nil)" : "worker");
}

TEST(the_main_queue_runs_inside_the_main_run_loop_alone)
{
    NSMutableString *order = [NSMutableString string];
    dispatch_async(dispatch_get_main_queue(), ^{
      [order appendString:@"1"];
    });
    dispatch_async(dispatch_get_global_queue(0, 0), ^{
      dispatch_sync(dispatch_get_main_queue(), ^{
        [order appendFormat:@"%d", 1 + NSThread.isMainThread];
      });
      CFRunLoopStop(CFRunLoopGetMain());
    });
    assert_text(order, "");
    CFRunLoopRun();
    assert_text(order, "12");
    assert_int_equal(CFRunLoopRunInMode(kCFRunLoopDefaultMode, 0.001, true), kCFRunLoopRunTimedOut);

    dispatch_after(dispatch_time(DISPATCH_TIME_NOW, NSEC_PER_MSEC), dispatch_get_main_queue(), ^{
      [order appendString:@"3"];
    });
    assert_true([NSRunLoop.currentRunLoop runMode:NSDefaultRunLoopMode
                                       beforeDate:NSDate.distantFuture]);
    dispatch_async(dispatch_get_main_queue(), ^{
      [order appendString:@"4"];
    });
    [NSRunLoop.mainRunLoop runUntilDate:[NSDate dateWithTimeIntervalSinceNow:0.001]];
    [order performSelectorOnMainThread:@selector(appendString:) withObject:@"6" waitUntilDone:NO];
    [order performSelectorOnMainThread:@selector(appendString:) withObject:@"5" waitUntilDone:YES];
    CFRunLoopRunInMode(kCFRunLoopDefaultMode, 0, true);
    assert_text(order, "123456");
    REFUSED(dispatch_sync(dispatch_get_main_queue(),
                          ^{
                          }),
            "dispatch_sync", "wait for itself");
}

TEST(sleeps_last_at_least_their_time_on_every_clock)
{
    mach_timebase_info_data_t base;
    assert_int_equal(mach_timebase_info(&base), KERN_SUCCESS);
    const uint64_t start = mach_absolute_time();
    NSDate *before = [NSDate new];
    [NSThread sleepForTimeInterval:0.002];
    [NSThread sleepUntilDate:[NSDate.now dateByAddingTimeInterval:0.002]];
    mach_wait_until(mach_absolute_time() + 2000000ull * base.denom / base.numer);
    assert_true((mach_absolute_time() - start) * base.numer / base.denom > 5900000);
    assert_true(mach_continuous_time() > start);
    assert_true([[NSDate date] timeIntervalSinceDate:before] > 0.005 &&
                before.timeIntervalSinceNow < 0);
    assert_true(fabs(before.timeIntervalSince1970 - (double)time(NULL)) < 600);
    NSDate *epoch = [NSDate dateWithTimeIntervalSince1970:kCFAbsoluteTimeIntervalSince1970];
    assert_true(epoch.timeIntervalSinceReferenceDate == 0 && [epoch isEqual:[epoch copy]]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(an_unfair_lock_excludes_and_knows_its_owner),
        CHECKED_TEST(lock_objects_exclude_and_a_condition_wakes),
        CHECKED_TEST(each_thread_has_an_object_and_only_one_is_the_main_thread),
        CHECKED_TEST(the_main_queue_runs_inside_the_main_run_loop_alone),
        CHECKED_TEST(sleeps_last_at_least_their_time_on_every_clock),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
