/* Arrays, dictionaries, sets, data, values and errors. */
#include <mach/mach.h>

#include "language/common.h"

#define assert_items(array, expected) assert_text([(array) componentsJoinedByString:@" "], expected)

TEST(an_array_is_edited_anywhere)
{
    NSMutableArray *array = [NSMutableArray arrayWithCapacity:1];
    [array addObjectsFromArray:[[NSArray alloc] initWithObjects:@1, @2, @1, nil]];
    [array addObjectsFromArray:array];
    [array insertObject:@0 atIndex:1];
    array[0] = @"first";
    array[7] = @"last";
    assert_items(array, "first 0 2 1 1 2 1 last");
    [array removeObject:@1.0];
    [array removeObjectAtIndex:1];
    [array removeLastObject];
    assert_items([array arrayByAddingObject:@3], "first 2 2 3");
    assert_true([array indexOfObject:@2] == 1 && [array indexOfObject:@3] == NSNotFound);
    assert_true([array containsObject:@"first"] && [array.lastObject isEqual:@2]);
    assert_true([[NSArray arrayWithArray:array] isEqualToArray:[array mutableCopy]]);
    __block NSUInteger visited = 0;
    [array enumerateObjectsUsingBlock:^(id object, NSUInteger index, BOOL *stop) {
      visited += index + 1;
      *stop = [object isEqual:@2];
    }];
    assert_int_equal(visited, 3);
    REFUSED(array[4] = @1, "setObject:atIndexedSubscript:", "index 4 is outside an array of 3");
    REFUSED([array insertObject:@1 atIndex:4], "insertObject:atIndex:", "outside");
    REFUSED([array addObjectsFromArray:(id) @"x"], "addObjectsFromArray:", "type NSArray");
    CFArrayRemoveValueAtIndex((__bridge CFMutableArrayRef)array, 0);
    assert_items(array, "2 2");
    CFArrayRemoveAllValues((__bridge CFMutableArrayRef)array);
    [array removeLastObject];
    assert_true([array isEqual:@[]]);
    array = [@[] mutableCopy];
    [array addObject:[NSMutableString stringWithString:@"owned"]];
    assert_items(array, "owned");
    [array removeAllObjects];
    assert_int_equal(array.count, 0);
}

@interface Key : NSObject <NSCopying>
@property int number;
@end

@implementation Key
- (id)copyWithZone:(NSZone *)zone
{
    Key *copy = [[Key allocWithZone:zone] init];
    copy.number = _number;
    return copy;
}

- (BOOL)isEqual:(Key *)other
{
    return [other isKindOfClass:[Key class]] && other.number == _number;
}
@end

static void add_up(const void *key __attribute__((unused)), const void *value, void *sum)
{
    *(int *)sum += [(__bridge NSNumber *)value intValue];
}

TEST(a_dictionary_copies_its_keys)
{
    NSMutableDictionary *table =
        [NSMutableDictionary dictionaryWithObjectsAndKeys:@1, @"a", @2, @"b", nil];
    Key *key = [Key new];
    table[key] = @10;
    key.number = 1;
    table[key] = @20;
    [table addEntriesFromDictionary:[[NSDictionary alloc] initWithObjectsAndKeys:@3, @"b", nil]];
    [table setValue:nil forKey:@"a"];
    assert_items(table.allValues, "3 10 20");
    assert_true([table.allKeys containsObject:[Key new]] && [[table valueForKey:@"b"] isEqual:@3]);
    assert_true([[NSDictionary dictionaryWithDictionary:table] isEqualToDictionary:table]);
    assert_false([@{@1 : @2} isEqual:@{@1 : @3}] || [@{@1 : @2} isEqual:@{@2 : @2}]);
    __block int sum = 0;
    [table enumerateKeysAndObjectsUsingBlock:^(id name, NSNumber *value, BOOL *stop) {
      sum += value.intValue;
      *stop = [name isKindOfClass:[Key class]];
    }];
    assert_int_equal(sum, 13);

    CFDictionaryRef frozen = CFDictionaryCreateCopy(NULL, (__bridge CFDictionaryRef)table);
    CFMutableDictionaryRef changed = CFDictionaryCreateMutableCopy(NULL, 0, frozen);
    CFDictionaryRemoveAllValues(changed);
    [table removeAllObjects];
    CFDictionaryApplyFunction(frozen, add_up, &sum);
    assert_int_equal(sum + table.count + CFDictionaryGetCount(changed), 46);
    const void *keys[3], *values[3], *found;
    CFDictionaryGetKeysAndValues(frozen, keys, values);
    assert_true(CFDictionaryGetValueIfPresent(frozen, keys[2], &found) && found == values[2]);
    assert_false(CFDictionaryContainsKey(frozen, CFSTR("a")));
    RELEASE((void *)frozen, changed);
    REFUSED_ZERO(([NSDictionary dictionaryWithObjectsAndKeys:@1, nil]), "AndKeys:", "a key is nil");
}

TEST(a_set_holds_equal_objects_once)
{
    NSMutableSet *set = [NSMutableSet setWithObjects:@1, @"a", @1.0, nil];
    NSSet *frozen = [set copy];
    [set addObjectsFromArray:@[ @2, @"a" ]];
    [set removeObject:@1];
    [set removeObject:@9];
    assert_items(set.allObjects, "a 2");
    assert_true([frozen isEqualToSet:[NSSet setWithArray:(@[ @"a", @1 ])]] &&
                ![frozen isEqual:set]);
    assert_true([frozen containsObject:@1] && ![set member:@1]);
    for (id object in frozen)
        [set addObject:object];
    assert_int_equal([[set mutableCopy] count], 3);
    [set removeAllObjects];
    assert_true([set isEqual:[NSSet set]] && [[NSSet setWithObject:@4].anyObject isEqual:@4]);
    REFUSED([[NSMutableSet new] addObject:nil], "addObject:", "nil");
}

TEST(data_grows_is_cut_and_may_borrow)
{
    NSMutableData *data = [NSMutableData dataWithLength:2];
    [data appendBytes:"abc" length:3];
    [data appendData:data];
    data.length = 8;
    data.length = 9;
    ((char *)data.mutableBytes)[0] = 'z';
    assert_memory_equal(data.bytes, "z\0abc\0\0a\0", 9);
    NSData *part = [data subdataWithRange:NSMakeRange(2, 3)];
    char bytes[5] = "....";
    [part getBytes:bytes length:5];
    [part getBytes:bytes range:NSMakeRange(2, 1)];
    assert_string_equal(bytes, "cbc.");
    assert_true([part isEqualToData:[NSData dataWithBytesNoCopy:strdup("abc") length:3]]);
    assert_true([[NSData data] isEqual:[NSMutableData dataWithCapacity:9]]);
    assert_true([[NSData dataWithData:[part mutableCopy]] isEqual:[part copy]]);
    assert_ptr_equal([NSData dataWithBytesNoCopy:bytes length:4 freeWhenDone:NO].bytes, bytes);
    assert_ptr_not_equal([NSMutableData dataWithBytesNoCopy:bytes length:4 freeWhenDone:NO].bytes,
                         bytes);
    assert_text(part.description, "{length = 3}");
    REFUSED_ZERO([part subdataWithRange:NSMakeRange(1, NSUIntegerMax)], "subdata", "outside");
    REFUSED_ZERO([NSData dataWithBytes:NULL length:1], "dataWithBytes", "NULL");

    CFMutableDataRef grown = CFDataCreateMutable(NULL, 0);
    CFDataAppendBytes(grown, CFDataGetBytePtr((__bridge CFDataRef)part), 3);
    CFDataGetBytes(grown, CFRangeMake(1, 2), (UInt8 *)bytes);
    assert_memory_equal(bytes, "bc", 2);
    assert_true(CFDataGetLength(grown) == 3 && CFGetTypeID(grown) == CFDataGetTypeID());
    CFRelease(grown);
    REFUSED_ZERO(CFDataCreate(NULL, (const UInt8 *)"", -1), "CFDataCreate", "-1 is not a length");
}

TEST(mach_pages_can_carry_a_buffer)
{
    vm_address_t address;
    const vm_size_t size = round_page(65536 - 1);
    assert_true(size == 65536 && vm_page_size == (vm_size_t)getpagesize());
    assert_int_equal(vm_allocate(mach_task_self(), &address, size, VM_FLAGS_ANYWHERE),
                     KERN_SUCCESS);
    __block kern_return_t result = KERN_FAILURE;
    @autoreleasepool {
        id<MTLBuffer> buffer = [MTLCreateSystemDefaultDevice()
            newBufferWithBytesNoCopy:(void *)address
                              length:size
                             options:0
                         deallocator:^(void *bytes, NSUInteger length) {
                           result = vm_deallocate(mach_task_self(), (vm_address_t)bytes, length);
                         }];
        assert_int_equal(((char *)buffer.contents)[size - 1], 0);
    }
    assert_int_equal(result, KERN_SUCCESS);
    assert_string_equal(mach_error_string(vm_allocate(mach_task_self(), &address, size, 0)),
                        "invalid argument");
    assert_int_equal(vm_allocate(mach_task_self(), &address, SIZE_MAX / 2, true), KERN_NO_SPACE);
}

TEST(values_and_numbers_keep_and_compare_what_they_were_given)
{
    int place;
    NSValue *value = [NSValue valueWithPointer:&place];
    assert_ptr_equal(value.pointerValue, &place);
    assert_true([value isEqualToValue:[NSValue valueWithPointer:&place]] && ![value isEqual:@1]);
    assert_true([NSValue valueWithNonretainedObject:value].nonretainedObjectValue == value);
    REFUSED([value getValue:&place size:sizeof(place)], "getValue:size:", "just 8 bytes");
    REFUSED_ZERO([NSValue new], "-[NSValue init]", "other methods");
    double real;
    [@2.5f getValue:&real];
    assert_true(real == 2.5 && *@(2.5f).objCType == 'd' && *@(UINT64_MAX).objCType == 'Q');
    assert_int_equal([@(UINT64_MAX - 1) compare:@(UINT64_MAX)], NSOrderedAscending);
    assert_int_equal([@(INT64_MAX) compare:@((uint64_t)INT64_MAX + 1)], NSOrderedAscending);
    assert_int_equal([@0.5 compare:@-1], NSOrderedDescending);
    assert_true([[NSNumber alloc] initWithBool:YES] == (__bridge id)kCFBooleanTrue);
    assert_true([NSNull null] == (__bridge id)kCFNull && [[NSNull new] copy] == [NSNull null]);
}

TEST(an_error_tells_what_it_was_made_with)
{
    NSDictionary *info =
        @{NSLocalizedDescriptionKey : @"what", NSLocalizedFailureReasonErrorKey : @"why"};
    NSError *error = [[NSError alloc] initWithDomain:NSPOSIXErrorDomain code:2 userInfo:info];
    assert_text(error.localizedDescription, "what");
    assert_text(error.localizedFailureReason, "why");
    assert_true([error isEqual:[NSError errorWithDomain:NSPOSIXErrorDomain code:2 userInfo:info]]);
    error = [NSError errorWithDomain:@"mine" code:-4 userInfo:nil];
    assert_text((NSString *)CFBridgingRelease(CFCopyDescription((__bridge CFTypeRef)error)),
                "mine error -4");
    assert_true([error.userInfo isEqual:@{}]);
    REFUSED_ZERO([NSError errorWithDomain:nil code:0 userInfo:nil], "errorWithDomain",
                 "the domain");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(an_array_is_edited_anywhere),
        CHECKED_TEST(a_dictionary_copies_its_keys),
        CHECKED_TEST(a_set_holds_equal_objects_once),
        CHECKED_TEST(data_grows_is_cut_and_may_borrow),
        CHECKED_TEST(values_and_numbers_keep_and_compare_what_they_were_given),
        CHECKED_TEST(an_error_tells_what_it_was_made_with),
        CHECKED_TEST(mach_pages_can_carry_a_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
