#include "foundation/pages.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HUGE_PAGE_THRESHOLD = 4 << 20
};

size_t page_size(void)
{
    return (size_t)getpagesize();
}

uint8_t *pages_map(struct call call, size_t size)
{
    void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (pages != MAP_FAILED)
        return pages;
    report_failure(call, "cannot map %zu bytes: %s%s", size, strerror(errno),
                   errno == ENOMEM ? ", or the process has vm.max_map_count mappings" : "");
    return NULL;
}

void pages_expect_dense(uint8_t *pages, size_t size)
{
    if (size >= HUGE_PAGE_THRESHOLD)
        madvise(pages, size, MADV_HUGEPAGE);
}

void pages_unmap(uint8_t *pages, size_t size)
{
    /* At the limit of mappings, a merged one cannot be split. Its bytes can still go. */
    if (pages && munmap(pages, size) != 0)
        madvise(pages, size, MADV_DONTNEED);
}
