/* What this process holds. */
#ifndef TESTS_PROBES_PROCESS_H
#define TESTS_PROBES_PROCESS_H

#include <stddef.h>

size_t process_threads(void);
size_t process_descriptors(void);
size_t process_mappings(void);
/* Anonymous and shared memory. A page that is mapped twice counts once. */
size_t process_resident_bytes(void);
/* In use from malloc, with its overhead. */
size_t process_heap_bytes(void);

#endif
