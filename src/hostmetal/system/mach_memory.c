/* Mach's pages, and the names of its results. */
#include <mach/mach.h>
#include <sys/mman.h>
#include <unistd.h>

vm_size_t vm_page_size, vm_page_mask;

__attribute__((constructor)) static void read_page_size(void)
{
    vm_page_size = (vm_size_t)getpagesize();
    vm_page_mask = vm_page_size - 1;
}

kern_return_t vm_allocate(unsigned task, vm_address_t *address, vm_size_t size, int flags)
{
    if (task != mach_task_self() || !address || !(flags & VM_FLAGS_ANYWHERE))
        return KERN_INVALID_ARGUMENT;
    void *pages =
        size ? mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) : NULL;
    if (pages == MAP_FAILED)
        return KERN_NO_SPACE;
    *address = (vm_address_t)pages;
    return KERN_SUCCESS;
}

kern_return_t vm_deallocate(unsigned task, vm_address_t address, vm_size_t size)
{
    void *const first = (void *)trunc_page(address); /* NOLINT(performance-no-int-to-ptr) */
    return task == mach_task_self() &&
                   (!size || munmap(first, size + (address & vm_page_mask)) == 0)
               ? KERN_SUCCESS
               : KERN_INVALID_ARGUMENT;
}

const char *mach_error_string(kern_return_t result)
{
    static const char *const names[] = {
        [KERN_SUCCESS] = "success",
        [KERN_NO_SPACE] = "no address space",
        [KERN_INVALID_ARGUMENT] = "invalid argument",
        [KERN_FAILURE] = "failure",
        [KERN_INVALID_NAME] = "invalid name",
        [KERN_OPERATION_TIMED_OUT] = "timed out",
    };
    return (size_t)result < sizeof(names) / sizeof(*names) && names[result] ? names[result]
                                                                            : "unknown error";
}
