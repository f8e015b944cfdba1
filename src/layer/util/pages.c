#include "util/pages.h"

#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#ifndef MREMAP_FIXED
#include <mach/mach.h>
#endif

#include "util/numbers.h"

enum {
    APPLE_SILICON_PAGE_SIZE = 16384
};

size_t page_size(void)
{
    static atomic_size_t known;
    size_t size = atomic_load_explicit(&known, memory_order_relaxed);
    if (!size) {
        size = (size_t)sysconf(_SC_PAGESIZE);
        atomic_store_explicit(&known, size, memory_order_relaxed);
    }
    return size;
}

size_t pages_round_for_buffer(size_t size)
{
    return round_up(size, MAX(page_size(), (size_t)APPLE_SILICON_PAGE_SIZE));
}

static uint8_t *map_anywhere(size_t size, int sharing)
{
    void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS, -1, 0);
    return pages == MAP_FAILED ? NULL : pages; /* NOLINT(performance-no-int-to-ptr) */
}

static uint8_t *map(size_t size, int sharing)
{
    /* Mappings follow one another, so the first try mostly holds. */
    const size_t alignment = pages_round_for_buffer(1);
    uint8_t *pages = map_anywhere(size, sharing);
    if (!pages || (uintptr_t)pages % alignment == 0)
        return pages;
    pages_unmap(pages, size);
    pages = map_anywhere(size + alignment, sharing);
    if (!pages)
        return NULL;
    const size_t before = alignment - (uintptr_t)pages % alignment;
    pages_unmap(pages, before);
    if (before < alignment)
        pages_unmap(pages + before + size, alignment - before);
    return pages + before;
}

uint8_t *pages_map(size_t size)
{
    return map(size, MAP_PRIVATE);
}

uint8_t *pages_map_shareable(size_t size)
{
    return map(size, MAP_SHARED);
}

/* POSIX has no call for this, and each system has one. */
bool pages_share(uint8_t *source, uint8_t *target, size_t size)
{
#ifdef MREMAP_FIXED
    /* A failure may come after the target was unmapped, so a try elsewhere goes first. */
    uint8_t *second = mremap(source, 0, size, MREMAP_MAYMOVE);
    if (second == MAP_FAILED) /* NOLINT(performance-no-int-to-ptr) */
        return false;
    if (mremap(second, size, size, MREMAP_MAYMOVE | MREMAP_FIXED, target) == target)
        return true;
    pages_unmap(second, size);
    return false;
#else
    vm_address_t address = (vm_address_t)target;
    vm_prot_t current = VM_PROT_NONE, most = VM_PROT_NONE;
    return vm_remap(mach_task_self(), &address, size, 0, VM_FLAGS_FIXED | VM_FLAGS_OVERWRITE,
                    mach_task_self(), (vm_address_t)source, FALSE, &current, &most,
                    VM_INHERIT_SHARE) == KERN_SUCCESS;
#endif
}

bool pages_unshare(uint8_t *pages, size_t size)
{
    uint8_t *own = pages_map_shareable(size);
    if (!own)
        return false;
    memcpy(own, pages, size);
    const bool is_done = pages_share(own, pages, size);
    pages_unmap(own, size);
    return is_done;
}

void pages_unmap(uint8_t *pages, size_t size)
{
    munmap(pages, size);
}

static void deallocate(void *pages, size_t size, void *context)
{
    (void)context;
    pages_unmap(pages, size);
}

vkmtl_buffer *pages_into_buffer(vkmtl_device *metal, uint8_t *pages, size_t size)
{
    return vkmtl_device_new_buffer_with_bytes_no_copy(
        metal, pages, size, VKMTL_RESOURCE_STORAGE_MODE_SHARED, deallocate, NULL);
}
