/* Weak references, and locks on objects. Without ARC this needs -fobjc-weak. */
#include "language/common.h"

#include <stdatomic.h>

enum {
    ROUNDS = 20000
};

@interface Node : Probe
@property(weak) Node *parent;
@end

static bool saw_itself_in_dealloc;

@implementation Node
- (void)dealloc
{
    saw_itself_in_dealloc |= _parent == self;
    DEALLOC_SUPER;
}
@end

TEST(a_weak_reference_becomes_nil_before_dealloc_runs)
{
    Node *parent = [Node new], *child = [Node new];
    __weak Node *first = parent;
    __weak Node *second;
    @autoreleasepool {
        second = first;
        child.parent = parent.parent = parent;
        assert_true(child.parent == parent && second == parent);
    }
    DROP(parent);
    assert_true(!child.parent && !first && !second);
    assert_false(saw_itself_in_dealloc);
    DROP(child);
    assert_int_equal(Probe.alive, 0);
}

TEST(any_object_can_be_weakly_referenced)
{
    __weak id weak[8];
    @autoreleasepool {
        id<MTLDevice> metal = OWNED(MTLCreateSystemDefaultDevice());
        Probe *probe = [Probe probeWithValue:1];
        NSArray *objects = @[
            OWNED([metal newBufferWithLength:8 options:0]), OWNED([metal newSharedEvent]),
            [NSMutableData data], OWNED(dispatch_queue_create("", NULL)), OWNED([^{
              return probe.value;
            } copy]),
            @"constant", [Probe class], [NSNull null]
        ];
        for (NSUInteger i = 0; i < objects.count; i++)
            weak[i] = objects[i];
        for (NSUInteger i = 0; i < objects.count; i++)
            assert_true(weak[i] == objects[i]);
    }
    for (size_t i = 0; i < COUNT_OF(weak); i++)
        assert_int_equal(weak[i] != nil, i >= 5);
}

TEST(a_load_that_races_with_the_last_release_gives_a_whole_object_or_nil)
{
    static __weak Probe *shared;
    static atomic_int seen, broken, is_done;
    dispatch_group_t readers = OWNED(dispatch_group_create());
    for (int i = 0; i < 3; i++) {
        dispatch_group_async(readers, dispatch_get_global_queue(0, 0), ^{
          while (!is_done) {
              @autoreleasepool {
                  __weak Probe *copy = shared;
                  CFTypeRef held = CFBridgingRetain(copy);
                  if (held) {
                      seen++;
                      broken += [(__bridge Probe *)held value] != 7;
                      CFRelease(held);
                  }
              }
          }
        });
    }
    for (int round = 0; round < ROUNDS || !seen; round++) {
        Probe *probe = [Probe new];
        probe.value = 7;
        shared = probe;
        DROP(probe);
    }
    is_done = true;
    dispatch_group_wait(readers, DISPATCH_TIME_FOREVER);
    assert_int_equal(broken, 0);
    assert_true(!shared);
    assert_int_equal(Probe.alive, 0);
}

TEST(synchronized_excludes_other_threads_and_ends_at_an_exception)
{
    Probe *probe = [Probe probeWithValue:0];
    @try {
        @synchronized([Probe class]) {
            @throw probe;
        }
    } @catch (Probe *caught) {
        caught.value = 1;
    }
    dispatch_apply(ROUNDS, DISPATCH_APPLY_AUTO, ^(size_t index __unused) {
      @synchronized([Probe class]) {
          @synchronized([Probe class]) {
              probe.value++;
          }
      }
    });
    assert_int_equal(probe.value, ROUNDS + 1);
}

int run_weak_tests(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(a_weak_reference_becomes_nil_before_dealloc_runs),
        CHECKED_TEST(any_object_can_be_weakly_referenced),
        CHECKED_TEST(a_load_that_races_with_the_last_release_gives_a_whole_object_or_nil),
        CHECKED_TEST(synchronized_excludes_other_threads_and_ends_at_an_exception),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
