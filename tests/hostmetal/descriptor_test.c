/* Descriptors that are wrong, and descriptors that run out. */
#include <fcntl.h>
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>
#include <vkmetal/hostmetal.h>

#include "hostmetal/peer.h"
#include "iosurface/geometry.h"
#include "share/shared_memory.h"

enum {
    OBJECT_COUNT = 10000,
    DESCRIPTOR_LIMIT = 1024
};

static int memory_file(const struct shared_header *header, size_t size, bool sealed)
{
    const int file = memfd_create("test", MFD_ALLOW_SEALING);
    assert_int_equal(write(file, header, sizeof(*header)), sizeof(*header));
    assert_int_equal(ftruncate(file, (off_t)size), 0);
    if (sealed)
        assert_int_equal(fcntl(file, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL), 0);
    return file;
}

static void expect_no_surface(int file, const char *rule)
{
    REFUSED_ZERO(vkmtl_iosurface_lookup_from_mach_port((vkmtl_port)file),
                 "IOSurfaceLookupFromMachPort", rule);
    assert_int_equal(close(file), 0);
}

TEST(a_descriptor_that_is_no_shared_object_is_refused_and_left_open)
{
    int pipe_ends[2], sockets[2];
    assert_int_equal(pipe(pipe_ends) | socketpair(AF_UNIX, SOCK_STREAM, 0, sockets), 0);
    send_port(sockets[0], (vkmtl_port)pipe_ends[1]);
    const int files[] = {pipe_ends[0], sockets[1], sockets[0], open("/dev/null", O_RDWR),
                         memfd_create("test", 0)};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        REFUSED_ZERO(hostmetal_shared_event_handle_create_from_port((vkmtl_port)files[i]),
                     "event_handle_create_from_port", "not a shared event's port");
        REFUSED_ZERO(hostmetal_shared_texture_handle_create_from_port((vkmtl_port)files[i]),
                     "texture_handle_create_from_port", "not a shared texture");
        expect_no_surface(files[i], "no sealed memory file");
    }
    REFUSED_ZERO(vkmtl_iosurface_lookup_from_mach_port((vkmtl_port)files[0]),
                 "IOSurfaceLookupFromMachPort", "not an open descriptor");
    REFUSED_ZERO(hostmetal_shared_event_handle_create_from_port(VKMTL_PORT_NULL),
                 "create_from_port", "not an open descriptor");
    REFUSED(vkmtl_port_deallocate(UINT32_MAX), "mach_port_deallocate", "not an open descriptor");
}

TEST(a_short_file_or_a_wrong_header_is_refused)
{
    const size_t page = (size_t)getpagesize();
    vkmtl_iosurface *surface = SURFACE(.width = 64, .height = 64, .alloc_size = page);
    const vkmtl_port port = vkmtl_iosurface_create_mach_port(surface);
    struct shared_header good, bad;
    assert_int_equal(pread((int)port, &good, sizeof(good), 0), sizeof(good));
    REFUSED_ZERO(hostmetal_shared_texture_handle_create_from_port(port), "create_from_port",
                 "header is wrong");
    assert_int_not_equal(ftruncate((int)port, 0), 0);

    expect_no_surface(memory_file(&good, 2 * page, false), "no sealed memory file");
    expect_no_surface(memory_file(&good, 100, true), "too short for a header");
    expect_no_surface(memory_file(&good, 2 * page - 1, true), "too short");
    const struct {
        size_t offset;
        uint64_t value;
        const char *rule;
    } changes[] = {
        {offsetof(struct shared_header, magic), 1, "header is wrong"},
        {offsetof(struct shared_header, size), UINT64_MAX, "too short"},
        {offsetof(struct shared_header, size), 1, "the surface takes"},
        {offsetof(struct shared_header, description) + offsetof(struct geometry, plane_count), 5,
         "at most 4 planes"},
        {offsetof(struct shared_header, description) + offsetof(struct geometry, whole.height), 65,
         "its rows take"},
        {offsetof(struct shared_header, description) + offsetof(struct geometry, whole.offset),
         page, "the pixels take"},
    };
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        memcpy(&bad, &good, sizeof(bad));
        memcpy((char *)&bad + changes[i].offset, &changes[i].value, sizeof(changes[i].value));
        expect_no_surface(memory_file(&bad, 2 * page, true), changes[i].rule);
    }

    /* What a peer writes into the header later does not reach a surface that exists. */
    memset(&bad, 0xFF, sizeof(bad));
    assert_int_equal(pwrite((int)port, &bad, sizeof(bad), 0), sizeof(bad));
    assert_int_equal(vkmtl_iosurface_height(surface), 64);
    vkmtl_port_deallocate(port);
    vkmtl_release(surface);
}

static struct rlimit limit_descriptors(rlim_t count)
{
    struct rlimit before;
    getrlimit(RLIMIT_NOFILE, &before);
    assert_int_equal(setrlimit(RLIMIT_NOFILE, &(struct rlimit){count, before.rlim_max}), 0);
    return before;
}

static void double_the_number(int socket)
{
    vkmtl_iosurface *surface = vkmtl_iosurface_lookup_from_mach_port(receive_port(socket));
    PEER_CHECK(surface && vkmtl_iosurface_seed(surface) == 1);
    *(size_t *)vkmtl_iosurface_base_address(surface) *= 2;
    vkmtl_release(surface);
}

TEST(ten_thousand_of_each_object_work_under_a_limit_of_1024_descriptors)
{
    static struct {
        vkmtl_iosurface *surface;
        vkmtl_buffer *buffer;
        vkmtl_shared_event *event;
    } all[OBJECT_COUNT];
    const struct peer peer = peer_start(double_the_number);
    const struct rlimit before = limit_descriptors(DESCRIPTOR_LIMIT);
    for (size_t i = 0; i < OBJECT_COUNT; i++) {
        all[i].surface = SURFACE(.width = 8, .height = 1);
        all[i].buffer = vkmtl_device_new_buffer_with_bytes(device, &i, sizeof(i), 0);
        all[i].event = vkmtl_device_new_shared_event(device);
        *(size_t *)vkmtl_iosurface_base_address(all[i].surface) = i;
        vkmtl_shared_event_set_signaled_value(all[i].event, i);
    }
    assert_in_range(descriptor_count(), 0, DESCRIPTOR_LIMIT / 8 + 1);

    /* The last one's file is in a vault. Sharing it keeps its address, bytes and seed. */
    vkmtl_iosurface *last = all[OBJECT_COUNT - 1].surface;
    size_t *number = vkmtl_iosurface_base_address(last);
    vkmtl_iosurface_lock(last, 0, NULL);
    vkmtl_iosurface_unlock(last, 0, NULL);
    send_port(peer.socket, vkmtl_iosurface_create_mach_port(last));
    peer_finish(peer);
    assert_int_equal(*number, 2 * (OBJECT_COUNT - 1));
    *number /= 2;

    begin_capture();
    for (size_t i = 0; i < OBJECT_COUNT; i++)
        vkmtl_iosurface_id(all[i].surface);
    expect_part(end_capture(), "work in this process only");
    assert_in_range(descriptor_count(), 0, DESCRIPTOR_LIMIT / 2);
    for (size_t i = 0; i < OBJECT_COUNT; i++) {
        vkmtl_iosurface *found = vkmtl_iosurface_lookup(vkmtl_iosurface_id(all[i].surface));
        assert_int_equal(*(size_t *)vkmtl_iosurface_base_address(found), i);
        assert_int_equal(*(size_t *)vkmtl_buffer_contents(all[i].buffer), i);
        assert_int_equal(vkmtl_shared_event_signaled_value(all[i].event), i);
        RELEASE(found, all[i].surface, all[i].buffer, all[i].event);
    }
    limit_descriptors(before.rlim_cur);
}

TEST(without_descriptors_objects_are_still_made_and_sharing_fails_with_a_message)
{
    begin_capture();
    const struct rlimit before = limit_descriptors(3);
    vkmtl_iosurface *surface = SURFACE(.width = 8, .height = 1);
    const vkmtl_port refused = vkmtl_iosurface_create_mach_port(surface);
    limit_descriptors(before.rlim_cur);
    expect_part(end_capture(), "IOSurfaceCreateMachPort failed: cannot open a descriptor");
    assert_int_equal(refused, VKMTL_PORT_NULL);
    const vkmtl_port port = vkmtl_iosurface_create_mach_port(surface);
    assert_ptr_equal(vkmtl_iosurface_lookup_from_mach_port(port), surface);
    vkmtl_port_deallocate(port);
    RELEASE(surface, surface);
}

enum {
    CROWD = 40,
    COUNTED_PAGES = 256,
    PAGE_WORDS = 1024
};

static atomic_bool is_counting;
static atomic_size_t counted;

static void *count_on_each_page(void *words)
{
    for (counted = 0; is_counting; counted++)
        ((volatile uint32_t *)words)[counted % COUNTED_PAGES * PAGE_WORDS]++;
    return NULL;
}

static void send_the_sum(int socket)
{
    for (vkmtl_port port; (port = receive_port(socket));) {
        vkmtl_iosurface *surface = vkmtl_iosurface_lookup_from_mach_port(port);
        const uint32_t *words = vkmtl_iosurface_base_address(surface);
        uint32_t sum = 0;
        for (size_t page = 0; page < COUNTED_PAGES; page++)
            sum += words[page * PAGE_WORDS];
        send_number(socket, sum);
        vkmtl_release(surface);
        if (!receive_number(socket))
            return;
    }
}

static void make_crowd(void *crowd[CROWD])
{
    for (size_t i = 0; i < CROWD; i++)
        crowd[i] = SURFACE(.width = 8, .height = 1);
}

TEST(sharing_a_surface_in_a_crowd_loses_no_write_of_another_thread)
{
    const struct peer peer = peer_start(send_the_sum);
    const struct rlimit before = limit_descriptors(4 * CROWD);
    void *crowd[CROWD];
    make_crowd(crowd);
    for (uint32_t left = 8; left--;) {
        vkmtl_iosurface *surface = SURFACE(.width = 4 * PAGE_WORDS, .height = COUNTED_PAGES);
        pthread_t thread;
        counted = 0;
        is_counting = true;
        pthread_create(&thread, NULL, count_on_each_page, vkmtl_iosurface_base_address(surface));
        while (counted < COUNTED_PAGES)
            usleep(100);
        const vkmtl_port port = vkmtl_iosurface_create_mach_port(surface);
        is_counting = false;
        pthread_join(thread, NULL);
        send_port(peer.socket, port);
        assert_int_equal(receive_number(peer.socket), (uint32_t)counted);
        send_number(peer.socket, left);
        vkmtl_release(surface);
    }
    peer_finish(peer);
    release_all(crowd, CROWD);
    limit_descriptors(before.rlim_cur);
}

static void *inherited[CROWD];

static void write_and_send_back(int socket)
{
    *(char *)vkmtl_iosurface_base_address(inherited[CROWD - 1]) = 'x';
    send_port(socket, vkmtl_iosurface_create_mach_port(inherited[CROWD - 1]));
    release_all(inherited, CROWD);
}

TEST(the_child_of_a_fork_shares_the_bytes_of_a_surface_in_a_crowd)
{
    const struct rlimit before = limit_descriptors(4 * CROWD);
    make_crowd(inherited);
    const struct peer peer = peer_start(write_and_send_back);
    const vkmtl_port port = receive_port(peer.socket);
    peer_finish(peer);
    assert_int_equal(*(char *)vkmtl_iosurface_base_address(inherited[CROWD - 1]), 'x');
    vkmtl_iosurface *opened = vkmtl_iosurface_lookup_from_mach_port(port);
    assert_int_equal(*(char *)vkmtl_iosurface_base_address(opened), 'x');
    vkmtl_port_deallocate(port);
    vkmtl_release(opened);
    release_all(inherited, CROWD);
    limit_descriptors(before.rlim_cur);
}

TEST(a_surface_that_could_get_no_file_keeps_its_bytes_and_is_not_shared)
{
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1, before.rlim_max});
    vkmtl_iosurface *surface = SURFACE(.width = 8, .height = 1);
    setrlimit(RLIMIT_FSIZE, &before);
    char *byte = vkmtl_iosurface_base_address(surface);
    *byte = 'x';
    begin_capture();
    const vkmtl_port port = vkmtl_iosurface_create_mach_port(surface);
    expect_part(end_capture(), "failed: the object cannot go to another process");
    assert_true(port == VKMTL_PORT_NULL && *byte == 'x');
    vkmtl_release(surface);
}

TEST(a_port_is_never_zero_even_when_standard_input_is_closed)
{
    vkmtl_iosurface *surface = SURFACE(.width = 8, .height = 1);
    vkmtl_iosurface_id(surface);
    const int input = dup(STDIN_FILENO);
    close(STDIN_FILENO);
    const vkmtl_port port = vkmtl_iosurface_create_mach_port(surface);
    dup2(input, STDIN_FILENO);
    close(input);
    assert_ptr_equal(vkmtl_iosurface_lookup_from_mach_port(port), surface);
    vkmtl_port_deallocate(port);
    RELEASE(surface, surface);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(a_descriptor_that_is_no_shared_object_is_refused_and_left_open),
        CHECKED_TEST(a_short_file_or_a_wrong_header_is_refused),
        CHECKED_TEST(ten_thousand_of_each_object_work_under_a_limit_of_1024_descriptors),
        CHECKED_TEST(without_descriptors_objects_are_still_made_and_sharing_fails_with_a_message),
        CHECKED_TEST(sharing_a_surface_in_a_crowd_loses_no_write_of_another_thread),
        CHECKED_TEST(the_child_of_a_fork_shares_the_bytes_of_a_surface_in_a_crowd),
        CHECKED_TEST(a_surface_that_could_get_no_file_keeps_its_bytes_and_is_not_shared),
        CHECKED_TEST(a_port_is_never_zero_even_when_standard_input_is_closed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
