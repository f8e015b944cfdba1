/* What the bridge promises beyond Metal. The tests of hostmetal exercise its other calls. */
#include "hostmetal/support.h"

TEST(each_kind_test_accepts_its_own_kind_and_no_other)
{
    const struct {
        bool (*accepts)(vkmtl_object *object);
        vkmtl_object *object;
    } kinds[] = {
        {vkmtl_is_device, vkmtl_create_system_default_device()},
        {vkmtl_is_command_queue, vkmtl_device_new_command_queue(device)},
        {vkmtl_is_buffer, vkmtl_device_new_buffer(device, 1, 0)},
        {vkmtl_is_texture, vkmtl_device_new_texture(device, FLAT(RGBA8, .width = 1))},
        {vkmtl_is_heap, vkmtl_device_new_heap(device, &(vkmtl_heap_descriptor){.size = 1})},
        {vkmtl_is_shared_event, vkmtl_device_new_shared_event(device)},
        {vkmtl_is_iosurface, SURFACE(.width = 1, .height = 1)},
        {NULL, vkmtl_shared_event_listener_new()},
        {NULL, NULL},
    };
    for (size_t i = 0; kinds[i].accepts; i++) {
        for (size_t j = 0; j < COUNT_OF(kinds); j++)
            assert_int_equal(kinds[i].accepts(kinds[j].object), i == j);
    }
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        vkmtl_release(kinds[i].object);
}

TEST(a_null_receiver_or_descriptor_gives_zero_quietly)
{
    assert_null(vkmtl_retain(NULL));
    assert_int_equal(vkmtl_retain_count(NULL), 0);
    assert_int_equal(vkmtl_texture_width(NULL), 0);
    assert_int_equal(vkmtl_texture_swizzle(NULL).alpha, 0);
    assert_int_equal(vkmtl_device_heap_buffer_size_and_align(NULL, 7, 0).align, 0);
    assert_int_equal(vkmtl_device_heap_texture_size_and_align(device, NULL).align, 0);
    assert_int_equal(vkmtl_iosurface_width_of_plane(NULL, 0), 0);
    assert_false(vkmtl_iosurface_lock(NULL, 0, NULL));
    assert_false(vkmtl_device_supports_pixel_format(NULL, RGBA8));
    assert_false(vkmtl_command_buffer_add_completed_handler(NULL, NULL, NULL));
    assert_null(vkmtl_buffer_contents(NULL));
    assert_null(vkmtl_command_queue_new_command_buffer(NULL));
    assert_null(vkmtl_device_new_texture(device, NULL));
    assert_null(vkmtl_device_new_heap(device, NULL));
    assert_null(vkmtl_iosurface_create(NULL));
    assert_null(SURFACE(.width = 1, .height = 1, .plane_count = VKMTL_IOSURFACE_MAX_PLANES + 1));
}

TEST(names_and_labels_are_copied_as_snprintf_would)
{
    vkmtl_buffer *buffer = vkmtl_device_new_buffer(device, 1, 0);
    char text[5] = "old";
    assert_int_equal(vkmtl_get_label(buffer, text, sizeof(text)), 0);
    assert_string_equal(text, "");
    vkmtl_set_label(buffer, "%s frame");
    vkmtl_set_label(buffer, "\xFF is not UTF-8");
    assert_int_equal(vkmtl_get_label(buffer, NULL, 0), 8);
    assert_int_equal(vkmtl_get_label(buffer, text, sizeof(text)), 8);
    assert_string_equal(text, "%s f");
    vkmtl_set_label(buffer, NULL);
    assert_int_equal(vkmtl_get_label(buffer, text, sizeof(text)), 0);
    vkmtl_set_label(device, "has none");
    assert_int_equal(vkmtl_get_label(device, text, sizeof(text)), 0);
    assert_int_equal(vkmtl_device_get_name(device, text, sizeof(text)), 9);
    assert_string_equal(text, "host");
    vkmtl_release(buffer);
}

TEST(the_device_describes_itself)
{
    assert_int_equal(vkmtl_device_registry_id(device), 0x100484D54);
    assert_true(vkmtl_device_has_unified_memory(device));
    assert_int_equal(vkmtl_device_max_buffer_length(device), (size_t)1 << 34);
    assert_true(vkmtl_device_supports_texture_sample_count(device, 4));
    assert_false(vkmtl_device_supports_texture_sample_count(device, 3));
}

TEST(nothing_is_left_in_the_callers_pool)
{
    const struct blit blit = begin_blit();
    assert_int_equal(vkmtl_retain_count(blit.encoder), 1);
    vkmtl_blit_encoder_end_encoding(blit.encoder);
    assert_int_equal(vkmtl_retain_count(blit.commands), 1);
    RELEASE(blit.encoder, blit.commands);
    assert_int_equal(vkmtl_retain_count(blit.queue), 1);
    vkmtl_release(blit.queue);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(each_kind_test_accepts_its_own_kind_and_no_other),
        CHECKED_TEST(a_null_receiver_or_descriptor_gives_zero_quietly),
        CHECKED_TEST(names_and_labels_are_copied_as_snprintf_would),
        CHECKED_TEST(the_device_describes_itself),
        CHECKED_TEST(nothing_is_left_in_the_callers_pool),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
