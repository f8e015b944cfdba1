/* Libraries that are opened later, for either ABI. Their paths are in the environment. */
#include <dlfcn.h>

#include "language/common.h"
#include "language/libraries.h"

static void *open_library(const char *variable)
{
    void *library = dlopen(getenv(variable), RTLD_NOW | RTLD_LOCAL);
    if (!library)
        fail_msg("%s", dlerror());
    return library;
}

TEST(a_library_adds_classes_and_categories_that_survive_dlclose)
{
    const int captured = 1;
    NSArray *objects = @[
        @"constant", (__bridge id)kCFRunLoopDefaultMode,
        ^{
        },
        OWNED([^{
          return captured;
        } copy]),
        [Probe probeWithValue:0], [Probe class], OWNED(MTLCreateSystemDefaultDevice())
    ];
    for (id object in objects)
        assert_false([object respondsToSelector:@selector(addedLater)]);
    assert_true(NSClassFromString(@"Plugin") == Nil);

    dlclose(open_library("PLUGIN"));
    dlclose(open_library("PLUGIN"));
    for (id object in objects)
        assert_int_equal([object addedLater], 77);
    id<Plugin> plugin = (id)[NSClassFromString(@"Plugin") probeWithValue:30];
    assert_int_equal([plugin answer], 1032);
    assert_true([plugin conformsToProtocol:@protocol(Plugin)]);
    assert_true([@(getenv("PLUGIN")).lastPathComponent
        isEqual:[NSBundle bundleForClass:[plugin class]].executablePath.lastPathComponent]);
}

@interface Newcomer : NSObject
@end

@implementation Newcomer
@end

TEST(code_for_gccs_abi_shares_objects_blocks_and_protocols)
{
    open_library("VETERAN");
    __weak id<Veteran> weak;
    @autoreleasepool {
        id<Veteran> veteran = [NSClassFromString(@"Veteran") veteranHolding:@40];
        weak = veteran;
        assert_int_equal([veteran adder:2](), 42);
        assert_true([[veteran constant] isEqual:@"é constant"]);
        assert_int_equal([@{[veteran constant] : @3}[@"é constant"] intValue], 3);
        assert_true([veteran conformsToProtocol:@protocol(Veteran)] && [veteran isVeteran:veteran]);
        assert_false([veteran isVeteran:OWNED([Newcomer new])]);
        veteran = [NSClassFromString(@"Veteran") veteranHolding:[Probe probeWithValue:1]];
        assert_int_equal([(Probe *)[veteran held] value], 1);
    }
    assert_true(!weak);
    assert_int_equal(Probe.alive, 0);
}

TEST(exceptions_cross_between_the_two_abis)
{
    id<Veteran> veteran = [NSClassFromString(@"Veteran") veteranHolding:@"old"];
    assert_int_equal([[veteran catchFrom:^{
                       @throw @5;
                     }] intValue],
                     5);
    id caught = nil;
    @try {
        [veteran catchFrom:^{
          [veteran throwHeld];
        }];
    } @catch (NSString *text) {
        caught = text;
    }
    assert_text(caught, "old");
}

int run_library_tests(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(a_library_adds_classes_and_categories_that_survive_dlclose),
        CHECKED_TEST(code_for_gccs_abi_shares_objects_blocks_and_protocols),
        CHECKED_TEST(exceptions_cross_between_the_two_abis),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
