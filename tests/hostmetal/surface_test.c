/* IOSurface within one process. */
#include <IOSurface/IOSurface.h>

#include "hostmetal/support.h"

static size_t plane_offset(vkmtl_iosurface *surface, size_t plane)
{
    return (size_t)((char *)vkmtl_iosurface_base_address_of_plane(surface, plane) -
                    (char *)vkmtl_iosurface_base_address(surface));
}

TEST(defaults_align_rows_and_planes_and_leave_room_for_a_driver)
{
    vkmtl_iosurface *surface =
        SURFACE(.width = 100, .height = 30, .pixel_format = VKMTL_FOURCC('4', '2', '0', 'v'),
                .is_global = true, .plane_count = 2,
                .planes = {{.width = 100, .height = 30},
                           {.width = 50, .height = 15, .bytes_per_element = 2}});
    assert_int_equal(vkmtl_iosurface_plane_count(surface), 2);
    assert_int_equal(vkmtl_iosurface_pixel_format(surface), 0x34323076);
    assert_int_equal(vkmtl_iosurface_bytes_per_row_of_plane(surface, 1), 128);
    assert_int_equal(vkmtl_iosurface_bytes_per_element_of_plane(surface, 1), 2);
    assert_int_equal(vkmtl_iosurface_width_of_plane(surface, 1), 50);
    assert_int_equal(vkmtl_iosurface_height_of_plane(surface, 1), 15);
    /* 32 rows of 128 bytes fill a page exactly, so the spare bytes take another. */
    assert_int_equal(plane_offset(surface, 1), 8192);
    assert_int_equal(vkmtl_iosurface_alloc_size(surface), 12288);
    REFUSED_ZERO(vkmtl_iosurface_width_of_plane(surface, 2), "IOSurfaceGetWidthOfPlane",
                 "no plane 2");
    assert_int_equal(IOSurfaceAlignProperty(kIOSurfaceBytesPerRow, 65), 128);
    assert_int_equal(IOSurfaceAlignProperty(kIOSurfaceWidth, 65), 65);
    vkmtl_release(surface);
}

TEST(explicit_pitches_offsets_and_sizes_are_kept)
{
    vkmtl_iosurface *surface =
        SURFACE(.width = 6, .height = 4, .alloc_size = 77, .plane_count = 2,
                .planes = {{.width = 6, .height = 4, .bytes_per_row = 7, .size = 30},
                           {.width = 6,
                            .height = 4,
                            .element_width = 2,
                            .element_height = 4,
                            .bytes_per_row = 3,
                            .offset = 74}});
    assert_int_equal(vkmtl_iosurface_bytes_per_row(surface), 7);
    assert_int_equal(plane_offset(surface, 1), 74);
    assert_int_equal(vkmtl_iosurface_element_width_of_plane(surface, 1), 2);
    assert_int_equal(vkmtl_iosurface_element_height_of_plane(surface, 1), 4);
    assert_int_equal(vkmtl_iosurface_alloc_size(surface), 77);
    vkmtl_release(surface);
}

TEST(a_flat_surface_answers_for_plane_zero_and_infers_what_is_left_out)
{
    vkmtl_iosurface *packed = SURFACE(.width = 33, .height = 2,
                                      .pixel_format = VKMTL_FOURCC('2', 'v', 'u', 'y')),
                    *bytes = SURFACE(.alloc_size = 100);
    assert_int_equal(vkmtl_iosurface_plane_count(packed), 0);
    assert_int_equal(vkmtl_iosurface_bytes_per_element(packed), 4);
    assert_int_equal(vkmtl_iosurface_element_width(packed), 2);
    assert_int_equal(vkmtl_iosurface_element_height(packed), 1);
    assert_int_equal(vkmtl_iosurface_bytes_per_row_of_plane(packed, 0), 128);
    assert_int_equal(plane_offset(packed, 0), 0);
    assert_int_equal(vkmtl_iosurface_pixel_format(bytes), 0);
    assert_int_equal(vkmtl_iosurface_width(bytes) * vkmtl_iosurface_height(bytes), 100);
    RELEASE(packed, bytes);
}

TEST(geometry_that_does_not_add_up_is_refused)
{
    static const struct {
        vkmtl_iosurface_descriptor descriptor;
        const char *rule;
    } cases[] = {
        {{.width = 1}, "width and height must be 1 to 1048576"},
        {{.width = (1 << 20) + 1, .height = 1}, "width and height"},
        {{.width = SIZE_MAX, .height = 1}, "IOSurfaceWidth is not a whole number"},
        {{.width = 1, .height = 1, .bytes_per_element = 257}, "at most 256 bytes"},
        {{.width = 9, .height = 1, .bytes_per_row = 8}, "a row takes 9"},
        {{.width = 1, .height = 8, .bytes_per_row = (size_t)1 << 62}, "passes the limit"},
        {{.width = 1 << 20, .height = 1 << 20}, "passes the limit"},
        {{.width = 1, .height = 2, .alloc_size = 127}, "the pixels take 128"},
        {{.width = 1, .height = 1, .alloc_size = (size_t)1 << 35}, "pass the limit"},
        {{.width = 1,
          .height = 1,
          .plane_count = 1,
          .planes = {{.width = 1, .height = 1, .size = 63}}},
         "its rows take 64"},
        {{.width = 1,
          .height = 1,
          .plane_count = 1,
          .planes = {{.width = 1, .height = 1, .offset = (size_t)1 << 62}}},
         "passes the limit"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        REFUSED_ZERO(vkmtl_iosurface_create(&cases[i].descriptor), "IOSurfaceCreate",
                     cases[i].rule);
}

/* Of a 1x1 surface, with one more property. */
static IOSurfaceRef create_with(CFStringRef key, CFTypeRef value)
{
    CFMutableDictionaryRef properties = CFDictionaryCreateMutable(
        NULL, 0, &kCFTypeDictionaryKeyCallBacks, &kCFTypeDictionaryValueCallBacks);
    CFDictionarySetValue(properties, CFSTR("IOSurfaceWidth"), kCFBooleanTrue);
    CFDictionarySetValue(properties, kIOSurfaceHeight, kCFBooleanTrue);
    CFDictionarySetValue(properties, key, value);
    IOSurfaceRef surface = IOSurfaceCreate(properties);
    CFRelease(properties);
    return surface;
}

TEST(properties_of_the_wrong_type_are_refused_by_name)
{
    const void *strings[] = {CFSTR("plane")};
    REFUSED_ZERO(IOSurfaceCreate(NULL), "IOSurfaceCreate", "is nil");
    REFUSED_ZERO(create_with(kIOSurfaceWidth, CFSTR("1")), "IOSurfaceCreate",
                 "IOSurfaceWidth must be of type NSNumber");
    REFUSED_ZERO(create_with(kIOSurfaceHeight,
                             CFAutorelease(CFNumberCreate(NULL, kCFNumberIntType, &(int){-1}))),
                 "IOSurfaceCreate", "IOSurfaceHeight is negative");
    REFUSED_ZERO(create_with(kIOSurfaceHeight, CFAutorelease(CFNumberCreate(
                                                   NULL, kCFNumberDoubleType, &(double){1.5}))),
                 "IOSurfaceCreate", "not a whole number");
    REFUSED_ZERO(create_with(kIOSurfaceIsGlobal, CFSTR("yes")), "IOSurfaceCreate",
                 "IOSurfaceIsGlobal");
    REFUSED_ZERO(create_with(kIOSurfacePlaneInfo, kCFBooleanTrue), "IOSurfaceCreate",
                 "must be of type NSArray");
    REFUSED_ZERO(create_with(kIOSurfacePlaneInfo, CFAutorelease(CFArrayCreate(
                                                      NULL, strings, 1, &kCFTypeArrayCallBacks))),
                 "IOSurfaceCreate", "each item");
    IOSurfaceRef surface =
        create_with(kIOSurfacePixelFormat,
                    CFAutorelease(CFNumberCreate(NULL, kCFNumberSInt32Type, &(int32_t){-2})));
    assert_int_equal(IOSurfaceGetPixelFormat(surface), 0xFFFFFFFE);
    vkmtl_release(surface);
}

TEST(unlocking_changes_the_seed_only_after_a_write)
{
    vkmtl_iosurface *surface = SURFACE(.width = 1, .height = 1);
    uint32_t before, after;
    assert_true(vkmtl_iosurface_lock(surface, VKMTL_IOSURFACE_LOCK_READ_ONLY, &before));
    REFUSED_ZERO(vkmtl_iosurface_unlock(surface, 0, NULL), "IOSurfaceUnlock",
                 "not locked for writing");
    REFUSED_ZERO(vkmtl_iosurface_lock(surface, 4, NULL), "IOSurfaceLock", "unknown");
    assert_true(vkmtl_iosurface_unlock(surface, VKMTL_IOSURFACE_LOCK_READ_ONLY, &after));
    assert_int_equal(after, before);
    assert_true(vkmtl_iosurface_lock(surface, 0, NULL));
    assert_true(vkmtl_iosurface_unlock(surface, 0, &after));
    assert_int_equal(after, before + 1);
    assert_int_equal(vkmtl_iosurface_seed(surface), after);
    vkmtl_release(surface);
}

TEST(a_use_count_or_an_open_port_keeps_a_surface_in_use)
{
    vkmtl_iosurface *surface = SURFACE(.width = 1, .height = 1);
    REFUSED(vkmtl_iosurface_decrement_use_count(surface), "IOSurfaceDecrementUseCount",
            "already 0");
    vkmtl_iosurface_increment_use_count(surface);
    vkmtl_iosurface_increment_use_count(surface);
    vkmtl_iosurface_decrement_use_count(surface);
    assert_int_equal(vkmtl_iosurface_use_count(surface), 1);
    const vkmtl_port port = vkmtl_iosurface_create_mach_port(surface);
    vkmtl_iosurface_decrement_use_count(surface);
    assert_true(vkmtl_iosurface_is_in_use(surface));
    vkmtl_port_deallocate(port);
    assert_false(vkmtl_iosurface_is_in_use(surface));
    vkmtl_release(surface);
}

TEST(a_look_up_gives_the_same_object_while_it_lives_and_a_port_outlives_it)
{
    vkmtl_iosurface *surface = SURFACE(.width = 1, .height = 1);
    const uint32_t surface_id = vkmtl_iosurface_id(surface);
    const vkmtl_port port = vkmtl_iosurface_create_mach_port(surface);
    *(char *)vkmtl_iosurface_base_address(surface) = 'x';
    assert_ptr_equal(vkmtl_iosurface_lookup(surface_id), surface);
    assert_ptr_equal(vkmtl_iosurface_lookup_from_mach_port(port), surface);
    RELEASE(surface, surface, surface);
    surface = vkmtl_iosurface_lookup_from_mach_port(port);
    assert_int_equal(*(char *)vkmtl_iosurface_base_address(surface), 'x');
    assert_int_equal(vkmtl_iosurface_id(surface), surface_id);
    vkmtl_port_deallocate(port);
    vkmtl_release(surface);
    assert_null(vkmtl_iosurface_lookup(surface_id));
    assert_null(vkmtl_iosurface_lookup(0));
}

TEST(a_blit_reaches_the_pixels_of_a_compressed_surface_and_its_write_moves_the_seed)
{
    static const char *const codes[] = {"&BGA", "-BGA", "&8v0", "&xv0", "-8f0"};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        const char *code = codes[i];
        vkmtl_iosurface *surface =
            SURFACE(.width = 2, .height = 1, .bytes_per_element = 4,
                    .pixel_format =
                        (uint32_t)(code[0] << 24 | code[1] << 16 | code[2] << 8 | code[3]));
        vkmtl_texture *texture =
            vkmtl_device_new_texture_with_iosurface(device, FLAT(RGBA8, .width = 2), surface, 0);
        vkmtl_buffer *buffer =
            vkmtl_device_new_buffer_with_bytes(device, "picture\0.......", 16, 0);
        const vkmtl_texture_location texels = {.texture = texture};
        const struct blit blit = begin_blit();
        vkmtl_blit_encoder_copy_buffer_to_texture(blit.encoder,
                                                  (vkmtl_buffer_location){buffer, 0, 8, 0}, texels,
                                                  (vkmtl_size){2, 1, 1}, 0);
        vkmtl_blit_encoder_copy_texture_to_buffer(blit.encoder, texels,
                                                  (vkmtl_buffer_location){buffer, 8, 8, 0},
                                                  (vkmtl_size){2, 1, 1}, 0);
        run_blit(blit);
        assert_string_equal((char *)vkmtl_buffer_contents(buffer) + 8, "picture");
        assert_int_equal(vkmtl_iosurface_seed(surface), 1);
        RELEASE(surface, texture, buffer);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(defaults_align_rows_and_planes_and_leave_room_for_a_driver),
        CHECKED_TEST(explicit_pitches_offsets_and_sizes_are_kept),
        CHECKED_TEST(a_flat_surface_answers_for_plane_zero_and_infers_what_is_left_out),
        CHECKED_TEST(geometry_that_does_not_add_up_is_refused),
        CHECKED_TEST(properties_of_the_wrong_type_are_refused_by_name),
        CHECKED_TEST(unlocking_changes_the_seed_only_after_a_write),
        CHECKED_TEST(a_use_count_or_an_open_port_keeps_a_surface_in_use),
        CHECKED_TEST(a_look_up_gives_the_same_object_while_it_lives_and_a_port_outlives_it),
        CHECKED_TEST(
            a_blit_reaches_the_pixels_of_a_compressed_surface_and_its_write_moves_the_seed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
