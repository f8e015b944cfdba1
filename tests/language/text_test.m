/* Strings, paths, formats, logs and byte swaps. */
#include <os/log.h>

#include "language/common.h"

static const CFStringRef static_string = CFSTR("static");

TEST(indexes_count_utf16_units)
{
    NSString *text = @"aé😀z";
    const unichar units[] = {'a', 0xE9, 0xD83D, 0xDE00, 'z'};
    assert_int_equal(text.length, COUNT_OF(units));
    for (NSUInteger i = 0; i < text.length; i++)
        assert_int_equal([text characterAtIndex:i], units[i]);
    assert_text([text substringWithRange:NSMakeRange(1, 3)], "é😀");
    assert_text([text substringFromIndex:4], "z");
    assert_text([text substringToIndex:2], "aé");
    assert_true(NSEqualRanges([text rangeOfString:@"😀z"], NSMakeRange(2, 3)));
    assert_int_equal([text lengthOfBytesUsingEncoding:NSUTF8StringEncoding], 8);
    REFUSED_ZERO([text characterAtIndex:5], "characterAtIndex:", "outside");
    REFUSED_ZERO([text characterAtIndex:NSUIntegerMax], "characterAtIndex:", "outside");
    REFUSED_ZERO([text substringFromIndex:3], "substringFromIndex:", "splits a character");
    REFUSED_ZERO([text substringWithRange:NSMakeRange(4, 2)], "substringWithRange:", "outside");
}

TEST(strings_are_searched_ordered_split_and_joined)
{
    NSString *text = @"École, école";
    assert_int_equal([text rangeOfString:@"éCOLE" options:NSCaseInsensitiveSearch].location, 0);
    assert_int_equal([text rangeOfString:@"cole" options:NSBackwardsSearch].location, 8);
    assert_int_equal([text rangeOfString:@"écoles"].location, NSNotFound);
    assert_true([text containsString:@", "] && [text hasPrefix:@"É"] && [text hasSuffix:@"le"]);
    assert_false([text hasPrefix:@""] || [@"e" hasSuffix:text] || [text containsString:@""]);
    assert_int_equal([@"ab" compare:@"abc"], NSOrderedAscending);
    assert_int_equal([@"É" caseInsensitiveCompare:@"é"], NSOrderedSame);
    assert_int_equal(CFStringCompare(static_string, CFSTR("Static"), 0), kCFCompareGreaterThan);
    assert_text(text.uppercaseString, "ÉCOLE, ÉCOLE");
    assert_text([[@",a,,b" componentsSeparatedByString:@","] componentsJoinedByString:@"|"],
                "|a||b");
    assert_text([text stringByReplacingOccurrencesOfString:@"cole" withString:@""], "É, é");
    assert_text(([[@"a" stringByAppendingString:@"b"] stringByAppendingFormat:@"%d", 3]), "ab3");
    REFUSED([text rangeOfString:@"." options:1024],
            "rangeOfString:options:", "lacks options 0x400");
    REFUSED_ZERO([text stringByAppendingString:nil], "stringByAppendingString:", "but is nil");
}

TEST(strings_give_numbers)
{
    assert_int_equal(@" -12px".intValue, -12);
    assert_int_equal(@"99999999999".intValue, INT_MAX);
    assert_int_equal(@"99999999999".integerValue, 99999999999);
    assert_true(@"2.5e1".doubleValue == 25 && @"x".floatValue == 0);
    assert_true(@"Yes".boolValue && @" +007".boolValue && !@"0".boolValue && !@"no".boolValue);
}

TEST(a_mutable_string_changes_and_its_copies_do_not)
{
    NSMutableString *text = [NSMutableString stringWithFormat:@"%s", "ab"];
    NSString *copy = [text copy];
    const char *lent = text.UTF8String;
    for (int i = 0; i < 3; i++)
        [text appendString:text];
    [text setString:text];
    assert_text(text, "abababababababab");
    assert_text(copy, "ab");
    assert_string_equal(lent, "ab");
    text = [@"constant" mutableCopy];
    [text setString:@"x"];
    assert_text([[NSString alloc] initWithString:text], "x");
    REFUSED([(id)copy appendString:@"x"], "-[NSString appendString:]", "no such method");
}

TEST(bytes_become_a_string_only_when_they_are_text)
{
    char bytes[8] = "hé";
    assert_text([[NSString alloc] initWithBytes:bytes length:8 encoding:NSUTF8StringEncoding],
                "hé");
    assert_text([[NSString alloc] initWithBytes:bytes length:2 encoding:NSUTF8StringEncoding],
                "(nil)");
    assert_text([[NSString alloc] initWithBytesNoCopy:strdup("abc")
                                               length:2
                                             encoding:NSASCIIStringEncoding
                                         freeWhenDone:YES],
                "ab");
    assert_text((NSString *)CFBridgingRelease(CFStringCreateWithBytes(
                    NULL, (const UInt8 *)"xyz", 2, kCFStringEncodingUTF8, false)),
                "xy");
    REFUSED_ZERO([[NSString alloc] initWithBytes:"a\0b" length:3 encoding:NSUTF8StringEncoding],
                 "initWithBytes", "zero byte");
    assert_false([@"12345678" getCString:bytes maxLength:8 encoding:NSUTF8StringEncoding]);
    assert_true([@"1234567" getCString:bytes maxLength:8 encoding:NSUTF8StringEncoding]);
    assert_string_equal(bytes, "1234567");
    assert_int_equal(CFStringGetMaximumSizeForEncoding(2, kCFStringEncodingUTF8), 6);
}

static NSString *format_and_log(NSString *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    NSLogv(format, arguments);
    NSString *text = [[NSString alloc] initWithFormat:format arguments:arguments];
    va_end(arguments);
    return text;
}

TEST(formats_take_stars_and_widths_and_logs_go_to_stderr)
{
    assert_text(([[NSString alloc] initWithFormat:@"%*d|%.*s|%-3@|%C|%.1Lf|%.*s", 3, 1, 2, "abc",
                                                  @"x", 0xE9, 0.5L, -1, "all"]),
                "  1|ab|x  |é|0.5|all");
    assert_text((NSString *)CFBridgingRelease(
                    CFStringCreateWithFormat(NULL, NULL, CFSTR("%@!"), static_string)),
                "static!");
    REFUSED_ZERO(([NSString stringWithFormat:@"%s", "\xFF"]), "stringWithFormat:", "not UTF-8");
    begin_capture();
    NSString *text = format_and_log(@"%d %@", 1, @[ @"a", @2 ]);
    CFShow((__bridge CFTypeRef) @{@"key" : [NSNull null]});
    os_log(OS_LOG_DEFAULT, "%{public}s", "plain");
    os_log_error(os_log_create("app", "gpu"), "%{public}@ %d", @"lost", 2);
    os_log_debug(OS_LOG_DEFAULT, "off");
    os_log(OS_LOG_DISABLED, "off");
    assert_string_equal(
        end_capture(), "1 (\n    a,\n    2\n)\n{\n    key = <null>;\n}\nplain\n[app:gpu] lost 2\n");
    assert_text(text, "1 (\n    a,\n    2\n)");
}

TEST(paths_come_apart_and_go_together)
{
    static const struct {
        const char *path, *last, *extension, *parent, *stem;
    } cases[] = {
        {"/a/b.tar.gz", "b.tar.gz", "gz", "/a", "/a/b.tar"},
        {"/a.d/b/", "b", "", "/a.d", "/a.d/b"},
        {"/a.app/", "a.app", "app", "/", "/a"},
        {"a//.hidden", ".hidden", "", "a", "a//.hidden"},
        {"a", "a", "", "", "a"},
        {"/", "/", "", "/", "/"},
        {"", "", "", "", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        NSString *path = @(cases[i].path);
        assert_text(path.lastPathComponent, cases[i].last);
        assert_text(path.pathExtension, cases[i].extension);
        assert_text(path.stringByDeletingLastPathComponent, cases[i].parent);
        assert_text(path.stringByDeletingPathExtension, cases[i].stem);
        assert_int_equal(path.isAbsolutePath, cases[i].path[0] == '/');
    }
    assert_text([@"/a/" stringByAppendingPathComponent:@"/b/"], "/a/b");
    assert_text([@"" stringByAppendingPathComponent:@"b"], "b");
    assert_string_equal([@"a/" stringByAppendingPathExtension:@"png"].fileSystemRepresentation,
                        "a.png");
    setenv("HOME", "/home/test", 1);
    setenv("TMPDIR", "/scratch", 1);
    assert_text(@"~/x".stringByExpandingTildeInPath, "/home/test/x");
    assert_text(NSSearchPathForDirectoriesInDomains(NSCachesDirectory, NSUserDomainMask, YES)[0],
                "/home/test/.cache");
    assert_text(NSHomeDirectory(), "/home/test");
    assert_text(NSTemporaryDirectory(), "/scratch/");
}

TEST(the_small_functions_of_the_base_headers_give_their_values)
{
    char text[6];
    assert_int_equal(strlcpy(text, "abc", sizeof(text)), 3);
    assert_int_equal(strlcat(text, "defg", sizeof(text)), 7);
    assert_string_equal(text, "abcde");
    assert_int_equal(strlcpy(text, "x", 0), 1);
    assert_int_equal(CFSwapInt32HostToBig(0x01020304), 0x04030201);
    assert_int_equal(NSSwapBigShortToHost(0x0102) + OSSwapLittleToHostInt16(1), 0x0202);
    assert_int_equal(OSSwapInt64(1), 1ull << 56);
    assert_int_equal(MIN(3, MAX(1, 2)) + noErr, 2);
    assert_true(NSWidth(NSMakeRect(1, 2, 3, 4)) == 3 && NSLocationInRange(2, NSMakeRange(2, 1)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(indexes_count_utf16_units),
        CHECKED_TEST(strings_are_searched_ordered_split_and_joined),
        CHECKED_TEST(strings_give_numbers),
        CHECKED_TEST(a_mutable_string_changes_and_its_copies_do_not),
        CHECKED_TEST(bytes_become_a_string_only_when_they_are_text),
        CHECKED_TEST(formats_take_stars_and_widths_and_logs_go_to_stderr),
        CHECKED_TEST(paths_come_apart_and_go_together),
        CHECKED_TEST(the_small_functions_of_the_base_headers_give_their_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
