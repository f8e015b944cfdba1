/* The host's part of a run's copies: between Metal's storage and the staging buffer. */
#include <string.h>

#include "backing/backings.h"
#include "backing/copier.h"
#include "backing/copy_memory.h"
#include "backing/mapped_image.h"
#include "backing/transfers.h"

/* What a submission may copy before it returns: about as long as waking the worker twice. */
#define MOST_QUICK_BYTES ((size_t)1024 * 1024)

static bool merge_mappings(const struct transfers *transfers, struct device *device)
{
    struct backings *backings = device->backings;
    bool done = true;
    if (!is_zero(&backings->copied_memory_count)) {
        pthread_mutex_lock(&backings->mapping_lock);
        done = copied_memory_merge_all(device);
        pthread_mutex_unlock(&backings->mapping_lock);
    }
    ARRAY_FOR_EACH (image, &transfers->images)
        done &= mapped_image_merge(device, *image);
    return done;
}

static struct rows staged_rows(const struct transfers *transfers, const struct copy *copy)
{
    return rows_packed(transfers->staging->bytes + copy->offset, region_shape(&copy->region));
}

/* Where both sides changed a texel, Metal's counts. */
bool merge_with_storage(struct device *device, const struct image *image,
                        const struct region *region, struct rows texels, bool starts_afresh)
{
    vkmtl_buffer *snapshot = image->shared->snapshot;
    const struct shape shape = region_shape(region);
    const struct rows agreed = region_in_snapshot(image, region, snapshot);
    struct texel_map stored;
    if (!texel_map_begin(&stored, device, image, region, snapshot, snapshot_scratch(image)))
        return false;
    /* Undefined texels must not show through a picture from Metal, even where that equals the old.
     */
    if (rows_copy_changes(texels, stored.rows, agreed, shape, region->part.block_bytes,
                          UPDATE_BASE) &&
        starts_afresh)
        rows_copy(texels, agreed, shape);
    const bool has_changes =
        rows_copy_changes(stored.rows, texels, agreed, shape, region->part.block_bytes, KEEP_BASE);
    if (!texel_map_end(&stored, has_changes))
        return false;
    if (has_changes)
        rows_copy(agreed, texels, shape);
    return true;
}

static bool stage_loads(struct transfers *transfers, struct device *device)
{
    struct copier copier = {.device = device};
    bool done = true;
    ARRAY_FOR_EACH (load, &transfers->loads.copies) {
        if (load->merges) {
            staging_pull(transfers->staging, load->offset, region_size(&load->region));
            done &= merge_with_storage(device, load->image, &load->region,
                                       staged_rows(transfers, load), load->starts_afresh);
        } else if (load->is_staged && box_volume(&load->region.box)) {
            copier_add(&copier, FROM_STORAGE, load->image, &load->region,
                       transfers->staging->buffer, load->offset);
        }
    }
    if (!copier_flush(&copier) || !done)
        return false;
    ARRAY_FOR_EACH (load, &transfers->loads.copies) {
        if (load->is_staged)
            staging_push(transfers->staging, load->offset, region_size(&load->region));
    }
    return true;
}

bool transfers_load(struct transfers *transfers, struct device *device)
{
    /* First, as this may write the textures. */
    if (!merge_mappings(transfers, device))
        return false;
    ARRAY_FOR_EACH (load, &transfers->loads.copies) {
        const struct box changed = write_hints_read(&load->hinted, load->image, &load->region);
        /* A comparison needs all that the texels were. */
        if (!load->compares)
            load->region.box = changed;
    }
    return stage_loads(transfers, device);
}

void transfers_load_quickly(struct transfers *transfers, struct device *device)
{
    bool has_mappings = !is_zero(&device->backings->copied_memory_count);
    ARRAY_FOR_EACH (image, &transfers->images)
        has_mappings |= (*image)->shared->mapped != NULL;
    if (has_mappings)
        return;
    size_t staged = 0;
    ARRAY_FOR_EACH (load, &transfers->loads.copies) {
        if (load->compares || load->merges || (load->is_staged && !load->hinted.state))
            return;
        load->region.box = write_hints_read(&load->hinted, load->image, &load->region);
        staged += load->is_staged ? region_size(&load->region) : 0;
    }
    /* Besides the queue and this run, an earlier one may hold the staging buffer, and read it. */
    if (staged <= MOST_QUICK_BYTES && (!staged || transfers->staging->references == 2))
        transfers->host_loads = !stage_loads(transfers, device);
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
    return texel_map_end(&stored, true);
}

/* Whether the store leaves the two sides alike: nobody else wrote beside it. */
static bool covers_changes(struct copy *store)
{
    const struct box changed = write_hints_read(&store->hinted, store->image, &store->region);
    return box_overlap(&changed, &store->region.box) == box_volume(&changed);
}

bool transfers_store(struct transfers *transfers, struct device *device)
{
    struct copier copier = {.device = device};
    bool done = true;
    ARRAY_FOR_EACH (store, &transfers->stores.copies) {
        if (store->is_staged)
            staging_pull(transfers->staging, store->offset, region_size(&store->region));
        if (store->compares)
            done &= store_changes(transfers, device, store);
        else if (store->is_staged)
            copier_add(&copier, TO_STORAGE, store->image, &store->region,
                       transfers->staging->buffer, store->offset);
        if (store->merges)
            rows_copy(
                region_in_snapshot(store->image, &store->region, store->image->shared->snapshot),
                staged_rows(transfers, store), region_shape(&store->region));
    }
    if (!copier_flush(&copier) || !done)
        return false;
    /* The layer's own writes need not be loaded again. */
    ARRAY_FOR_EACH (store, &transfers->stores.copies) {
        if (store->is_staged && covers_changes(store))
            write_hints_confirm(&store->hinted);
    }
    return merge_mappings(transfers, device);
}

void transfers_before_sending(struct transfers *transfers)
{
    /* Metal does not count the driver's stores. Whatever it counts from now on is loaded later. */
    ARRAY_FOR_EACH (store, &transfers->stores.copies) {
        if (!store->is_staged && !covers_changes(store))
            store->hinted.state = NULL;
    }
    ARRAY_FOR_EACH (lock, &transfers->surfaces)
        (void)vkmtl_iosurface_lock(lock->surface, lock->options, NULL);
}

void transfers_were_sent(const struct transfers *transfers)
{
    ARRAY_FOR_EACH (load, &transfers->loads.copies)
        write_hints_confirm(&load->hinted);
    ARRAY_FOR_EACH (store, &transfers->stores.copies) {
        if (!store->is_staged)
            write_hints_confirm(&store->hinted);
    }
}

void transfers_unlock_surfaces(const struct transfers *transfers)
{
    ARRAY_FOR_EACH (lock, &transfers->surfaces)
        (void)vkmtl_iosurface_unlock(lock->surface, lock->options, NULL);
}
