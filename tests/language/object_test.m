/* Classes, properties, categories, protocols, literals and ownership. */
#include "language/common.h"

#import <IOSurface/IOSurface.h>
#import <objc/message.h>

static char events[64];

@protocol Sized <NSObject>
@property(readonly) MTLSize size;
@optional
- (void)absent;
@end

@protocol Shaped <Sized>
@end

@interface Base : Probe <Shaped>
@property(strong) Probe *strong;
@property(nonatomic, copy) NSString *name;
@property MTLRegion region;
- (double)scaled:(float)factor;
@end

@interface Derived : Base
@end

@implementation Derived {
    char _first;
    long double _aligned;
    unsigned _bits : 3;
}

+ (void)load
{
    strlcat(events, "derived ", sizeof(events));
}

- (double)scaled:(float)factor
{
    _first = 2, _aligned = 0.5, _bits = 5;
    return [super scaled:factor] + _first + (double)_aligned + _bits;
}

- (MTLSize)size
{
    return MTLSizeMake([super size].width + 1, 2, 3);
}

+ (instancetype)probeWithValue:(int)value
{
    return [super probeWithValue:value + 1];
}
@end

@interface Base () {
    long _inExtension[9];
}
@end

@implementation Base {
    int _inImplementation;
}

+ (void)load
{
    strlcat(events, "base ", sizeof(events));
}

+ (void)initialize
{
    strlcat(events, self == [Base class] ? "B" : "D", sizeof(events));
}

- (double)scaled:(float)factor
{
    _inExtension[8] = 100, _inImplementation = 10;
    return (double)(_inExtension[8] + _inImplementation) * factor;
}

- (MTLSize)size
{
    return MTLSizeMake(7, 0, 0);
}

- (id)objectAtIndexedSubscript:(NSUInteger)index
{
    return @(index * 2);
}

- (void)setObject:(NSNumber *)number forKeyedSubscript:(NSString *)key
{
    self.value = number.intValue + (int)key.length;
}

- (void)dealloc
{
#if !__has_feature(objc_arc)
    [_strong release];
    [_name release];
#endif
    CFRelease(CFRetain((__bridge CFTypeRef)self));
    DEALLOC_SUPER;
}
@end

@protocol Doubling
- (NSUInteger)doubledLength;
@end

@interface NSString (Doubling) <Doubling>
@end

@implementation NSString (Doubling)
+ (void)load
{
    strlcat(events, "category ", sizeof(events));
}

- (NSUInteger)doubledLength
{
    return 2 * self.length;
}
@end

/* Its parent is larger than the header shows. */
@interface TaggedError : NSError
@property long tag;
@end

@implementation TaggedError
@end

TEST(load_runs_once_from_the_top_down_and_initialize_at_the_first_message)
{
    assert_string_equal(events, "base derived category ");
    [Derived class];
    [Derived class];
    assert_string_equal(events, "base derived category BD");
}

TEST(variables_in_extensions_and_implementations_do_not_overlap)
{
    @autoreleasepool {
        Derived *object = [Derived probeWithValue:4];
        object.region = MTLRegionMake2D(1, 2, 3, 4);
        assert_true([object scaled:2] == 227.5);
        assert_int_equal(object.value, 5);
        assert_int_equal(object.region.size.height, 4);
        assert_int_equal(object.size.width + object.size.depth, 11);
        assert_string_equal(
            ivar_getTypeEncoding(class_getInstanceVariable([Base class], "_inExtension")), "[9q]");

        TaggedError *error = [TaggedError errorWithDomain:@"domain" code:640 userInfo:@{}];
        error.tag = -1;
        assert_text(error.domain, "domain");
        assert_int_equal(error.code + error.userInfo.count + error.tag, 639);
    }
    assert_int_equal(Probe.alive, 0);
}

TEST(synthesized_properties_own_and_copy_their_values)
{
    Base *owner = [Base new];
    @autoreleasepool {
        NSMutableString *name = [NSMutableString stringWithString:@"one"];
        owner.name = name;
        [name appendString:@"two"];
        owner.strong = [Probe probeWithValue:1];
        owner.strong = [Probe probeWithValue:2];
    }
    assert_int_equal(Probe.alive, 2);
    @autoreleasepool {
        assert_int_equal(owner.strong.value, 2);
        assert_text(owner.name, "one");
    }
    DROP(owner);
    assert_int_equal(Probe.alive, 0);
}

TEST(a_message_to_nil_gives_zero_of_every_type)
{
    Base *volatile nothing = nil;
    assert_true([nothing scaled:3] == 0 && nothing.value == 0 && !nothing.name);
    assert_int_equal(nothing.size.depth + nothing.region.origin.y, 0);
}

TEST(categories_reach_every_kind_of_string_and_protocols_are_inherited)
{
    assert_int_equal([@"abc" doubledLength], 6);
    assert_int_equal([@"é" doubledLength], 2);
    assert_int_equal([(__bridge NSString *)kIOSurfaceWidth doubledLength], 28);
    assert_int_equal([@(123).stringValue doubledLength], 6);
    assert_true([@"" conformsToProtocol:@protocol(Doubling)]);
    assert_true([Derived conformsToProtocol:@protocol(Sized)]);
    assert_false([Probe conformsToProtocol:@protocol(Sized)]);
    assert_false([Base instancesRespondToSelector:@selector(absent)]);
    NSArray *held = @[ @protocol(Shaped), [Base class] ];
    assert_string_equal(protocol_getName(held[0]), "Shaped");
    assert_true(protocol_conformsToProtocol(held[0], @protocol(NSObject)));
    assert_true([held[1] isSubclassOfClass:[Probe class]]);
}

typedef struct __attribute__((objc_boxable)) Pair {
    short first;
    double second;
} Pair;

TEST(literals_and_subscripts_hold_their_values)
{
    NSDictionary *literal = @{@"list" : @[ @1, @2.5, @YES, @'a' ], @"none" : @[]};
    NSMutableDictionary *table = OWNED([literal mutableCopy]);
    table[@7] = @{};
    table[@"none"] = nil;
    assert_int_equal(table.count + [table[@7] count], 2);
    assert_true([table[@"list"][1] doubleValue] == 2.5);
    assert_true([table isEqual:(@{@7 : @{}, @"list" : @[ @1, @2.5f, @1, @97 ]})]);
    const char *text = "boxed";
    assert_text(@(text), "boxed");
    Pair pair = {3, 0.25}, unboxed;
    [@(pair) getValue:&unboxed size:sizeof(unboxed)];
    assert_true(unboxed.first == 3 && unboxed.second == 0.25);

    Base *object = OWNED([Base new]);
    object[@"abc"] = object[20];
    assert_int_equal(object.value, 43);
}

TEST(bridging_casts_move_ownership_as_they_say)
{
    CFTypeRef kept;
    @autoreleasepool {
        kept = CFBridgingRetain([Probe probeWithValue:9]);
    }
    assert_int_equal(CFGetRetainCount(kept), 1);
    @autoreleasepool {
        assert_int_equal([(__bridge Probe *)kept value], 9);
        assert_int_equal([CFBridgingRelease(kept) value], 9);
    }
    assert_int_equal(Probe.alive, 0);

    id<MTLBuffer> buffer;
    @autoreleasepool {
        buffer = [OWNED(MTLCreateSystemDefaultDevice()) newBufferWithLength:4 options:0];
    }
    assert_int_equal(RETAIN_COUNT(buffer), 1);
    DROP(buffer);
}

static BOOL fail_with(NSError **error)
{
    *error = [NSError errorWithDomain:@"test"
                                 code:3
                             userInfo:@{@"probe" : [Probe probeWithValue:8]}];
    return NO;
}

TEST(results_and_inner_pointers_last_until_the_pool_drains)
{
    @autoreleasepool {
        NSError *error = nil;
        fail_with(&error);
        const char *text =
            [NSString stringWithFormat:@"a text that is long enough: %d", 42].UTF8String;
        const char *bytes = [@"0123456789" dataUsingEncoding:NSUTF8StringEncoding].bytes;
        [NSString stringWithFormat:@"another, that would reuse it: %d", 77];
        assert_string_equal(text, "a text that is long enough: 42");
        assert_memory_equal(bytes, "0123456789", 10);
        assert_int_equal([(Probe *)error.userInfo[@"probe"] value], 8);
    }
    assert_int_equal(Probe.alive, 0);
}

TEST(associated_objects_live_as_long_as_their_owner)
{
    static char retained, copied;
    id<MTLSharedEvent> owner;
    @autoreleasepool {
        owner = [OWNED(MTLCreateSystemDefaultDevice()) newSharedEvent];
        NSMutableString *text = [NSMutableString stringWithString:@"a"];
        objc_setAssociatedObject(owner, &retained, [Probe probeWithValue:1],
                                 OBJC_ASSOCIATION_RETAIN);
        objc_setAssociatedObject(owner, &retained, [Probe probeWithValue:2],
                                 OBJC_ASSOCIATION_RETAIN);
        objc_setAssociatedObject(owner, &copied, text, OBJC_ASSOCIATION_COPY_NONATOMIC);
        [text appendString:@"b"];
        assert_text(objc_getAssociatedObject(owner, &copied), "a");
        assert_int_equal([(Probe *)objc_getAssociatedObject(owner, &retained) value], 2);
    }
    assert_int_equal(Probe.alive, 1);
    DROP(owner);
    assert_int_equal(Probe.alive, 0);
}

static int give_nine(id self __unused, SEL selector __attribute__((unused)))
{
    return 9;
}

TEST(replacing_a_method_before_the_first_message_changes_that_class_alone)
{
    Class made[2];
    for (int i = 0; i < 2; i++) {
        made[i] = objc_allocateClassPair([Probe class], i ? "Bystander" : "Replaced", 0);
        objc_registerClassPair(made[i]);
    }
    class_addMethod(made[0], @selector(value), (IMP)abort, "i@:");
    assert_ptr_equal(class_replaceMethod(made[0], @selector(value), (IMP)give_nine, "i@:"), abort);
    assert_int_equal([(Probe *)[made[0] probeWithValue:1] value], 9);
    assert_int_equal([(Probe *)[made[1] probeWithValue:1] value], 1);

    Method one = class_getInstanceMethod([NSString class], @selector(lowercaseString));
    Method other = class_getInstanceMethod([NSString class], @selector(uppercaseString));
    method_exchangeImplementations(one, other);
    NSString *swapped = @"a".lowercaseString;
    method_exchangeImplementations(one, other);
    assert_text(swapped, "A");
    assert_text(@"A".lowercaseString, "a");
}

TEST(reflection_names_classes_and_selectors)
{
    Probe *probe = [Probe probeWithValue:6];
    assert_text(NSStringFromClass(NSClassFromString(@"Derived")), "Derived");
    assert_true(NSSelectorFromString(NSStringFromSelector(@selector(scaled:))) == @selector
                (scaled:));
    assert_int_equal(((int (*)(id, SEL))objc_msgSend)(probe, @selector(value)), 6);
    assert_true([probe performSelector:@selector(self)] == probe && !probe.isProxy);
    assert_ptr_equal([probe methodForSelector:@selector(value)],
                     class_getMethodImplementation([Probe class], @selector(value)));
    assert_text([Derived description], "Derived");
    REFUSED_ZERO([(Base *)probe name], "-[Probe name]", "the class has no such method");
    bool is_available = false;
    if (@available(macOS 13, iOS 16, *))
        is_available = true;
    assert_true(is_available);
}

static const char *encoding_of(id object, SEL selector)
{
    return method_getTypeEncoding(class_getInstanceMethod(object_getClass(object), selector));
}

TEST(methods_have_the_encodings_of_their_declarations)
{
    id<MTLDevice> metal = OWNED(MTLCreateSystemDefaultDevice());
    id<MTLBuffer> buffer = OWNED([metal newBufferWithLength:4 options:0]);
    assert_string_equal(encoding_of(metal, @selector(newBufferWithBytes:length:options:)),
                        "@@:r^vQQ");
    assert_string_equal(encoding_of(buffer, @selector(didModifyRange:)), "v@:{_NSRange=QQ}");
    assert_string_equal(encoding_of(buffer, @selector(setLabel:)), "v@:@");
    assert_string_equal(encoding_of(buffer, @selector(respondsToSelector:)), "c@::");
    assert_string_equal(encoding_of(@"", @selector(isAbsolutePath)), "c@:");
    assert_string_equal(encoding_of([NSNumber class], @selector(numberWithFloat:)), "@@:f");
    assert_string_equal(encoding_of([Probe probeWithValue:0], @selector(value)), "i16@0:8");
}

int run_object_tests(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(load_runs_once_from_the_top_down_and_initialize_at_the_first_message),
        CHECKED_TEST(variables_in_extensions_and_implementations_do_not_overlap),
        CHECKED_TEST(synthesized_properties_own_and_copy_their_values),
        CHECKED_TEST(a_message_to_nil_gives_zero_of_every_type),
        CHECKED_TEST(categories_reach_every_kind_of_string_and_protocols_are_inherited),
        CHECKED_TEST(literals_and_subscripts_hold_their_values),
        CHECKED_TEST(bridging_casts_move_ownership_as_they_say),
        CHECKED_TEST(results_and_inner_pointers_last_until_the_pool_drains),
        CHECKED_TEST(associated_objects_live_as_long_as_their_owner),
        CHECKED_TEST(replacing_a_method_before_the_first_message_changes_that_class_alone),
        CHECKED_TEST(reflection_names_classes_and_selectors),
        CHECKED_TEST(methods_have_the_encodings_of_their_declarations),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
