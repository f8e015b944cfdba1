/* The host's part of a run's copies: between Metal's storage and the staging buffer. */
#include <string.h>

#include "images/shadow.h"
#include "mirror/traffic.h"

static bool reconcile_shadows(const struct traffic *traffic, struct device *device)
{
    bool done = true;
    ARRAY_FOR_EACH (image, &traffic->images)
        done &= shadow_reconcile(device, *image);
    return done;
}

bool traffic_load(const struct traffic *traffic, struct device *device)
{
    if (!reconcile_shadows(traffic, device))
        return false;
    struct mover mover = {.device = device};
    ARRAY_FOR_EACH (load, &traffic->loads) {
        if (load->is_staged)
            mover_add(&mover, FROM_STORAGE, load->image, &load->region, traffic->staging->buffer,
                      load->offset);
    }
    return mover_flush(&mover);
}

/* Stores only the blocks that the run changed, so that what Metal wrote meanwhile stays. */
static bool merge(const struct traffic *traffic, struct device *device, const struct copy *store)
{
    vkmtl_buffer *buffer = traffic->staging->buffer;
    uint8_t *staged = vkmtl_buffer_contents(buffer);
    const struct region *region = &store->region;
    const struct shape shape = region_shape(region);
    const struct rows before =
                          rows_packed(staged + traffic->loads.items[store->load].offset, shape),
                      after = rows_packed(staged + store->offset, shape);
    const struct rows stored = region_in_storage(store->image, region);
    if (stored.bytes) {
        (void)rows_copy_changes(stored, after, before, shape, region->part.block_bytes, KEEP_BASE);
        return true;
    }
    if (memcmp(before.bytes, after.bytes, before.slice_pitch * shape.slices) == 0)
        return true;
    const size_t scratch = store->offset + region_size(region);
    struct mover mover = {.device = device};
    mover_add(&mover, FROM_STORAGE, store->image, region, buffer, scratch);
    if (!mover_flush(&mover))
        return false;
    (void)rows_copy_changes(rows_packed(staged + scratch, shape), after, before, shape,
                            region->part.block_bytes, KEEP_BASE);
    mover_add(&mover, TO_STORAGE, store->image, region, buffer, scratch);
    return mover_flush(&mover);
}

bool traffic_store(const struct traffic *traffic, struct device *device)
{
    struct mover mover = {.device = device};
    bool done = true;
    ARRAY_FOR_EACH (store, &traffic->stores) {
        if (store->compares)
            done &= merge(traffic, device, store);
        else if (store->is_staged)
            mover_add(&mover, TO_STORAGE, store->image, &store->region, traffic->staging->buffer,
                      store->offset);
    }
    done &= mover_flush(&mover);
    return done && reconcile_shadows(traffic, device);
}
