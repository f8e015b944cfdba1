/* Surfaces, events and textures across processes. */
#include <string.h>
#include <unistd.h>
#include <vkmetal/hostmetal.h>

#include "hostmetal/peer.h"

enum {
    EXCHANGES = 2000,
    NOBODY = 65534
};

static vkmtl_iosurface *surface_saying(const char *text)
{
    vkmtl_iosurface *surface = SURFACE(.width = 40, .height = 2, .bytes_per_element = 2);
    memcpy(vkmtl_iosurface_base_address(surface), text, strlen(text));
    return surface;
}

static bool says(vkmtl_iosurface *surface, const char *text)
{
    return surface && strcmp(vkmtl_iosurface_base_address(surface), text) == 0;
}

static vkmtl_iosurface *receive_surface(int socket)
{
    const vkmtl_port port = receive_port(socket);
    vkmtl_iosurface *surface = vkmtl_iosurface_lookup_from_mach_port(port);
    vkmtl_port_deallocate(port);
    return surface;
}

static void use_and_rewrite(int socket)
{
    vkmtl_iosurface *surface = receive_surface(socket);
    PEER_CHECK(says(surface, "ping") && vkmtl_iosurface_bytes_per_row(surface) == 128);
    PEER_CHECK(vkmtl_iosurface_is_in_use(surface) && vkmtl_iosurface_use_count(surface) == 0);
    vkmtl_iosurface_increment_use_count(surface);
    vkmtl_iosurface_lock(surface, 0, NULL);
    memcpy(vkmtl_iosurface_base_address(surface), "pong", 5);
    vkmtl_iosurface_unlock(surface, 0, NULL);
    vkmtl_iosurface_lock(surface, 0, NULL);
    send_number(socket, vkmtl_iosurface_id(surface));
    receive_number(socket);
}

TEST(bytes_seed_and_use_cross_a_port_and_a_killed_peer_leaves_nothing)
{
    const struct peer peer = peer_start(use_and_rewrite);
    vkmtl_iosurface *surface = surface_saying("ping");
    vkmtl_iosurface_increment_use_count(surface);
    send_port(peer.socket, vkmtl_iosurface_create_mach_port(surface));
    const uint32_t surface_id = receive_number(peer.socket);
    vkmtl_iosurface_decrement_use_count(surface);
    assert_int_equal(vkmtl_iosurface_id(surface), surface_id);
    assert_true(says(surface, "pong"));
    assert_int_equal(vkmtl_iosurface_seed(surface), 1);
    assert_true(vkmtl_iosurface_is_in_use(surface));

    peer_kill(peer);
    assert_false(vkmtl_iosurface_is_in_use(surface));
    assert_true(vkmtl_iosurface_lock(surface, 0, NULL));
    assert_true(says(surface, "pong"));
    vkmtl_release(surface);
    assert_null(vkmtl_iosurface_lookup(surface_id));
}

static void offer_two_surfaces(int socket)
{
    vkmtl_iosurface *first = surface_saying("first"), *second = surface_saying("second");
    send_number(socket, vkmtl_iosurface_id(first));
    send_number(socket, vkmtl_iosurface_id(second));
    receive_number(socket);
}

static void look_up_first(int socket)
{
    vkmtl_iosurface *surface = vkmtl_iosurface_lookup(receive_number(socket));
    PEER_CHECK(says(surface, "first"));
    vkmtl_release(surface);
}

TEST(an_id_works_while_any_process_holds_the_surface_and_no_longer)
{
    const struct peer late = peer_start(look_up_first), maker = peer_start(offer_two_surfaces);
    const uint32_t first = receive_number(maker.socket), second = receive_number(maker.socket);
    vkmtl_iosurface *surface = vkmtl_iosurface_lookup(first);
    peer_kill(maker);
    assert_true(says(surface, "first"));
    assert_null(vkmtl_iosurface_lookup(second));
    send_number(late.socket, first);
    peer_finish(late);
    vkmtl_release(surface);
}

static void look_up_as_nobody(int socket)
{
    const uint32_t surface_id = receive_number(socket);
    if (setgid(NOBODY) != 0 || setuid(NOBODY) != 0)
        send_number(socket, 0);
    else
        send_number(socket, vkmtl_iosurface_lookup(surface_id) ? 1 : 2);
    _exit(0); /* A leak checker cannot run after a change of user. */
}

TEST(another_user_cannot_look_a_surface_up)
{
    const struct peer peer = peer_start(look_up_as_nobody);
    vkmtl_iosurface *surface = surface_saying("mine");
    send_number(peer.socket, vkmtl_iosurface_id(surface));
    const uint32_t answer = receive_number(peer.socket);
    peer_finish(peer);
    vkmtl_release(surface);
    if (answer == 0)
        skip(); /* Only root can become another user. */
    assert_int_equal(answer, 2);
}

static vkmtl_iosurface *inherited;

static void use_inherited(int socket)
{
    PEER_CHECK(vkmtl_iosurface_use_count(inherited) == 0);
    vkmtl_iosurface_increment_use_count(inherited);
    send_number(socket, 1);
    receive_number(socket);
}

TEST(the_child_of_a_fork_has_a_use_count_of_its_own)
{
    inherited = surface_saying("");
    vkmtl_iosurface_id(inherited);
    vkmtl_iosurface_increment_use_count(inherited);
    const struct peer peer = peer_start(use_inherited);
    receive_number(peer.socket);
    vkmtl_iosurface_decrement_use_count(inherited);
    assert_true(vkmtl_iosurface_is_in_use(inherited));
    peer_finish(peer);
    assert_false(vkmtl_iosurface_is_in_use(inherited));
    vkmtl_release(inherited);
}

static void send_event(int socket, vkmtl_shared_event *event)
{
    vkmtl_shared_event_handle *handle = vkmtl_shared_event_new_shared_event_handle(event);
    send_port(socket, hostmetal_shared_event_handle_create_port(handle));
    vkmtl_release(handle);
}

static vkmtl_shared_event *receive_event(int socket)
{
    const vkmtl_port port = receive_port(socket);
    /* A port can be opened more than once. */
    vkmtl_release(hostmetal_shared_event_handle_create_from_port(port));
    vkmtl_shared_event_handle *handle = hostmetal_shared_event_handle_create_from_port(port);
    vkmtl_shared_event *event = vkmtl_device_new_shared_event_with_handle(device, handle);
    vkmtl_port_deallocate(port);
    vkmtl_release(handle);
    return event;
}

static void answer_through_a_queue(int socket)
{
    vkmtl_shared_event *event = receive_event(socket);
    vkmtl_command_queue *queue = vkmtl_device_new_command_queue(device);
    PEER_CHECK(vkmtl_shared_event_signaled_value(event) == 1);
    for (uint64_t value = 1; value < EXCHANGES; value += 2) {
        vkmtl_command_buffer *commands = vkmtl_command_queue_new_command_buffer(queue);
        vkmtl_command_buffer_encode_wait_for_event(commands, event, value);
        vkmtl_command_buffer_encode_signal_event(commands, event, value + 1);
        vkmtl_command_buffer_commit(commands);
        vkmtl_release(commands);
    }
    PEER_CHECK(vkmtl_shared_event_wait_until_signaled_value(event, UINT64_MAX, VKMTL_WAIT_FOREVER));
}

static void copy_value(vkmtl_shared_event *event, uint64_t value, void *other)
{
    (void)event;
    vkmtl_shared_event_set_signaled_value(other, value);
}

TEST(an_event_paces_two_processes_and_survives_the_death_of_one)
{
    const struct peer peer = peer_start(answer_through_a_queue);
    vkmtl_shared_event *event = vkmtl_device_new_shared_event(device),
                       *heard = vkmtl_device_new_shared_event(device);
    vkmtl_shared_event_listener *listener = vkmtl_shared_event_listener_new();
    vkmtl_shared_event_set_signaled_value(event, 1);
    vkmtl_shared_event_notify_listener(event, listener, 2, copy_value, heard, NULL);
    send_event(peer.socket, event);
    assert_true(vkmtl_shared_event_wait_until_signaled_value(heard, 2, VKMTL_WAIT_FOREVER));
    for (uint64_t value = 3; value < EXCHANGES; value += 2) {
        vkmtl_shared_event_set_signaled_value(event, value);
        assert_true(
            vkmtl_shared_event_wait_until_signaled_value(event, value + 1, VKMTL_WAIT_FOREVER));
        assert_int_equal(vkmtl_shared_event_signaled_value(event), value + 1);
    }
    peer_kill(peer);
    assert_false(vkmtl_shared_event_wait_until_signaled_value(event, EXCHANGES + 1, 10));
    vkmtl_shared_event_set_signaled_value(event, 7);
    assert_int_equal(vkmtl_shared_event_signaled_value(event), 7);
    RELEASE(event, heard, listener);
}

static void await_five(int socket)
{
    vkmtl_shared_event *event = receive_event(socket);
    send_number(socket, 1);
    PEER_CHECK(vkmtl_shared_event_wait_until_signaled_value(event, 5, VKMTL_WAIT_FOREVER));
    vkmtl_release(event);
}

TEST(one_signal_wakes_every_process_that_waits)
{
    struct peer peers[3];
    for (size_t i = 0; i < COUNT_OF(peers); i++)
        peers[i] = peer_start(await_five);
    vkmtl_shared_event *event = vkmtl_device_new_shared_event(device);
    for (size_t i = 0; i < COUNT_OF(peers); i++) {
        send_event(peers[i].socket, event);
        assert_int_equal(receive_number(peers[i].socket), 1);
    }
    usleep(20000);
    vkmtl_shared_event_set_signaled_value(event, 5);
    for (size_t i = 0; i < COUNT_OF(peers); i++)
        peer_finish(peers[i]);
    vkmtl_release(event);
}

static void share_a_new_event(int socket)
{
    vkmtl_shared_event *event = vkmtl_device_new_shared_event(device);
    send_event(socket, event);
    PEER_CHECK(vkmtl_shared_event_wait_until_signaled_value(event, 1, VKMTL_WAIT_FOREVER));
    _exit(0); /* The parent's thread is not here to be joined. */
}

TEST(the_child_of_a_process_that_shares_events_can_share_its_own)
{
    if (SANITIZED)
        skip(); /* Sanitizers do not support threads in the child of a process that has some. */
    const struct peer first = peer_start(await_five);
    vkmtl_shared_event *inherited_event = vkmtl_device_new_shared_event(device);
    send_event(first.socket, inherited_event);
    receive_number(first.socket);
    const struct peer second = peer_start(share_a_new_event);
    vkmtl_shared_event *event = receive_event(second.socket);
    vkmtl_shared_event_set_signaled_value(event, 1);
    vkmtl_shared_event_set_signaled_value(inherited_event, 5);
    peer_finish(second);
    peer_finish(first);
    RELEASE(event, inherited_event);
}

static void copy_last_texel(vkmtl_texture *texture, char text[4], bool uploads)
{
    vkmtl_buffer *buffer = vkmtl_device_new_buffer_with_bytes(device, text, 4, 0);
    const vkmtl_texture_location texel = {.texture = texture, .slice = 5, .level = 3};
    const struct blit blit = begin_blit();
    if (uploads)
        vkmtl_blit_encoder_copy_buffer_to_texture(blit.encoder,
                                                  (vkmtl_buffer_location){.buffer = buffer}, texel,
                                                  (vkmtl_size){1, 1, 1}, 0);
    else
        vkmtl_blit_encoder_copy_texture_to_buffer(blit.encoder, texel,
                                                  (vkmtl_buffer_location){.buffer = buffer},
                                                  (vkmtl_size){1, 1, 1}, 0);
    run_blit(blit);
    memcpy(text, vkmtl_buffer_contents(buffer), 4);
    vkmtl_release(buffer);
}

static void draw_in_texture(int socket)
{
    const vkmtl_port port = receive_port(socket);
    vkmtl_shared_texture_handle *handle = hostmetal_shared_texture_handle_create_from_port(port);
    vkmtl_texture *texture = vkmtl_device_new_shared_texture_with_handle(device, handle);
    PEER_CHECK(vkmtl_texture_is_shareable(texture) &&
               vkmtl_texture_texture_type(texture) == VKMTL_TEXTURE_TYPE_CUBE);
    copy_last_texel(texture, (char[]){"far"}, true);
    RELEASE(handle, texture);
}

TEST(a_shared_texture_is_written_by_one_process_and_read_by_another)
{
    const struct peer peer = peer_start(draw_in_texture);
    vkmtl_texture *texture = vkmtl_device_new_shared_texture(
        device, SHAPED(CUBE, RGBA8, .width = 8, .height = 8, .mipmap_level_count = 4,
                       .storage_mode = VKMTL_STORAGE_MODE_PRIVATE));
    vkmtl_shared_texture_handle *handle = vkmtl_texture_new_shared_texture_handle(texture);
    send_port(peer.socket, hostmetal_shared_texture_handle_create_port(handle));
    peer_finish(peer);
    char text[4] = "";
    copy_last_texel(texture, text, false);
    assert_string_equal(text, "far");

    vkmtl_texture *plain = vkmtl_device_new_texture(device, FLAT(RGBA8, .width = 1));
    REFUSED_ZERO(vkmtl_texture_new_shared_texture_handle(plain), "newSharedTextureHandle",
                 "did not come from");
    REFUSED_ZERO(vkmtl_device_new_shared_texture(device, FLAT(RGBA8, .width = 1)),
                 "newSharedTextureWithDescriptor:", "must be private");
    REFUSED_ZERO(hostmetal_shared_event_handle_create_port((void *)handle),
                 "event_handle_create_port", "but is MTLSharedTextureHandle");
    REFUSED_ZERO(hostmetal_shared_texture_handle_create_port(NULL), "texture_handle_create_port",
                 "is nil");
    RELEASE(texture, handle, plain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(bytes_seed_and_use_cross_a_port_and_a_killed_peer_leaves_nothing),
        CHECKED_TEST(an_id_works_while_any_process_holds_the_surface_and_no_longer),
        CHECKED_TEST(another_user_cannot_look_a_surface_up),
        CHECKED_TEST(the_child_of_a_fork_has_a_use_count_of_its_own),
        CHECKED_TEST(an_event_paces_two_processes_and_survives_the_death_of_one),
        CHECKED_TEST(one_signal_wakes_every_process_that_waits),
        CHECKED_TEST(the_child_of_a_process_that_shares_events_can_share_its_own),
        CHECKED_TEST(a_shared_texture_is_written_by_one_process_and_read_by_another),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
