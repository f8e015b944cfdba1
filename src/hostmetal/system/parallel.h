/* Spreads a large job over a few processors. The threads last only as long as the job. */
#ifndef HOSTMETAL_SYSTEM_PARALLEL_H
#define HOSTMETAL_SYSTEM_PARALLEL_H

#include <stddef.h>

typedef void parallel_work(const void *job, size_t first, size_t end);

/* Calls `work` on ranges that cover 0 to `count` once. `item_bytes` is the memory that an item
 * touches, which decides whether threads pay. Without threads the caller does it all. */
void parallel_for(size_t count, size_t item_bytes, parallel_work *work, const void *job);

#endif
