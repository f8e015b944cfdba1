/* Planning the copies. */
#include "backing/transfers.h"

#include "backing/backing.h"
#include "backing/backings.h"
#include "core/own_commands.h"
#include "core/subresource.h"
#include "util/numbers.h"

#define APPEND(array, ...) ARRAY_APPEND(device->callbacks, array, __VA_ARGS__)

/* The subresource being planned. */
struct subject {
    struct image *image;
    VkImageSubresourceRange range;
    uint32_t parts;
    VkImageLayout layout; /* Before the run. */
};

static struct subject subject_at(const struct device *device, struct image *image, uint32_t index)
{
    return (struct subject){image, subresource_range(device, image, index),
                            subresource_parts(device, image, index), image_layouts(image)[index]};
}

static VkImageMemoryBarrier transition(const struct subject *subject, VkImageLayout from,
                                       VkImageLayout to)
{
    return full_transition(OBJECT_HANDLE(VkImage, subject->image), subject->range, from, to);
}

static void doubt(const struct subject *subject)
{
    write_hints_doubt(subject->image, subject->parts, subject->range.baseMipLevel,
                      subject->range.baseArrayLayer);
}

static struct copy copy_of(const struct subject *subject, uint32_t part, bool compares)
{
    const struct shared_image *shared = subject->image->shared;
    const struct region region = region_whole(subject->image, part, subject->range.baseMipLevel,
                                              subject->range.baseArrayLayer);
    const bool merges = shared->copy_method == COPY_MERGING;
    return (struct copy){.image = subject->image,
                         .region = region,
                         .hinted = write_hints_plan(subject->image, &region),
                         .compares = compares,
                         .merges = merges,
                         .is_staged = compares || merges ||
                                      !shared->planes[region.part.plane].transfer.buffer};
}

static bool plan_loads(struct transfers *transfers, const struct device *device,
                       const struct subject *subject, struct subresource_use *use)
{
    const struct shared_image *shared = subject->image->shared;
    const bool merges = shared->copy_method == COPY_MERGING;
    /* Where a command expects another layout than the last one seen, and Metal has the texels, the
     * driver's can go. */
    const bool is_expected = use->is_imposed || use->start == subject->layout;
    VkImageLayout found =
        is_expected || merges || shared->is_dormant ? subject->layout : VK_IMAGE_LAYOUT_UNDEFINED;
    /* Another resource may have used the program's memory meanwhile. */
    if (found == VK_IMAGE_LAYOUT_UNDEFINED ||
        (use->is_imposed && shared->placement != PLACED_BY_LAYER))
        doubt(subject);

    const bool loads = use->needs_load && !shared->is_dormant && !layout_is_initial(use->start);
    if (loads && use->start == VK_IMAGE_LAYOUT_UNDEFINED)
        use->start = VK_IMAGE_LAYOUT_GENERAL;
    if (loads && use->current == VK_IMAGE_LAYOUT_UNDEFINED)
        use->current = use->start;
    if (!layout_holds_texels(use->start) || (!loads && found == use->start))
        return true;
    if (loads && merges &&
        !APPEND(&transfers->read_backs.before,
                transition(subject, found, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL)))
        return false;

    struct entrance entrance = {transition(subject, found, use->start),
                                transfers->loads.copies.count, 0};
    for (uint32_t parts = loads ? subject->parts : 0; parts;
         parts &= parts - 1, entrance.load_count++) {
        struct copy copy = copy_of(subject, (uint32_t)__builtin_ctz(parts), use->compares);
        copy.starts_afresh = use->is_imposed || found == VK_IMAGE_LAYOUT_UNDEFINED;
        if (!APPEND(&transfers->loads.copies, copy))
            return false;
    }
    return APPEND(&transfers->entrances, entrance);
}

static bool add_store_transitions(struct transfers *transfers, const struct device *device,
                                  const struct subject *subject, VkImageLayout layout)
{
    return APPEND(&transfers->stores.before,
                  transition(subject, layout, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL)) &&
           APPEND(&transfers->stores.after,
                  transition(subject, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, layout));
}

static bool plan_whole_stores(struct transfers *transfers, const struct device *device,
                              const struct subject *subject, VkImageLayout layout)
{
    for (uint32_t parts = subject->parts; parts; parts &= parts - 1) {
        if (!APPEND(&transfers->stores.copies,
                    copy_of(subject, (uint32_t)__builtin_ctz(parts), false)))
            return false;
    }
    return add_store_transitions(transfers, device, subject, layout);
}

/* The subresource's loads are those from `first_load` on. */
static bool plan_stores(struct transfers *transfers, const struct device *device,
                        const struct run_uses *run, const struct subject *subject,
                        const struct subresource_use *use, uint32_t first_load)
{
    if (use->discards)
        doubt(subject);
    if ((!use->compares && !use->first_write) || !layout_holds_texels(use->current) ||
        subject->image->shared->is_dormant)
        return true;
    if (use->compares && first_load == transfers->loads.copies.count)
        return plan_whole_stores(transfers, device, subject, use->current);
    for (uint32_t load = first_load; use->compares && load < transfers->loads.copies.count;
         load++) {
        struct copy copy = transfers->loads.copies.items[load];
        copy.load = load;
        copy.hinted = (struct hinted){0};
        if (!APPEND(&transfers->stores.copies, copy))
            return false;
    }
    /* What is known to be written is stored outright, after any comparison. */
    for (uint32_t link = use->first_write; link; link = run->writes.items[link - 1].next) {
        const struct write *write = &run->writes.items[link - 1];
        struct copy copy = copy_of(subject, write->part, false);
        copy.region.box = write->box;
        copy.is_staged |= use->compares;
        if (!APPEND(&transfers->stores.copies, copy))
            return false;
    }
    return add_store_transitions(transfers, device, subject, use->current);
}

bool transfers_add_copies(struct transfers *transfers, struct device *device, struct run_uses *run,
                          const struct image_use *used)
{
    struct image *image = used->image;
    struct shared_image *shared = image->shared;
    const struct driver_queue *last =
        device_queue_numbered(device, atomic_exchange(&image->last_queue, run->queue->number));
    if (used->is_read && !shared->is_dormant) {
        shared->is_loaded_on_many_queues |=
            shared->loading_queue && shared->loading_queue != run->queue;
        shared->loading_queue = run->queue;
    }
    /* The layer drops the barriers that hand such an image to another family. */
    const bool changes_family = last && last->family != run->queue->family;
    for (uint32_t i = 0; i < subresource_count(device, image); i++) {
        struct subresource_use *use = &run->subresources.items[used->first_subresource + i];
        if (!use->last_touched_by && !changes_family)
            continue;
        const struct subject subject = subject_at(device, image, i);
        const uint32_t first_load = transfers->loads.copies.count;
        if (changes_family)
            doubt(&subject);
        if (use->last_touched_by &&
            !(plan_loads(transfers, device, &subject, use) &&
              plan_stores(transfers, device, run, &subject, use, first_load)))
            return false;
    }
    return true;
}

bool transfers_add_surfaces(struct transfers *transfers, struct device *device,
                            const struct image_use *used)
{
    const struct shared_image *shared = used->image->shared;
    if (!(used->is_read || used->is_written) ||
        !(shared->was_exported || storage_is_imported(shared)))
        return true;
    for (uint32_t i = 0; i < used->image->plane_count; i++) {
        vkmtl_iosurface *surface = shared->planes[i].surface;
        if (surface && (i == 0 || surface != shared->planes[i - 1].surface) &&
            !APPEND(&transfers->surfaces,
                    (struct surface_lock){surface,
                                          used->is_written ? 0 : VKMTL_IOSURFACE_LOCK_READ_ONLY}))
            return false;
    }
    return true;
}

static bool hold(struct transfers *transfers, const struct device *device, struct image *image)
{
    if (!APPEND(&transfers->images, image))
        return false;
    object_ref(&image->object);
    return true;
}

/* Loads that are compared later stay put; stores reuse the room of the others. Returns the size. */
static size_t place_in_staging(struct transfers *transfers)
{
    size_t kept = 0;
    ARRAY_FOR_EACH (load, &transfers->loads.copies) {
        load->offset = kept;
        kept += load->compares ? region_size(&load->region) : 0;
    }
    size_t loads_end = kept, stores_end = kept;
    ARRAY_FOR_EACH (load, &transfers->loads.copies) {
        transfers->host_loads |= load->is_staged || load->hinted.state;
        if (load->is_staged && !load->compares) {
            load->offset = loads_end;
            loads_end += region_size(&load->region);
        }
    }
    ARRAY_FOR_EACH (store, &transfers->stores.copies) {
        transfers->host_stores |= store->is_staged;
        store->offset = stores_end;
        /* A merge into texels without an address needs room for those too. */
        const bool needs_scratch =
            store->compares && !region_in_storage(store->image, &store->region).bytes;
        stores_end += store->is_staged ? region_size(&store->region) * (needs_scratch ? 2 : 1) : 0;
    }
    return MAX(loads_end, stores_end);
}

static VkResult reserve_room(struct transfers *transfers, struct device *device,
                             struct staging **staging)
{
    if (!ARRAY_RESERVE(device->callbacks, &transfers->regions,
                       MAX(transfers->loads.copies.count, transfers->stores.copies.count)) ||
        !ARRAY_RESERVE(device->callbacks, &transfers->loads.before, transfers->entrances.count) ||
        !ARRAY_RESERVE(device->callbacks, &transfers->loads.after, transfers->entrances.count))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const size_t size = place_in_staging(transfers);
    ARRAY_FOR_EACH (load, &transfers->loads.copies) {
        if (load->merges && !APPEND(&transfers->read_backs.copies, *load))
            return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    const VkResult result = size ? staging_reserve(staging, device, size) : VK_SUCCESS;
    if (size && result == VK_SUCCESS) {
        transfers->staging = *staging;
        transfers->staging->references++;
    }
    return result;
}

static bool share_storage(const struct image *one, const struct image *other)
{
    for (uint32_t i = 0; i < one->plane_count * other->plane_count; i++) {
        const struct plane *first = &one->shared->planes[i % one->plane_count],
                           *second = &other->shared->planes[i / one->plane_count];
        if (first->bytes ? first->bytes == second->bytes
                         : first->texture && first->texture == second->texture)
            return true;
    }
    return false;
}

/* A copy is made only between runs, so within one the reader has what was there before. */
static void check_readers(struct device *device, const struct run_uses *run,
                          const struct image *written)
{
    ARRAY_FOR_EACH (used, &run->images) {
        const struct image *reader = used->image;
        if (reader == written || !used->is_read || reader->shared->is_dormant ||
            !(storage_is_imported(reader->shared) || storage_is_imported(written->shared)) ||
            !(image_is_transferred(reader) || image_is_transferred(written)) ||
            !share_storage(written, reader))
            continue;
        const struct call call = call_on(device, "vkQueueSubmit");
        report(&call, NOTICE_UNSHAREABLE, &reader->object,
               "the batch also writes another image on the same Metal object, and with a copy "
               "between them this one sees that only in the next batch");
    }
}

VkResult transfers_plan(struct transfers *transfers, struct device *device, struct run_uses *run,
                        struct staging **staging)
{
    transfers->host_loads = transfers->host_stores =
        !is_zero(&device->backings->copied_memory_count);
    ARRAY_FOR_EACH (used, &run->images) {
        const struct shared_image *shared = used->image->shared;
        const struct backing *backing = shared->backing;
        if (!hold(transfers, device, used->image) ||
            (backing && backing->plan_run && !backing->plan_run(transfers, device, run, used)))
            return VK_ERROR_OUT_OF_HOST_MEMORY;
        if (used->is_written && !shared->is_dormant)
            check_readers(device, run, used->image);
        if (shared->mapped) {
            transfers->host_loads |= used->is_read || used->is_written;
            transfers->host_stores |= used->is_written;
        }
    }
    return reserve_room(transfers, device, staging);
}

VkResult transfers_plan_fetch(struct transfers *transfers, struct device *device,
                              struct image *image, struct staging **staging)
{
    bool has_memory = hold(transfers, device, image);
    for (uint32_t i = 0; has_memory && i < subresource_count(device, image); i++) {
        const struct subject subject = subject_at(device, image, i);
        has_memory = !layout_holds_texels(subject.layout) ||
                     plan_whole_stores(transfers, device, &subject, subject.layout);
    }
    return has_memory ? reserve_room(transfers, device, staging) : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static void pass_clear(struct transfer_pass *pass)
{
    pass->before.count = pass->copies.count = pass->after.count = 0;
}

void transfers_clear(struct transfers *transfers, struct device *device)
{
    ARRAY_FOR_EACH (image, &transfers->images)
        object_unref(device, &(*image)->object);
    transfers->images.count = transfers->surfaces.count = transfers->entrances.count = 0;
    staging_unref(transfers->staging, device);
    transfers->staging = NULL;
    pass_clear(&transfers->read_backs);
    pass_clear(&transfers->loads);
    pass_clear(&transfers->stores);
    transfers->host_loads = transfers->host_stores = false;
}

static void pass_finish(struct transfer_pass *pass)
{
    ARRAY_FINISH(&pass->before);
    ARRAY_FINISH(&pass->copies);
    ARRAY_FINISH(&pass->after);
}

void transfers_finish(struct transfers *transfers)
{
    ARRAY_FINISH(&transfers->images);
    ARRAY_FINISH(&transfers->surfaces);
    ARRAY_FINISH(&transfers->entrances);
    pass_finish(&transfers->read_backs);
    pass_finish(&transfers->loads);
    pass_finish(&transfers->stores);
    ARRAY_FINISH(&transfers->regions);
}
