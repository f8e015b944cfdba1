#include "metal/write_log.h"

#include <stdlib.h>
#include <string.h>

#include "system/numbers.h"

enum {
    REMEMBERED = 4
};

/* The writes after the next older entry's count, up to its own. A count of 0 marks no entry. */
struct entry {
    uint64_t count;
    uint32_t start[3], end[3];
};

struct part_history {
    struct entry entries[REMEMBERED]; /* Newest first. */
};

void write_log_init(struct write_log *log, size_t part_count)
{
    pthread_mutex_init(&log->lock, NULL);
    log->part_count = part_count;
}

void write_log_finish(struct write_log *log)
{
    pthread_mutex_destroy(&log->lock);
    free(log->parts);
}

static void absorb(struct entry *entry, const struct entry *older)
{
    for (size_t axis = 0; older->count && axis < 3; axis++) {
        entry->start[axis] = (uint32_t)smaller(entry->start[axis], older->start[axis]);
        entry->end[axis] = (uint32_t)larger(entry->end[axis], older->end[axis]);
    }
}

/* Nobody can ask about a count that they were not told, so writes between two of those share an
 * entry. */
static void remember(struct entry *entries, struct entry entry, uint64_t count_seen)
{
    if (entries[0].count > count_seen) {
        absorb(&entry, &entries[0]);
    } else {
        absorb(&entries[REMEMBERED - 2], &entries[REMEMBERED - 1]);
        memmove(entries + 1, entries, (REMEMBERED - 1) * sizeof(*entries));
    }
    entries[0] = entry;
}

void write_log_add(struct write_log *log, size_t part, MTLRegion region)
{
    const MTLOrigin at = region.origin;
    const MTLSize size = region.size;
    pthread_mutex_lock(&log->lock);
    const struct entry entry = {
        ++log->count,
        {(uint32_t)at.x, (uint32_t)at.y, (uint32_t)at.z},
        {(uint32_t)(at.x + size.width), (uint32_t)(at.y + size.height),
         (uint32_t)(at.z + size.depth)},
    };
    if (!log->parts)
        log->parts = calloc(log->part_count, sizeof(*log->parts));
    if (log->parts)
        remember(log->parts[part].entries, entry, log->count_seen);
    else
        log->forgotten = entry.count;
    pthread_mutex_unlock(&log->lock);
}

uint64_t write_log_count(struct write_log *log)
{
    const uint64_t count = log->count;
    atomic_store_explicit(&log->count_seen, count, memory_order_relaxed);
    return count;
}

bool write_log_find(struct write_log *log, size_t part, uint64_t since, MTLRegion *region)
{
    pthread_mutex_lock(&log->lock);
    const bool is_unknown = since < log->forgotten || since > log->count;
    struct entry sum = log->parts ? log->parts[part].entries[0] : (struct entry){0};
    for (size_t i = 1; log->parts && i < REMEMBERED; i++) {
        if (log->parts[part].entries[i].count > since)
            absorb(&sum, &log->parts[part].entries[i]);
    }
    pthread_mutex_unlock(&log->lock);
    if (!is_unknown && sum.count > since)
        *region =
            MTLRegionMake3D(sum.start[0], sum.start[1], sum.start[2], sum.end[0] - sum.start[0],
                            sum.end[1] - sum.start[1], sum.end[2] - sum.start[2]);
    return is_unknown || sum.count > since;
}
