/* Files, URLs, bundles, and the facts of the process. */
#include <mach-o/dyld.h>
#include <sys/stat.h>

#include "language/common.h"

static char **main_arguments;

TEST(data_and_text_go_to_files_and_come_back)
{
    NSMutableData *data = [NSMutableData dataWithLength:100000];
    fill_pattern(data.mutableBytes, data.length, 1);
    NSError *error = nil;
    assert_true([data writeToFile:@"bytes" atomically:YES]);
    assert_true([[NSData dataWithContentsOfFile:@"bytes"] isEqual:data]);
    assert_true(![NSString stringWithContentsOfFile:@"bytes"
                                           encoding:NSUTF8StringEncoding
                                              error:&error]);
    assert_int_equal(error.code, NSFileReadInapplicableStringEncodingError);

    NSURL *url = [NSURL fileURLWithPath:@"é t"];
    assert_true([@"é" writeToFile:url.path atomically:NO encoding:NSUTF8StringEncoding error:NULL]);
    assert_text([NSString stringWithContentsOfURL:url encoding:NSUTF8StringEncoding error:NULL],
                "é");
    assert_true([[NSData data] writeToURL:url atomically:NO]);
    assert_true([[NSData dataWithContentsOfURL:url] isEqual:[NSData data]]);
}

TEST(a_file_that_cannot_be_used_gives_an_error_that_names_it)
{
    NSError *error = nil;
    assert_true(![NSData dataWithContentsOfFile:@"absent" options:0 error:&error]);
    assert_true(error.code == NSFileReadNoSuchFileError &&
                [error.domain isEqual:NSCocoaErrorDomain]);
    assert_text(error.localizedDescription, "absent: No such file or directory");
    assert_true(![NSData dataWithContentsOfFile:@"."] && ![NSData dataWithContentsOfFile:nil]);
    mkdir("folder", 0700);
    assert_false([[NSData data] writeToFile:@"folder" options:NSDataWritingAtomic error:&error]);
    assert_text(error.localizedDescription, "folder: Is a directory");
    assert_false([@"é" writeToFile:@"x" atomically:NO encoding:NSASCIIStringEncoding error:&error]);
    assert_int_equal(error.code, NSFileWriteInapplicableStringEncodingError);
    assert_true(![NSString stringWithContentsOfURL:[NSURL URLWithString:@"other:/x"]
                                          encoding:NSUTF8StringEncoding
                                             error:&error]);
    assert_int_equal(error.code, NSFileReadUnsupportedSchemeError);

    BOOL is_folder = NO;
    assert_true([NSFileManager.defaultManager fileExistsAtPath:@"folder" isDirectory:&is_folder] &&
                is_folder);
    assert_false([NSFileManager.defaultManager fileExistsAtPath:@"x"]);
}

TEST(a_url_escapes_its_path)
{
    NSURL *url = [[NSURL fileURLWithPath:@"/no where/"
                             isDirectory:YES] URLByAppendingPathComponent:@"é%"];
    url = [url URLByAppendingPathExtension:@"png"];
    assert_text(url.absoluteString, "file:///no%20where/%C3%A9%25.png");
    assert_string_equal(url.fileSystemRepresentation, "/no where/é%.png");
    assert_text(url.lastPathComponent, "é%.png");
    assert_text(url.pathExtension, "png");
    assert_text(url.URLByDeletingLastPathComponent.absoluteString, "file:///no%20where/");
    NSURL *parsed = [NSURL URLWithString:url.absoluteString];
    assert_true([parsed isEqual:url] && parsed.isFileURL && [parsed.path isEqual:url.path]);
    parsed = [NSURL URLWithString:@"other://name/a%20b?c"];
    assert_text(parsed.path, "/a b");
    assert_true(!parsed.isFileURL && ![NSURL URLWithString:@"file:///%4"] &&
                ![NSURL URLWithString:@"%00"]);
    assert_true([[[NSURL alloc] initFileURLWithPath:@"a"].path
        isEqual:[NSFileManager.defaultManager.currentDirectoryPath
                    stringByAppendingPathComponent:@"a"]]);
    REFUSED_ZERO([NSURL fileURLWithPath:nil], "fileURLWithPath:", "but is nil");
}

TEST(a_bundle_finds_resources_that_exist)
{
    NSBundle *bundle = NSBundle.mainBundle;
    assert_true(bundle == [NSBundle bundleForClass:Nil] && !bundle.bundleIdentifier);
    NSString *name = NSProcessInfo.processInfo.processName;
    assert_text([bundle pathForResource:name ofType:nil], bundle.executablePath.UTF8String);
    assert_true([bundle.bundleURL isEqual:bundle.resourceURL]);

    NSFileManager *files = NSFileManager.defaultManager;
    assert_false([files createDirectoryAtPath:@"A.app/Contents"
                  withIntermediateDirectories:NO
                                   attributes:nil
                                        error:NULL]);
    assert_true([files createDirectoryAtPath:@"A.app/Contents/Resources"
                 withIntermediateDirectories:YES
                                  attributes:nil
                                       error:NULL]);
    [[NSData data] writeToFile:@"A.app/Contents/Resources/a.spv" atomically:NO];
    bundle = [NSBundle bundleWithPath:@"A.app"];
    assert_text([bundle pathForResource:@"a" ofType:@".spv"], "A.app/Contents/Resources/a.spv");
    assert_text([bundle URLForResource:@"a" withExtension:@"spv"].lastPathComponent, "a.spv");
    assert_true(![bundle pathForResource:@"a" ofType:@"spv" inDirectory:@"inner"]);
    assert_true(![bundle URLForResource:@"b" withExtension:nil] &&
                ![NSBundle bundleWithPath:@"B.app"]);
}

TEST(process_information_agrees_with_the_system)
{
    NSProcessInfo *info = NSProcessInfo.processInfo;
    setenv("A_NAME", "a=value", 1);
    assert_text(info.environment[@"A_NAME"], "a=value");
    assert_text(info.arguments.firstObject, main_arguments[0]);
    char path[PATH_MAX];
    uint32_t room = 1;
    assert_int_equal(_NSGetExecutablePath(path, &room), -1);
    assert_int_equal(_NSGetExecutablePath(path, &room), 0);
    assert_text(NSBundle.mainBundle.executablePath, path);
    assert_int_equal(info.processIdentifier, getpid());
    assert_in_range(info.activeProcessorCount, 1, info.processorCount);
    assert_int_equal(info.physicalMemory / (size_t)getpagesize(), sysconf(_SC_PHYS_PAGES));
    assert_true(fabs(info.systemUptime - (double)dispatch_time(0, 0) / 1e9) < 60);
    NSOperatingSystemVersion version = info.operatingSystemVersion;
    assert_int_equal(version.majorVersion * 10000, __MAC_OS_X_VERSION_MAX_ALLOWED);
    assert_true([info isOperatingSystemAtLeastVersion:version]);
    version.patchVersion++;
    assert_false([info isOperatingSystemAtLeastVersion:version]);
}

int main(int count __attribute__((unused)), char **arguments)
{
    main_arguments = arguments;
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(data_and_text_go_to_files_and_come_back),
        CHECKED_TEST(a_file_that_cannot_be_used_gives_an_error_that_names_it),
        CHECKED_TEST(a_url_escapes_its_path),
        CHECKED_TEST(a_bundle_finds_resources_that_exist),
        CHECKED_TEST(process_information_agrees_with_the_system),
    };
    return cmocka_run_group_tests(tests, enter_empty_folder, remove_folder);
}
