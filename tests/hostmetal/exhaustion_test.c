/* Really uses up the process's mappings, or its memory. Each use is the first in its process, so
 * that whatever is set up lazily is starved too. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "hostmetal/frames.h"
#include "hostmetal/peer.h"

enum {
    /* The greatest default of vm.max_map_count among the distributions. */
    MAX_MAPPINGS = 1 << 20,
    MAX_SPARE_MAPPINGS = 2
};

static bool (*scenario)(void);
static size_t spare_mappings;

/* Through the bridge, whose selectors are looked up on first use. */
static bool make_resources(void)
{
    vkmtl_iosurface *surface = SURFACE(.width = 4, .height = 4, .bytes_per_element = 4);
    vkmtl_texture *texture =
        surface
            ? vkmtl_device_new_texture_with_iosurface(device, FLAT(RGBA8, .width = 4), surface, 0)
            : NULL;
    vkmtl_buffer *buffer = vkmtl_device_new_buffer_with_bytes(device, "bytes", 6, 0);
    const bool worked = texture && buffer && strcmp(vkmtl_buffer_contents(buffer), "bytes") == 0;
    RELEASE(surface, texture, buffer);
    return worked;
}

static void check_outcome(bool worked, const char *printed)
{
    if ((!worked && !strstr(printed, "failed: cannot")) || strstr(printed, "refused")) {
        fprintf(stderr, "it %s, and printed: %s\n", worked ? "worked" : "failed", printed);
        PEER_CHECK(false);
    }
    PEER_CHECK(scenario());
}

/* Pages that differ from their neighbours in protection are mappings of their own. */
static void run_without_mappings(int socket __attribute__((unused)))
{
    const size_t page = (size_t)getpagesize(), size = (MAX_MAPPINGS + 2) * page;
    char *pages = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    PEER_CHECK(pages != MAP_FAILED);
    begin_capture();
    for (size_t at = page; at < size && mprotect(pages + at, page, PROT_READ) == 0;)
        at += 2 * page;
    /* mmap allows one or two more than a split does. */
    for (int i = 0; i < 2; i++)
        (void)!mmap(NULL, page, PROT_NONE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    munmap(pages, spare_mappings * page);
    const bool worked = scenario();
    munmap(pages + spare_mappings * page, size - spare_mappings * page);
    PEER_CHECK(!worked || spare_mappings);
    const char *printed = end_capture();
    check_outcome(worked, printed);
    PEER_CHECK(worked || scenario != make_resources || strstr(printed, "vm.max_map_count"));
}

static void run_without_memory(int socket __attribute__((unused)))
{
    struct rlimit limit;
    getrlimit(RLIMIT_AS, &limit);
    begin_capture();
    setrlimit(RLIMIT_AS, &(struct rlimit){0, limit.rlim_max});
    for (size_t size = 4096; size; size -= 8) {
        for (void *volatile taken = &limit; taken;)
            taken = malloc(size); /* NOLINT(clang-analyzer-unix.Malloc) */
    }
    const bool worked = scenario();
    setrlimit(RLIMIT_AS, &limit);
    PEER_CHECK(!worked);
    check_outcome(worked, end_capture());
}

static void run_each_scenario(void (*starve)(int socket))
{
    scenario = make_resources;
    for (size_t next = 0; scenario; scenario = frame_scenarios[next++])
        peer_finish(peer_start(starve));
}

TEST(without_mappings_each_call_fails_with_a_message_and_works_again_later)
{
    char text[32] = "";
    FILE *setting = fopen("/proc/sys/vm/max_map_count", "r");
    assert_non_null(fgets(text, sizeof(text), setting));
    fclose(setting);
    const unsigned long limit = strtoul(text, NULL, 10);
    if (limit > MAX_MAPPINGS)
        skip();
    /* A million mappings take too long to make more than once a scenario. */
    const size_t most_spare = limit > MAX_MAPPINGS / 8 ? 0 : MAX_SPARE_MAPPINGS;
    for (spare_mappings = 0; spare_mappings <= most_spare; spare_mappings += MAX_SPARE_MAPPINGS)
        run_each_scenario(run_without_mappings);
}

TEST(without_memory_each_call_fails_with_a_message_and_works_again_later)
{
    run_each_scenario(run_without_memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(without_mappings_each_call_fails_with_a_message_and_works_again_later),
        CHECKED_TEST(without_memory_each_call_fails_with_a_message_and_works_again_later),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
