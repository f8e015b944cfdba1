#include "hostmetal/support.h"

#include <dirent.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    TEXT_CAPACITY = 4096,
    PATIENCE_MS = 30000
};

vkmtl_device *device;

static int report_file, captured_file, saved_stderr;
static size_t threads_before, descriptors_before, bytes_before;

static size_t entries_in(const char *path)
{
    struct dirent **entries;
    const int count = scandir(path, &entries, NULL, NULL);
    for (int i = 0; i < count; i++)
        free(entries[i]);
    if (count >= 0)
        free((void *)entries);
    return (size_t)count - 2;
}

size_t thread_count(void)
{
    return entries_in("/proc/self/task") - threads_before;
}

size_t descriptor_count(void)
{
    return entries_in("/proc/self/fd") - descriptors_before;
}

bool wait_for_thread_count(size_t count)
{
    for (int waited = 0; thread_count() != count && waited < PATIENCE_MS; waited++)
        usleep(1000);
    return thread_count() == count;
}

static void *count_other_threads(void *unused)
{
    threads_before = entries_in("/proc/self/task") - 1;
    return unused;
}

static void set_up_process(void)
{
    /* A sanitizer starts a thread of its own along with the program's first. */
    pthread_t thread;
    pthread_create(&thread, NULL, count_other_threads, NULL);
    pthread_join(thread, NULL);

    char path[64];
    report_file = memfd_create("report", 0);
    captured_file = memfd_create("stderr", MFD_CLOEXEC);
    saved_stderr = dup(STDERR_FILENO);
    snprintf(path, sizeof(path), "/proc/self/fd/%d", report_file);
    setenv("VKMETAL_REPORT_FILE", path, 1);
    device = vkmtl_create_system_default_device();
    descriptors_before = descriptor_count();
}

static const char *take_text(int file, char text[TEXT_CAPACITY])
{
    const ssize_t length = pread(file, text, TEXT_CAPACITY - 1, 0);
    text[length > 0 ? length : 0] = '\0';
    assert_int_equal(ftruncate(file, 0), 0);
    lseek(file, 0, SEEK_SET);
    return text;
}

int begin_test(void **state)
{
    if (!device)
        set_up_process();
    *state = vkmtl_autorelease_pool_push();
    bytes_before = vkmtl_device_current_allocated_size(device);
    return 0;
}

int end_test(void **state)
{
    char report[TEXT_CAPACITY];
    vkmtl_autorelease_pool_pop(*state);
    assert_true(wait_for_thread_count(0));
    assert_string_equal(take_text(report_file, report), "");
    assert_int_equal(descriptor_count(), 0);
    assert_int_equal(vkmtl_device_current_allocated_size(device), bytes_before);
    return 0;
}

void begin_capture(void)
{
    char report[TEXT_CAPACITY];
    assert_string_equal(take_text(report_file, report), "");
    dup2(captured_file, STDERR_FILENO);
}

const char *end_capture(void)
{
    static char text[TEXT_CAPACITY];
    dup2(saved_stderr, STDERR_FILENO);
    take_text(report_file, text);
    return take_text(captured_file, text);
}

void expect_refusal(const char *name, const char *rule, const char *file, int line)
{
    char report[TEXT_CAPACITY];
    take_text(report_file, report);
    const char *printed = end_capture(), *line_end = strchr(report, '\n');
    if (strncmp(report, "refusal\t", 8) == 0 && line_end && !line_end[1] && strstr(report, name) &&
        strstr(printed, name) && strstr(printed, rule))
        return;
    print_error("expected one refusal of %s, saying \"%s\"\nreported: %sprinted: %s", name, rule,
                report, printed);
    _fail(file, line);
}

void release_all(void *const *objects, size_t count)
{
    for (size_t i = 0; i < count; i++)
        vkmtl_release(objects[i]);
}

void fill_pattern(void *bytes, size_t size, uint32_t seed)
{
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)bytes)[i] = (uint8_t)((i + 1 + seed * UINT64_C(7919)) * (i + 12345) *
                                              UINT64_C(0x9E3779B97F4A7C15) >>
                                          56);
}

struct blit begin_blit(void)
{
    struct blit blit = {.queue = vkmtl_device_new_command_queue(device)};
    blit.commands = vkmtl_command_queue_new_command_buffer(blit.queue);
    blit.encoder = vkmtl_command_buffer_new_blit_encoder(blit.commands);
    assert_non_null(blit.encoder);
    return blit;
}

void run_blit(struct blit blit)
{
    vkmtl_blit_encoder_end_encoding(blit.encoder);
    vkmtl_command_buffer_commit(blit.commands);
    vkmtl_command_buffer_wait_until_completed(blit.commands);
    assert_int_equal(vkmtl_command_buffer_status(blit.commands),
                     VKMTL_COMMAND_BUFFER_STATUS_COMPLETED);
    RELEASE(blit.encoder, blit.commands, blit.queue);
}
