/* The test driver's records, by handle. Handles of different kinds never have the same value. */
#include <stdlib.h>

#include "driver_parts.h"

struct entry {
    struct entry *next;
    struct record record;
};

static struct entry *buckets[1021];
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static struct entry **link_to(uint64_t handle)
{
    struct entry **link = &buckets[handle % COUNT_OF(buckets)];
    while (*link && (*link)->record.handle != handle)
        link = &(*link)->next;
    return link;
}

void record_store(const struct record *record)
{
    pthread_mutex_lock(&lock);
    struct entry **link = link_to(record->handle);
    if (!*link)
        *link = calloc(1, sizeof **link);
    if (!*link)
        abort();
    (*link)->record = *record;
    pthread_mutex_unlock(&lock);
}

struct record record_find(uint64_t handle)
{
    pthread_mutex_lock(&lock);
    const struct entry *entry = *link_to(handle);
    const struct record record = entry ? entry->record : (struct record){0};
    pthread_mutex_unlock(&lock);
    return record;
}

struct record record_take(uint64_t handle)
{
    struct record record = {0};
    pthread_mutex_lock(&lock);
    struct entry **link = link_to(handle), *entry = *link;
    if (entry) {
        record = entry->record;
        *link = entry->next;
    }
    pthread_mutex_unlock(&lock);
    free(entry);
    return record;
}
