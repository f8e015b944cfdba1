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

static struct rows staged_rows(const struct traffic *traffic, const struct copy *copy)
{
    return rows_packed((uint8_t *)vkmtl_buffer_contents(traffic->staging->buffer) + copy->offset,
                       region_shape(&copy->region));
}

/* The staging buffer has the driver's texels. Where both sides changed one, Metal's counts. */
static bool merge_load(const struct traffic *traffic, struct device *device,
                       const struct copy *load)
{
    const struct region *region = &load->region;
    vkmtl_buffer *snapshot = load->image->sharing->snapshot;
    const struct shape shape = region_shape(region);
    const struct rows staged = staged_rows(traffic, load),
                      agreed = region_in_snapshot(load->image, region, snapshot);
    struct loan stored;
    if (!loan_begin(&stored, device, load->image, region, snapshot, snapshot_scratch(load->image)))
        return false;
    /* Undefined texels must not show through a picture from Metal, even where that equals
     * the old. */
    if (rows_copy_changes(staged, stored.rows, agreed, shape, region->part.block_bytes,
                          UPDATE_BASE) &&
        load->starts_afresh)
        rows_copy(staged, agreed, shape);
    if (!rows_copy_changes(stored.rows, staged, agreed, shape, region->part.block_bytes, KEEP_BASE))
        return true;
    if (!loan_return(&stored))
        return false;
    rows_copy(agreed, staged, shape);
    return true;
}

bool traffic_load(const struct traffic *traffic, struct device *device)
{
    struct mover mover = {.device = device};
    bool done = reconcile_shadows(traffic, device);
    ARRAY_FOR_EACH (load, &traffic->loads.copies) {
        if (load->image->sharing->snapshot)
            done &= merge_load(traffic, device, load);
        else if (load->is_staged)
            mover_add(&mover, FROM_STORAGE, load->image, &load->region, traffic->staging->buffer,
                      load->offset);
    }
    return mover_flush(&mover) && done;
}

/* Stores only the blocks that the run changed, so that what Metal wrote meanwhile stays. */
static bool store_changes(const struct traffic *traffic, struct device *device,
                          const struct copy *store)
{
    const struct region *region = &store->region;
    const struct shape shape = region_shape(region);
    const struct rows before = staged_rows(traffic, &traffic->loads.copies.items[store->load]),
                      after = staged_rows(traffic, store);
    if (memcmp(before.bytes, after.bytes, before.slice_pitch * shape.slices) == 0)
        return true;
    struct loan stored;
    if (!loan_begin(&stored, device, store->image, region, traffic->staging->buffer,
                    store->offset + region_size(region)))
        return false;
    (void)rows_copy_changes(stored.rows, after, before, shape, region->part.block_bytes, KEEP_BASE);
    return loan_return(&stored);
}

bool traffic_store(const struct traffic *traffic, struct device *device)
{
    struct mover mover = {.device = device};
    bool done = true;
    ARRAY_FOR_EACH (store, &traffic->stores.copies) {
        if (store->compares)
            done &= store_changes(traffic, device, store);
        else if (store->is_staged)
            mover_add(&mover, TO_STORAGE, store->image, &store->region, traffic->staging->buffer,
                      store->offset);
        vkmtl_buffer *snapshot = store->image->sharing->snapshot;
        if (snapshot)
            rows_copy(region_in_snapshot(store->image, &store->region, snapshot),
                      staged_rows(traffic, store), region_shape(&store->region));
    }
    return mover_flush(&mover) && done && reconcile_shadows(traffic, device);
}
