/* The cache of compiled code. A script stands between the engine and clang, and counts its runs. */
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "shaders/support.h"

/* Builds and runs a kernel, and gives how many times clang ran. */
static size_t runs_for(int value)
{
    unlink("runs");
    @autoreleasepool {
        id<MTLLibrary> library = compile(
            [NSString stringWithFormat:@"kernel void k(device int &out) { out = %d; }", value]);
        assert_int_equal(result_of([[library newFunctionWithName:@"k"] autorelease]), value);
    }
    struct stat status = {0};
    stat("runs", &status);
    return (size_t)status.st_size;
}

static void install_compiler(const char *comment)
{
    FILE *script = fopen("counting-clang", "w");
    fprintf(script, "#!/bin/sh\n# %s\necho >>runs\nexec clang \"$@\"\n", comment);
    fclose(script);
    chmod("counting-clang", 0700);
    setenv("HOSTMETAL_CLANG", "./counting-clang", 1);
}

enum {
    ALL_RUNS = 4 /* Two for the library, and two for the function. */
};

TEST(only_sound_entries_of_this_user_and_compiler_are_loaded)
{
    install_compiler("one");
    setenv("HOSTMETAL_SHADER_CACHE", "deep/cache", 1);
    assert_int_equal(runs_for(1), ALL_RUNS);
    assert_int_equal(runs_for(1), 0);
    glob_t entries;
    assert_int_equal(glob("deep/cache/*", 0, NULL, &entries), 0);
    assert_int_equal(entries.gl_pathc, 2);
    const char *first = entries.gl_pathv[0], *second = entries.gl_pathv[1];

    /* One is another key's, and one has a wrong byte. */
    const int damaged = open(second, O_WRONLY);
    assert_true([[NSData dataWithContentsOfFile:@(second)] writeToFile:@(first) atomically:NO]);
    assert_int_equal(pwrite(damaged, "\xFF", 1, 40), 1);
    close(damaged);
    assert_int_equal(runs_for(1), ALL_RUNS);

    assert_int_equal(truncate(first, 10), 0);
    assert_int_equal(chmod(second, 0666), 0);
    assert_int_equal(runs_for(1), ALL_RUNS);
    assert_int_equal(runs_for(1), 0);
    globfree(&entries);

    assert_int_equal(chmod("deep/cache", 0777), 0);
    assert_int_equal(runs_for(1), ALL_RUNS);
    assert_int_equal(chmod("deep/cache", 0700), 0);
    assert_int_equal(runs_for(2), ALL_RUNS);
    install_compiler("another");
    signal(SIGCHLD, SIG_IGN);
    assert_int_equal(runs_for(1), ALL_RUNS);
    signal(SIGCHLD, SIG_DFL);
}

TEST(the_usual_folder_is_used_and_a_source_that_includes_a_file_is_not_kept)
{
    char folder[4096];
    unsetenv("HOSTMETAL_SHADER_CACHE");
    setenv("XDG_CACHE_HOME", getcwd(folder, sizeof(folder)), 1);
    for (int i = 0; i < 2; i++) {
        FILE *header = fopen("changing.h", "w");
        fprintf(header, "kernel void k%d() {}\n", i);
        fclose(header);
        assert_int_equal(compile(@"#include \"changing.h\"").functionNames[0].UTF8String[1],
                         '0' + i);
    }
    assert_int_equal(compile(@"").functionNames.count, 0);
    glob_t entries;
    assert_int_equal(glob("vkmetal/shaders/*", 0, NULL, &entries), 0);
    assert_int_equal(entries.gl_pathc, 1);
    globfree(&entries);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(only_sound_entries_of_this_user_and_compiler_are_loaded),
        CHECKED_TEST(the_usual_folder_is_used_and_a_source_that_includes_a_file_is_not_kept),
    };
    return cmocka_run_group_tests(tests, enter_empty_folder, remove_folder);
}
