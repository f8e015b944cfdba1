#include "util/pages.h"

#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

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

static uint8_t *map(uint8_t *address, size_t size, int flags, int descriptor)
{
    void *pages = mmap(address, size, PROT_READ | PROT_WRITE, flags, descriptor, 0);
    return pages == MAP_FAILED ? NULL : pages; /* NOLINT(performance-no-int-to-ptr) */
}

uint8_t *pages_map(size_t size)
{
    return map(NULL, size, MAP_PRIVATE | MAP_ANONYMOUS, -1);
}

/* Shared memory can be a small file system, where touching a page past its end is fatal. */
static bool claim(int descriptor, size_t size)
{
    if (ftruncate(descriptor, (off_t)size) != 0)
        return false;
#if defined(_POSIX_ADVISORY_INFO) && _POSIX_ADVISORY_INFO > 0
    return posix_fallocate(descriptor, 0, (off_t)size) == 0;
#else
    return true;
#endif
}

uint8_t *pages_map_shareable(size_t size, int *descriptor)
{
    static atomic_uint serial;
    char name[32];
    snprintf(name, sizeof(name), "/vkmetal-%x-%x", (unsigned)getpid(),
             atomic_fetch_add(&serial, 1));
    *descriptor = shm_open(name, O_RDWR | O_CREAT | O_EXCL, 0600);
    if (*descriptor < 0)
        return NULL;
    shm_unlink(name);
    uint8_t *pages = claim(*descriptor, size) ? map(NULL, size, MAP_SHARED, *descriptor) : NULL;
    if (!pages) {
        close(*descriptor);
        *descriptor = -1;
    }
    return pages;
}

bool pages_map_again(int descriptor, uint8_t *address, size_t size)
{
    return map(address, size, MAP_SHARED | MAP_FIXED, descriptor) != NULL;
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
