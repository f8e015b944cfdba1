/* The host's part of a run's copies: between Metal's storage and the staging buffer. */
#include <string.h>

#include "backing/mapped_image.h"
#include "backing/transfers.h"

static bool reconcile_shadows(const struct transfers *transfers, struct device *device)
{
    bool done = true;
    ARRAY_FOR_EACH (image, &transfers->images)
        done &= shadow_reconcile(device, *image);
    return done;
}

static struct rows staged_rows(const struct transfers *transfers, const struct copy *copy)
{
    return rows_packed((uint8_t *)vkmtl_buffer_contents(transfers->staging->buffer) + copy->offset,
                       region_shape(&copy->region));
}

/* The staging buffer has the driver's texels. Where both sides changed one, Metal's counts. */
static bool merge_load(const struct transfers *transfers, struct device *device,
                       const struct copy *load)
{
    const struct region *region = &load->region;
    vkmtl_buffer *snapshot = load->image->sharing->snapshot;
    const struct shape shape = region_shape(region);
    const struct rows staged = staged_rows(transfers, load),
                      agreed = region_in_snapshot(load->image, region, snapshot);
    struct texel_map stored;
    if (!texel_map_begin(&stored, device, load->image, region, snapshot,
                         snapshot_scratch(load->image)))
        return false;
    /* Undefined texels must not show through a picture from Metal, even where that equals
     * the old. */
    if (rows_copy_changes(staged, stored.rows, agreed, shape, region->part.block_bytes,
                          UPDATE_BASE) &&
        load->starts_afresh)
        rows_copy(staged, agreed, shape);
    if (!rows_copy_changes(stored.rows, staged, agreed, shape, region->part.block_bytes, KEEP_BASE))
        return true;
    if (!texel_map_write_back(&stored))
        return false;
    rows_copy(agreed, staged, shape);
    return true;
}

bool transfers_load(const struct transfers *transfers, struct device *device)
{
    struct copier copier = {.device = device};
    bool done = reconcile_shadows(transfers, device);
    ARRAY_FOR_EACH (load, &transfers->loads.copies) {
        if (load->image->sharing->snapshot)
            done &= merge_load(transfers, device, load);
        else if (load->is_staged)
            copier_add(&copier, FROM_STORAGE, load->image, &load->region,
                       transfers->staging->buffer, load->offset);
    }
    return copier_flush(&copier) && done;
}

/* Stores only the blocks that the run changed, so that what Metal wrote meanwhile stays. */
static bool store_changes(const struct transfers *transfers, struct device *device,
                          const struct copy *store)
{
    const struct region *region = &store->region;
    const struct shape shape = region_shape(region);
    const struct rows before = staged_rows(transfers, &transfers->loads.copies.items[store->load]),
                      after = staged_rows(transfers, store);
    if (memcmp(before.bytes, after.bytes, before.slice_pitch * shape.slices) == 0)
        return true;
    struct texel_map stored;
    if (!texel_map_begin(&stored, device, store->image, region, transfers->staging->buffer,
                         store->offset + region_size(region)))
        return false;
    (void)rows_copy_changes(stored.rows, after, before, shape, region->part.block_bytes, KEEP_BASE);
    return texel_map_write_back(&stored);
}

bool transfers_store(const struct transfers *transfers, struct device *device)
{
    struct copier copier = {.device = device};
    bool done = true;
    ARRAY_FOR_EACH (store, &transfers->stores.copies) {
        if (store->compares)
            done &= store_changes(transfers, device, store);
        else if (store->is_staged)
            copier_add(&copier, TO_STORAGE, store->image, &store->region,
                       transfers->staging->buffer, store->offset);
        vkmtl_buffer *snapshot = store->image->sharing->snapshot;
        if (snapshot)
            rows_copy(region_in_snapshot(store->image, &store->region, snapshot),
                      staged_rows(transfers, store), region_shape(&store->region));
    }
    return copier_flush(&copier) && done && reconcile_shadows(transfers, device);
}
