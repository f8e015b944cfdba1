/* Blocks as objects, and exceptions among Objective-C and C. */
#include "language/common.h"

typedef int (^Counter)(void);

static Counter make_counter(int step)
{
    Probe *probe = [Probe probeWithValue:step];
    __block int total = 0;
    return OWNED([^{
      return total += probe.value;
    } copy]);
}

TEST(a_block_in_a_collection_lives_until_it_is_removed)
{
    NSMutableArray<Counter> *array = [NSMutableArray new];
    NSMutableDictionary<NSString *, Counter> *table = [NSMutableDictionary new];
    @autoreleasepool {
        [array addObject:make_counter(2)];
        table[@"five"] = make_counter(5);
    }
    assert_int_equal(Probe.alive, 2);
    @autoreleasepool {
        assert_int_equal(array[0]() + table[@"five"](), 7);
        assert_int_equal(array[0]() + table[@"five"](), 14);
        assert_true([(id)array[0] conformsToProtocol:@protocol(NSCopying)]);
    }
    DROP(array);
    assert_int_equal(Probe.alive, 1);
    DROP(table);
    assert_int_equal(Probe.alive, 0);
}

TEST(copies_of_blocks_share_their_variables_and_own_inner_blocks)
{
    @autoreleasepool {
        __block int shared = 1;
        __block __weak Probe *weak = nil;
        Counter inner = make_counter(3);
        Counter add = OWNED([^{
          return shared += inner();
        } copy]);
        Counter look = OWNED([^{
          return shared + weak.value;
        } copy]);
        Counter global = OWNED([^{
          return 4;
        } copy]);
        Probe *kept __attribute__((objc_precise_lifetime)) = [Probe probeWithValue:200];
        weak = kept;
        assert_int_equal(add(), 4);
        shared += global();
        assert_int_equal(look(), 208);
    }
    assert_int_equal(Probe.alive, 0);
}

@interface Failure : NSException
@property int detail;
@end

@implementation Failure
@end

static void raise_failure(void)
{
    Failure *failure = OWNED([[Failure alloc] initWithName:NSRangeException
                                                    reason:@"why"
                                                  userInfo:@{
                                                      @1 : @2
                                                  }]);
    failure.detail = 12;
    [failure raise];
}

TEST(try_around_a_c_call_catches_by_class_and_runs_finally)
{
    NSMutableString *path = [NSMutableString string];
    @try {
        @try {
            call_from_c(raise_failure);
            [path appendString:@"returned "];
        } @catch (NSString *wrong) {
            [path appendString:@"string "];
        } @catch (Failure *failure) {
            [path appendFormat:@"%d %@ ", failure.detail, failure.userInfo[@1]];
            @throw;
        } @finally {
            [path appendString:@"finally "];
        }
    } @catch (NSException *exception) {
        [path appendFormat:@"%@ %@", exception.name, exception.reason];
    }
    assert_text(path, "12 2 finally NSRangeException why");
}

TEST(an_exception_outlives_the_pool_that_it_leaves)
{
    @autoreleasepool {
        @try {
            @autoreleasepool {
                @throw [Probe probeWithValue:3];
            }
        } @catch (id object) {
            assert_int_equal([(Probe *)object value], 3);
        }
    }
    assert_int_equal(Probe.alive, 0);
}

static NSString *reason_of(void (^action)(void))
{
    @try {
        action();
    } @catch (NSException *exception) {
        return [NSString stringWithFormat:@"%@: %@", exception.name, exception];
    }
    return nil;
}

TEST(assertions_and_changes_inside_a_loop_raise)
{
    assert_text(reason_of(^{
                  NSCAssert(1 > 2, @"%d > %d", 1, 2);
                }),
                "NSInternalInconsistencyException: 1 > 2");
    assert_text(reason_of(^{
                  NSCParameterAssert(2 > 1);
                }),
                "(nil)");
    NSMutableArray *array = [NSMutableArray arrayWithObjects:@1, @2, nil];
    assert_text(reason_of(^{
                  for (id object in array)
                      [array addObject:object];
                }),
                "NSGenericException: this NSMutableArray changed inside a for-in loop");
}

TEST(an_exception_leaves_a_queue_usable)
{
    dispatch_queue_t queue = OWNED(dispatch_queue_create("thrown through", NULL));
    assert_text(reason_of(^{
                  dispatch_sync(queue, ^{
                    raise_failure();
                  });
                }),
                "NSRangeException: why");
    __block int ran = 0;
    dispatch_sync(queue, ^{
      ran++;
    });
    assert_int_equal(ran, 1);
}

int run_block_tests(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(a_block_in_a_collection_lives_until_it_is_removed),
        CHECKED_TEST(copies_of_blocks_share_their_variables_and_own_inner_blocks),
        CHECKED_TEST(try_around_a_c_call_catches_by_class_and_runs_finally),
        CHECKED_TEST(an_exception_outlives_the_pool_that_it_leaves),
        CHECKED_TEST(assertions_and_changes_inside_a_loop_raise),
        CHECKED_TEST(an_exception_leaves_a_queue_usable),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
