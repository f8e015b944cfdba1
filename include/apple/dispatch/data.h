/* Immutable bytes. Here they are always one region, so joining two copies them. */
#ifndef HOSTMETAL_APPLE_DISPATCH_DATA_H
#define HOSTMETAL_APPLE_DISPATCH_DATA_H

#include <dispatch/object.h>

HOSTMETAL_EXTERN dispatch_data_t const dispatch_data_empty;
HOSTMETAL_EXTERN const dispatch_block_t hostmetal_data_free, hostmetal_data_munmap;
/* The default copies the bytes. */
#define DISPATCH_DATA_DESTRUCTOR_DEFAULT NULL
#define DISPATCH_DATA_DESTRUCTOR_FREE hostmetal_data_free
#define DISPATCH_DATA_DESTRUCTOR_MUNMAP hostmetal_data_munmap

typedef HOSTMETAL_BLOCK(bool, dispatch_data_applier_t, dispatch_data_t region, size_t offset,
                        const void *bytes, size_t size);

HOSTMETAL_EXTERN DISPATCH_RETURNS_RETAINED dispatch_data_t dispatch_data_create(
    const void *bytes, size_t size, dispatch_queue_t queue, dispatch_block_t destructor);
HOSTMETAL_EXTERN DISPATCH_RETURNS_RETAINED dispatch_data_t
dispatch_data_create_map(dispatch_data_t data, const void **bytes, size_t *size);
HOSTMETAL_EXTERN DISPATCH_RETURNS_RETAINED dispatch_data_t
dispatch_data_create_concat(dispatch_data_t first, dispatch_data_t second);
HOSTMETAL_EXTERN DISPATCH_RETURNS_RETAINED dispatch_data_t
dispatch_data_create_subrange(dispatch_data_t data, size_t offset, size_t size);
HOSTMETAL_EXTERN DISPATCH_RETURNS_RETAINED dispatch_data_t
dispatch_data_copy_region(dispatch_data_t data, size_t location, size_t *offset);
HOSTMETAL_EXTERN size_t dispatch_data_get_size(dispatch_data_t data);
HOSTMETAL_EXTERN bool dispatch_data_apply(dispatch_data_t data,
                                          DISPATCH_NOESCAPE dispatch_data_applier_t applier);

#endif
