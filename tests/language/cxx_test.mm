/* Objective-C++. */
#include <simd/simd.h>
#include <stdexcept>
#include <vector>

#include "language/common.h"

namespace
{

int guards;

struct Guard {
    int value = 5;
    Guard()
    {
        guards++;
    }
    Guard(const Guard &other) : value(other.value)
    {
        guards++;
    }
    Guard &operator=(const Guard &) = default;
    ~Guard()
    {
        guards--;
    }
};

struct Early {
    unsigned long length;
    int value;
    Early()
    {
        @autoreleasepool {
            length = [OWNED(MTLCreateSystemDefaultDevice()) name].length + @"abc".length;
            value = [Probe probeWithValue:11].value;
        }
    }
} early;

void throw_cxx()
{
    Guard guard;
    throw std::runtime_error("from C++");
}

void throw_objc()
{
    Guard guard;
    [NSException raise:@"Name" format:@"from %@", @"Objective-C"];
}

} // namespace

@interface Holder : Probe
@property Guard guard;
@end

@implementation Holder
@end

@interface SubHolder : Holder {
  @public
    std::vector<Guard> more;
    Guard own;
}
@end

@implementation SubHolder
@end

@interface CountingError : NSError
@end

@implementation CountingError {
    Guard _guard;
}
@end

TEST(a_static_initializer_can_send_messages)
{
    assert_int_equal(early.length, [OWNED(MTLCreateSystemDefaultDevice()) name].length + 3);
    assert_int_equal(early.value, 11);
}

TEST(cxx_members_are_constructed_and_destroyed_once)
{
    @autoreleasepool {
        SubHolder *holder = [SubHolder probeWithValue:0];
        assert_int_equal(guards, 2);
        holder->more.resize(3);
        holder->own.value = 6;
        holder.guard = holder->own;
        assert_int_equal(holder.guard.value + holder->more[2].value, 11);
        NSArray *subclassed = @[ [CountingError errorWithDomain:@"" code:0 userInfo:nil] ];
        assert_int_equal(guards, 5 + subclassed.count);
    }
    assert_int_equal(guards, 0);
}

TEST(a_cxx_exception_passes_objective_c_handlers_and_runs_finally)
{
    int steps = 0;
    try {
        @try {
            @synchronized([Probe class]) {
                call_from_c(throw_cxx);
            }
        } @catch (id object) {
            steps += 100;
        } @finally {
            steps++;
        }
    } catch (const std::exception &error) {
        assert_string_equal(error.what(), "from C++");
        steps += 10;
    } @
    try {
        throw_cxx();
    } @catch (...) {
        steps += 1000;
    }
    assert_int_equal(steps, 1011);
    assert_int_equal(guards, 0);
}

TEST(an_objective_c_exception_runs_destructors_and_cxx_can_catch_it)
{
    int steps = 0;
    @try {
        try {
            call_from_c(throw_objc);
        } catch (const std::exception &) {
            steps += 100;
        } catch (...) {
            steps++;
            throw;
        }
    } @catch (NSException *exception) {
        assert_text(exception.reason, "from Objective-C");
        steps += 10;
    }
    try {
        throw_objc();
    } catch (NSString *wrong) {
        steps += 100;
    } catch (NSException *exception) {
        steps += 1000 * (int)exception.name.length;
    }
    assert_int_equal(steps, 4011);
    assert_int_equal(guards, 0);
}

TEST(an_exception_can_be_kept_and_thrown_on_another_thread)
{
    __block std::exception_ptr kept;
    dispatch_group_t group = OWNED(dispatch_group_create());
    dispatch_group_async(group, dispatch_get_global_queue(0, 0), ^{
      try {
          @throw [Probe probeWithValue:21];
      } catch (...) {
          kept = std::current_exception();
      }
    });
    dispatch_group_wait(group, DISPATCH_TIME_FOREVER);
    int value = 0;
    @try {
        std::rethrow_exception(kept);
    } @catch (Probe *probe) {
        value = probe.value;
    }
    assert_int_equal(value, 21);
}

TEST(containers_hold_weak_references_and_blocks_hold_cxx_objects)
{
    std::vector<__weak Probe *> weak;
    @autoreleasepool {
        Probe *probe __attribute__((objc_precise_lifetime)) = [Probe probeWithValue:2];
        for (int i = 0; i < 40; i++)
            weak.push_back(probe);
        Guard guard;
        __block Guard changed;
        int (^block)(void) = OWNED([^{
          return changed.value += guard.value;
        } copy]);
        assert_int_equal(block() + weak[0].value + weak[39].value, 14);
        assert_int_equal(changed.value, 10);
    }
    assert_true(!weak[0] && !weak[39]);
    assert_int_equal(guards, 0);
}

TEST(simd_has_shader_layouts_and_its_algebra)
{
    static_assert(sizeof(simd::float3) == 16 && sizeof(simd_float3x3) == 48 &&
                      alignof(simd_packed_float4) == 4 && sizeof(simd_uchar3) == 4,
                  "");
    const simd::float3 x = {2, 0, 0}, y = simd::make_float3(0.f, 3.f, 4.f);
    assert_true(simd::length(y) == 5 && simd::cross(x, y).y == -8 && simd_normalize(x).x == 1);
    assert_true(simd_clamp(y, x, x + 3.5f).z == 3.5f && simd_mix(x, y, 0.5f).z == 2);
    const simd::float4x4 move =
        simd_matrix_from_rows(simd::float4{0, 4, 0, 5}, simd::float4{2, 0, 1, 6},
                              simd::float4{0, 0, 1, 7}, simd::float4{0, 0, 0, 1});
    const simd::float4 moved = move * simd_make_float4(y, 1);
    assert_true(moved.x == 17 && moved.y == 10 && moved.z == 11);
    assert_true(simd_distance((simd::inverse(move) * moved).xyz, y) < 1e-5f);
    assert_true(simd::transpose(move * simd::float4x4(2.f)).columns[0][3] == 10);
}

int run_cxx_tests(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(a_static_initializer_can_send_messages),
        CHECKED_TEST(cxx_members_are_constructed_and_destroyed_once),
        CHECKED_TEST(a_cxx_exception_passes_objective_c_handlers_and_runs_finally),
        CHECKED_TEST(an_objective_c_exception_runs_destructors_and_cxx_can_catch_it),
        CHECKED_TEST(an_exception_can_be_kept_and_thrown_on_another_thread),
        CHECKED_TEST(containers_hold_weak_references_and_blocks_hold_cxx_objects),
        CHECKED_TEST(simd_has_shader_layouts_and_its_algebra),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
