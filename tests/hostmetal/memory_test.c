/* Buffers and heaps. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "hostmetal/support.h"

#define HEAP(kind, ...)                                                                            \
    vkmtl_device_new_heap(device,                                                                  \
                          &(vkmtl_heap_descriptor){.type = VKMTL_HEAP_TYPE_##kind, __VA_ARGS__})

static size_t resident_pages(void *bytes, size_t size)
{
    static unsigned char pages[1 << 16];
    size_t count = 0;
    assert_int_equal(mincore(bytes, size, pages), 0);
    for (size_t i = 0; i < size / (size_t)getpagesize(); i++)
        count += pages[i] & 1;
    return count;
}

TEST(bytes_are_page_aligned_zeroed_and_resident_only_once_touched)
{
    const size_t size = 64 << 20;
    vkmtl_heap *heap = HEAP(PLACEMENT, .size = size);
    vkmtl_buffer *own = vkmtl_device_new_buffer(device, size, 0);
    vkmtl_buffer *placed = vkmtl_heap_new_buffer_at_offset(heap, size, 0, 0);
    vkmtl_iosurface *surface = SURFACE(.width = 4096, .height = 4096, .bytes_per_element = 4);
    uint8_t *const all[] = {vkmtl_buffer_contents(own), vkmtl_buffer_contents(placed),
                            vkmtl_iosurface_base_address(surface)};
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        assert_int_equal((uintptr_t)all[i] % (size_t)getpagesize(), 0);
        /* A huge page may take in the start of the mapping. */
        assert_in_range(resident_pages(all[i], size), 0, 1024);
        assert_int_equal(all[i][0] | all[i][size - 1], 0);
    }
    assert_int_equal(vkmtl_device_current_allocated_size(device), 2 * size);
    RELEASE(heap, own, placed, surface);
}

TEST(a_buffer_copies_its_bytes_and_reports_its_modes)
{
    vkmtl_buffer *buffer = vkmtl_device_new_buffer_with_bytes(
        device, "hello", 6,
        VKMTL_RESOURCE_STORAGE_MODE_MANAGED | VKMTL_RESOURCE_CPU_CACHE_MODE_WRITE_COMBINED);
    assert_string_equal(vkmtl_buffer_contents(buffer), "hello");
    assert_int_equal(vkmtl_buffer_length(buffer), 6);
    assert_int_equal(vkmtl_resource_allocated_size(buffer), getpagesize());
    assert_int_equal(vkmtl_resource_resource_options(buffer), 0x211);
    assert_ptr_equal(vkmtl_resource_device(buffer), device);
    assert_null(vkmtl_resource_heap(buffer));
    vkmtl_buffer_did_modify_range(buffer, (vkmtl_range){0, 6});
    REFUSED(vkmtl_buffer_did_modify_range(buffer, (vkmtl_range){1, 6}),
            "didModifyRange:", "do not fit");
    vkmtl_buffer *hidden = vkmtl_device_new_buffer(device, 8, VKMTL_RESOURCE_STORAGE_MODE_PRIVATE);
    assert_null(vkmtl_buffer_contents(hidden));
    REFUSED(vkmtl_buffer_did_modify_range(hidden, (vkmtl_range){0, 1}),
            "-[MTLBuffer didModifyRange:]", "must be managed, but is private");
    RELEASE(buffer, hidden);
}

TEST(impossible_buffers_are_refused)
{
    static const struct {
        size_t length;
        vkmtl_resource_options options;
        const char *rule;
    } cases[] = {
        {0, 0, "length must be 1 to"},
        {SIZE_MAX, 0, "length must be 1 to"},
        {((size_t)1 << 34) + 1, 0, "length must be 1 to 17179869184"},
        {1, VKMTL_RESOURCE_STORAGE_MODE_MEMORYLESS, "only a texture"},
        {1, 0x2, "not a CPU cache mode"},
        {1, 0x40, "not a storage mode"},
        {1, 0x10000, "not a hazard tracking mode"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        REFUSED_ZERO(vkmtl_device_new_buffer(device, cases[i].length, cases[i].options),
                     "-[MTLDevice newBufferWithLength:options:]", cases[i].rule);
    REFUSED_ZERO(vkmtl_device_new_buffer_with_bytes(device, NULL, 1, 0),
                 "newBufferWithBytes:", "NULL");
    REFUSED_ZERO(
        vkmtl_device_new_buffer_with_bytes(device, "", 1, VKMTL_RESOURCE_STORAGE_MODE_PRIVATE),
        "newBufferWithBytes:", "private");
    REFUSED_ZERO(vkmtl_device_heap_buffer_size_and_align(device, SIZE_MAX, 0).size,
                 "heapBufferSizeAndAlign", "length");
}

static void note_length(void *bytes, size_t length, void *context)
{
    *(size_t *)context += length;
    free(bytes);
}

TEST(a_no_copy_buffer_gives_its_pages_back_after_its_last_user)
{
    const size_t page = (size_t)getpagesize();
    uint8_t *pages = aligned_alloc(page, page);
    size_t freed = 0;
    REFUSED(vkmtl_device_new_buffer_with_bytes_no_copy(device, pages + 16, page, 0, note_length,
                                                       &freed),
            "NoCopy", "page size");
    REFUSED(vkmtl_device_new_buffer_with_bytes_no_copy(device, pages, 100, 0, note_length, &freed),
            "NoCopy", "page size");
    vkmtl_release(vkmtl_device_new_buffer_with_bytes_no_copy(device, pages, page, 0, NULL, NULL));
    vkmtl_buffer *buffer =
        vkmtl_device_new_buffer_with_bytes_no_copy(device, pages, page, 0, note_length, &freed);
    vkmtl_texture *texture = vkmtl_buffer_new_texture(buffer, FLAT(RGBA8, .width = 4), 0, 16);
    assert_ptr_equal(vkmtl_buffer_contents(buffer), pages);
    vkmtl_release(buffer);
    assert_int_equal(freed, 0);
    vkmtl_release(texture);
    assert_int_equal(freed, page);
}

TEST(resources_that_overlap_in_a_placement_heap_share_bytes_and_keep_it_alive)
{
    vkmtl_heap *heap = HEAP(PLACEMENT, .size = 5000);
    assert_int_equal(vkmtl_heap_size(heap), 8192);
    assert_int_equal(vkmtl_heap_type(heap), VKMTL_HEAP_TYPE_PLACEMENT);
    assert_int_equal(vkmtl_heap_storage_mode(heap), VKMTL_STORAGE_MODE_SHARED);
    assert_int_equal(vkmtl_heap_resource_options(heap),
                     VKMTL_RESOURCE_HAZARD_TRACKING_MODE_UNTRACKED);
    assert_ptr_equal(vkmtl_heap_device(heap), device);
    vkmtl_buffer *whole = vkmtl_heap_new_buffer_at_offset(heap, 8192, 0, 0);
    vkmtl_buffer *part = vkmtl_heap_new_buffer_at_offset(heap, 64, 0, 512);
    vkmtl_texture *texture = vkmtl_heap_new_texture_at_offset(heap, FLAT(RGBA8, .width = 2), 512);
    vkmtl_release(heap);
    vkmtl_texture_replace_region(texture, RECTANGLE(0, 0, 2, 1), 0, 0, "picture", 8, 0);
    assert_string_equal(vkmtl_buffer_contents(part), "picture");
    assert_string_equal((char *)vkmtl_buffer_contents(whole) + 512, "picture");
    assert_ptr_equal(vkmtl_resource_heap(texture), heap);
    assert_int_equal(vkmtl_resource_heap_offset(texture), 512);
    RELEASE(whole, part, texture);
}

TEST(an_automatic_heap_fills_up_and_reuses_freed_room)
{
    vkmtl_heap *heap = HEAP(AUTOMATIC, .size = 4096);
    const vkmtl_texture_descriptor *descriptor = FLAT(RGBA8, .width = 16, .height = 16);
    assert_int_equal(vkmtl_device_heap_texture_size_and_align(device, descriptor).size, 1024);
    assert_int_equal(vkmtl_device_heap_buffer_size_and_align(device, 1000, 0).size, 1024);
    assert_int_equal(vkmtl_device_heap_buffer_size_and_align(device, 1000, 0).align, 256);
    vkmtl_buffer *buffers[4];
    for (size_t i = 0; i < 4; i++) {
        buffers[i] = vkmtl_heap_new_buffer(heap, 1000, 0);
        assert_int_equal(vkmtl_resource_heap_offset(buffers[i]), 1024 * i);
    }
    assert_null(vkmtl_heap_new_buffer(heap, 1, 0));
    RELEASE(buffers[0], buffers[2]);
    assert_int_equal(vkmtl_heap_used_size(heap), 2048);
    assert_null(vkmtl_heap_new_buffer(heap, 2048, 0));
    vkmtl_texture *first = vkmtl_heap_new_texture(heap, descriptor),
                  *second = vkmtl_heap_new_texture(heap, descriptor);
    assert_int_equal(vkmtl_resource_heap_offset(first), 0);
    assert_int_equal(vkmtl_resource_heap_offset(second), 2048);
    RELEASE(heap, buffers[1], buffers[3], first, second);
}

TEST(misuse_of_heaps_is_refused)
{
    REFUSED_ZERO(HEAP(PLACEMENT, .size = 0), "newHeapWithDescriptor:", "size must be");
    REFUSED_ZERO(HEAP(SPARSE, .size = 1), "newHeapWithDescriptor:", "not type 2");
    REFUSED_ZERO(HEAP(PLACEMENT, .size = 1, .storage_mode = VKMTL_STORAGE_MODE_MANAGED),
                 "newHeapWithDescriptor:", "shared or private");
    vkmtl_heap *placement = HEAP(PLACEMENT, .size = 4096),
               *automatic = HEAP(AUTOMATIC, .size = 4096);
    REFUSED_ZERO(vkmtl_heap_new_buffer(placement, 1, 0), "MTLHeap", "needs an offset");
    REFUSED_ZERO(vkmtl_heap_new_buffer_at_offset(automatic, 1, 0, 0), "MTLHeap",
                 "only a placement");
    REFUSED_ZERO(vkmtl_heap_new_buffer_at_offset(placement, 1, 0, 16), "MTLHeap",
                 "multiple of 256");
    REFUSED_ZERO(vkmtl_heap_new_buffer_at_offset(placement, 257, 0, 3840), "MTLHeap", "do not fit");
    REFUSED_ZERO(vkmtl_heap_new_buffer_at_offset(placement, 512, 0, SIZE_MAX - 255), "MTLHeap",
                 "do not fit");
    REFUSED_ZERO(vkmtl_heap_new_buffer(automatic, 1, VKMTL_RESOURCE_STORAGE_MODE_PRIVATE),
                 "MTLHeap", "the heap's is shared");
    REFUSED_ZERO(vkmtl_heap_new_buffer(automatic, 1, VKMTL_RESOURCE_CPU_CACHE_MODE_WRITE_COMBINED),
                 "MTLHeap", "cache mode");
    RELEASE(placement, automatic);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(bytes_are_page_aligned_zeroed_and_resident_only_once_touched),
        CHECKED_TEST(a_buffer_copies_its_bytes_and_reports_its_modes),
        CHECKED_TEST(impossible_buffers_are_refused),
        CHECKED_TEST(a_no_copy_buffer_gives_its_pages_back_after_its_last_user),
        CHECKED_TEST(resources_that_overlap_in_a_placement_heap_share_bytes_and_keep_it_alive),
        CHECKED_TEST(an_automatic_heap_fills_up_and_reuses_freed_room),
        CHECKED_TEST(misuse_of_heaps_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
