/* Fails each allocation, mapping, descriptor and thread in turn. The linker sends hostmetal's and
 * the bridge's calls here. */
#include <CoreVideo/CoreVideo.h>
#include <dirent.h>
#include <errno.h>
#include <pthread.h>
#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>
#include <vkmetal/hostmetal.h>

#include "hostmetal/frames.h"
#include "hostmetal/peer.h"

/* Only the test's own thread fails, so that each run is the same. */
static _Thread_local int calls_until_fault;

static bool faults(void)
{
    const bool now = calls_until_fault > 0 && --calls_until_fault == 0;
    if (now)
        errno = ENOMEM;
    return now;
}

/* CMakeLists.txt reads the names from these lines. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and lists. */
#define FALLIBLE(name, type, failure, parameters, arguments)                                       \
    type real_##name parameters __asm__("__real_" #name);                                          \
    type wrap_##name parameters __asm__("__wrap_" #name);                                          \
    type wrap_##name parameters                                                                    \
    {                                                                                              \
        return faults() ? failure : real_##name arguments;                                         \
    }
/* NOLINTEND(bugprone-macro-parentheses) */
FALLIBLE(malloc, void *, NULL, (size_t size), (size))
FALLIBLE(realloc, void *, NULL, (void *old, size_t size), (old, size))
FALLIBLE(_Block_copy, void *, NULL, (const void *block), (block))
FALLIBLE(mmap, void *, MAP_FAILED,
         (void *at, size_t size, int use, int flags, int file, off_t from),
         (at, size, use, flags, file, from))
FALLIBLE(memfd_create, int, -1, (const char *name, unsigned flags), (name, flags))
FALLIBLE(ftruncate, int, -1, (int file, off_t size), (file, size))
FALLIBLE(open, int, -1, (const char *path, int flags, mode_t mode), (path, flags, mode))
FALLIBLE(fopen, FILE *, NULL, (const char *path, const char *mode), (path, mode))
FALLIBLE(opendir, DIR *, NULL, (const char *path), (path))
FALLIBLE(flock, int, -1, (int file, int operation), (file, operation))
FALLIBLE(eventfd, int, -1, (unsigned value, int flags), (value, flags))
FALLIBLE(epoll_create1, int, -1, (int flags), (flags))
FALLIBLE(epoll_ctl, int, -1, (int poller, int operation, int file, struct epoll_event *event),
         (poller, operation, file, event))
FALLIBLE(socketpair, int, -1, (int domain, int type, int protocol, int *ends),
         (domain, type, protocol, ends))
FALLIBLE(sendmsg, ssize_t, -1, (int socket, const struct msghdr *message, int flags),
         (socket, message, flags))
FALLIBLE(pthread_create, int, EAGAIN,
         (pthread_t * thread, const pthread_attr_t *how, void *(*run)(void *), void *argument),
         (thread, how, run, argument))

/* A scenario returns whether it worked, with the right bytes, and releases all that it made. */
static void sweep(bool (*scenario)(void))
{
    const size_t descriptors = descriptor_count();
    int failures = 0;
    for (int fault = 1, left = 0; !left; fault++) {
        begin_capture();
        calls_until_fault = fault;
        const bool worked = scenario();
        left = calls_until_fault;
        calls_until_fault = 0;
        const char *printed = end_capture();
        assert_true(worked || !left);
        if (strstr(printed, "refused"))
            fail_msg("fault %d was blamed on the program: %s", fault, printed);
        failures += !worked;
        assert_true(scenario());
        assert_true(wait_for_thread_count(0));
        assert_int_equal(descriptor_count(), descriptors);
        assert_int_equal(vkmtl_device_current_allocated_size(device), 0);
    }
    assert_true(failures > 0);
}

static void count_call(void *bytes, size_t length, void *count)
{
    (void)bytes, (void)length;
    ++*(int *)count;
}

static bool make_resources(void)
{
    static _Alignas(65536) char pages[65536];
    int deallocations = 0;
    char label[8] = "", texel[4] = "";
    vkmtl_heap *heap = vkmtl_device_new_heap(device, &(vkmtl_heap_descriptor){.size = 4096});
    vkmtl_buffer *placed = vkmtl_heap_new_buffer(heap, 64, 0),
                 *copied = vkmtl_device_new_buffer_with_bytes(device, "abc", 4, 0);
    vkmtl_buffer *lent = vkmtl_device_new_buffer_with_bytes_no_copy(device, pages, sizeof(pages), 0,
                                                                    count_call, &deallocations);
    vkmtl_texture *linear =
        vkmtl_buffer_new_texture(copied, SHAPED(TEXTURE_BUFFER, RGBA8, .width = 1), 0, 16);
    vkmtl_texture *view =
        vkmtl_texture_new_view_with_pixel_format(linear, VKMTL_PIXEL_FORMAT_R32_UINT);
    vkmtl_texture *small = vkmtl_device_new_texture(device, FLAT(RGBA8, .width = 1));
    vkmtl_texture *large =
        vkmtl_device_new_texture(device, FLAT(RGBA8, .width = 512, .height = 512));
    vkmtl_texture *in_heap = vkmtl_heap_new_texture(heap, FLAT(RGBA8, .width = 1));
    vkmtl_set_label(heap, "heap");
    vkmtl_get_label(heap, label, sizeof(label));
    vkmtl_texture_get_bytes(view, texel, 4, 0, RECTANGLE(0, 0, 1, 1), 0, 0);
    RELEASE(heap, placed, copied, lent, linear, view, small, large, in_heap);
    PEER_CHECK(deallocations == (lent != NULL));
    return placed && lent && small && large && in_heap && strcmp(label, "heap") == 0 &&
           strcmp(texel, "abc") == 0;
}

TEST(making_resources_survives_each_fault)
{
    sweep(make_resources);
}

static void signal_two(vkmtl_shared_event *event, uint64_t value, void *unused)
{
    (void)value, (void)unused;
    vkmtl_shared_event_set_signaled_value(event, 2);
}

static void note_completion(vkmtl_command_buffer *commands, void *completed)
{
    *(bool *)completed = commands;
}

static bool run_commands(void)
{
    vkmtl_command_queue *queue = vkmtl_device_new_command_queue(device);
    vkmtl_command_buffer *commands = vkmtl_command_queue_new_command_buffer(queue);
    vkmtl_buffer *buffer = vkmtl_device_new_buffer(device, 16, 0);
    vkmtl_blit_encoder *encoder = buffer ? vkmtl_command_buffer_new_blit_encoder(commands) : NULL;
    vkmtl_shared_event *event = vkmtl_device_new_shared_event(device);
    vkmtl_shared_event_listener *listener = vkmtl_shared_event_listener_new();
    bool completed = false;
    for (size_t i = 0; i < 12; i++)
        vkmtl_blit_encoder_fill_buffer(encoder, buffer, (vkmtl_range){i, 1}, 'x');
    vkmtl_blit_encoder_end_encoding(encoder);
    const bool listens =
        listener && vkmtl_shared_event_notify_listener(event, listener, 0, signal_two, NULL, NULL);
    if (listens)
        vkmtl_command_buffer_encode_wait_for_event(commands, event, 2);
    const bool handles =
        vkmtl_command_buffer_add_completed_handler(commands, note_completion, &completed);
    vkmtl_command_buffer_commit(commands);
    vkmtl_command_buffer_wait_until_completed(commands);
    const bool ran =
        encoder && vkmtl_command_buffer_status(commands) == VKMTL_COMMAND_BUFFER_STATUS_COMPLETED;
    /* A lost command shows in the status, and a lost handler in the result of adding it. */
    PEER_CHECK(!ran || strlen(vkmtl_buffer_contents(buffer)) == 12);
    PEER_CHECK(completed == handles);
    RELEASE(encoder, commands, queue, buffer, event, listener);
    return ran && listens && handles;
}

TEST(running_commands_survives_each_fault)
{
    sweep(run_commands);
}

static bool share_surface(vkmtl_iosurface *surface)
{
    if (!surface)
        return false;
    *(char *)vkmtl_iosurface_base_address(surface) = 'x';
    const vkmtl_port port = vkmtl_iosurface_create_mach_port(surface);
    PEER_CHECK(*(char *)vkmtl_iosurface_base_address(surface) == 'x' &&
               vkmtl_iosurface_id(surface));
    vkmtl_release(surface);
    vkmtl_iosurface *opened = port ? vkmtl_iosurface_lookup_from_mach_port(port) : NULL;
    PEER_CHECK(!opened || *(char *)vkmtl_iosurface_base_address(opened) == 'x');
    vkmtl_port_deallocate(port);
    vkmtl_release(opened);
    return opened;
}

static bool share_new_surface(void)
{
    return share_surface(SURFACE(.width = 2, .height = 2, .plane_count = 2,
                                 .planes = {{.width = 2, .height = 2}, {.width = 1, .height = 1}}));
}

static bool share_surface_born_in_a_vault(void)
{
    const int pending = calls_until_fault;
    calls_until_fault = 0;
    CFDictionaryRef properties =
        CFDictionaryCreate(NULL, (const void *[]){kIOSurfaceAllocSize},
                           (const void *[]){kCFBooleanTrue}, 1, NULL, NULL);
    calls_until_fault = 2; /* The object is allocated, then its file is made. */
    IOSurfaceRef surface = IOSurfaceCreate(properties);
    CFRelease(properties);
    PEER_CHECK(surface && descriptor_count() == 0);
    calls_until_fault = pending;
    return share_surface(surface);
}

TEST(sharing_a_surface_survives_each_fault)
{
    sweep(share_new_surface);
    sweep(share_surface_born_in_a_vault);
}

static uint32_t offered_id;

static void offer_surface(int socket)
{
    vkmtl_iosurface *surface = SURFACE(.width = 7, .height = 1);
    send_number(socket, vkmtl_iosurface_id(surface));
    receive_number(socket);
    vkmtl_release(surface);
}

static bool look_up(void)
{
    vkmtl_iosurface *surface = vkmtl_iosurface_lookup(offered_id);
    const size_t width = vkmtl_iosurface_width(surface);
    vkmtl_release(surface);
    return width == 7;
}

TEST(looking_up_a_peers_surface_survives_each_fault)
{
    const struct peer peer = peer_start(offer_surface);
    offered_id = receive_number(peer.socket);
    sweep(look_up);
    peer_finish(peer);
}

static bool share_event(void)
{
    vkmtl_shared_event *event = vkmtl_device_new_shared_event(device);
    vkmtl_shared_event_set_signaled_value(event, 5);
    vkmtl_shared_event_handle *handle = vkmtl_shared_event_new_shared_event_handle(event);
    const vkmtl_port port = handle ? hostmetal_shared_event_handle_create_port(handle) : 0;
    vkmtl_shared_event_handle *opened =
        port ? hostmetal_shared_event_handle_create_from_port(port) : NULL;
    vkmtl_shared_event *twin =
        opened ? vkmtl_device_new_shared_event_with_handle(device, opened) : NULL;
    PEER_CHECK(!event || vkmtl_shared_event_signaled_value(event) == 5);
    vkmtl_shared_event_set_signaled_value(event, 6);
    const uint64_t value = vkmtl_shared_event_signaled_value(twin);
    vkmtl_port_deallocate(port);
    RELEASE(event, handle, opened, twin);
    return value == 6;
}

static bool share_texture(void)
{
    vkmtl_texture *texture = vkmtl_device_new_shared_texture(
        device, FLAT(RGBA8, .width = 9, .storage_mode = VKMTL_STORAGE_MODE_PRIVATE));
    vkmtl_shared_texture_handle *handle = vkmtl_texture_new_shared_texture_handle(texture);
    const vkmtl_port port = handle ? hostmetal_shared_texture_handle_create_port(handle) : 0;
    vkmtl_shared_texture_handle *opened =
        port ? hostmetal_shared_texture_handle_create_from_port(port) : NULL;
    vkmtl_texture *twin =
        opened ? vkmtl_device_new_shared_texture_with_handle(device, opened) : NULL;
    const size_t width = vkmtl_texture_width(twin);
    RELEASE(texture, handle, opened, twin);
    vkmtl_port_deallocate(port);
    return width == 9;
}

TEST(sharing_events_and_textures_survives_each_fault)
{
    sweep(share_event);
    sweep(share_texture);
}

static bool decode_frame(void)
{
    CFDictionaryRef attributes =
        CFDictionaryCreate(NULL, (const void *[]){kCVPixelBufferMetalCompatibilityKey},
                           (const void *[]){kCFBooleanTrue}, 1, NULL, NULL);
    CVPixelBufferRef frame = NULL;
    CVMetalTextureCacheRef cache = NULL;
    CVMetalTextureRef image = NULL;
    CVReturn result =
        attributes ? CVPixelBufferCreate(NULL, 4, 4, kCVPixelFormatType_32BGRA, attributes, &frame)
                   : kCVReturnAllocationFailed;
    if (result == kCVReturnSuccess)
        result = CVMetalTextureCacheCreate(NULL, NULL, (id)device, NULL, &cache);
    if (result == kCVReturnSuccess)
        result = CVMetalTextureCacheCreateTextureFromImage(
            NULL, cache, frame, NULL, MTLPixelFormatBGRA8Unorm, 4, 4, 0, &image);
    PEER_CHECK(result == (image ? kCVReturnSuccess : kCVReturnAllocationFailed));
    RELEASE((void *)attributes, frame, cache, image);
    return image;
}

TEST(core_video_survives_each_fault)
{
    sweep(decode_frame);
}

TEST(a_large_copy_goes_on_without_its_helper_threads)
{
    static uint8_t in[1024][1024][4], out[1024][1024][4];
    vkmtl_texture *texture =
        vkmtl_device_new_texture(device, FLAT(RGBA8, .width = 1024, .height = 1024));
    fill_pattern(in, sizeof(in), 8);
    calls_until_fault = 1;
    vkmtl_texture_replace_region(texture, RECTANGLE(0, 0, 1024, 1024), 0, 0, in, sizeof(*in), 0);
    calls_until_fault = 0;
    vkmtl_texture_get_bytes(texture, out, sizeof(*out), 0, RECTANGLE(0, 0, 1024, 1024), 0, 0);
    assert_int_equal(memcmp(in, out, sizeof(in)), 0);
    vkmtl_release(texture);
}

TEST(the_frameworks_around_a_frame_survive_each_fault)
{
#ifdef HAS_OBJECTIVE_C
    for (size_t i = 0; frame_scenarios[i]; i++)
        sweep(frame_scenarios[i]);
#else
    skip();
#endif
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(making_resources_survives_each_fault),
        CHECKED_TEST(running_commands_survives_each_fault),
        CHECKED_TEST(sharing_a_surface_survives_each_fault),
        CHECKED_TEST(looking_up_a_peers_surface_survives_each_fault),
        CHECKED_TEST(sharing_events_and_textures_survives_each_fault),
        CHECKED_TEST(core_video_survives_each_fault),
        CHECKED_TEST(a_large_copy_goes_on_without_its_helper_threads),
        CHECKED_TEST(the_frameworks_around_a_frame_survive_each_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
