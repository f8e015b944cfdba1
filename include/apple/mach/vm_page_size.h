/* Whole pages, such as a buffer without a copy needs. */
#ifndef HOSTMETAL_APPLE_MACH_VM_PAGE_SIZE_H
#define HOSTMETAL_APPLE_MACH_VM_PAGE_SIZE_H

#include <hostmetal_base.h>
#include <mach/kern_return.h>

typedef uintptr_t vm_address_t, vm_offset_t, vm_size_t;

#define VM_FLAGS_ANYWHERE 1

HOSTMETAL_EXTERN vm_size_t vm_page_size, vm_page_mask;
#define trunc_page(size) ((vm_size_t)(size) & ~vm_page_mask)
#define round_page(size) trunc_page((size) + vm_page_mask)

/* Zeroed pages, in this task and with VM_FLAGS_ANYWHERE. */
HOSTMETAL_EXTERN kern_return_t vm_allocate(unsigned task, vm_address_t *address, vm_size_t size,
                                           int flags);
HOSTMETAL_EXTERN kern_return_t vm_deallocate(unsigned task, vm_address_t address, vm_size_t size);

#endif
