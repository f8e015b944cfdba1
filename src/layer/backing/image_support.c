#include "backing/image_support.h"

#include <string.h>

#include "util/numbers.h"

enum {
    ENTRY_EMPTY,
    ENTRY_FILLING,
    ENTRY_FILLED
};

static bool is_answer(VkResult result)
{
    return result == VK_SUCCESS || result == VK_ERROR_FORMAT_NOT_SUPPORTED;
}

static VkResult ask_about_type(const struct driver *driver, VkPhysicalDeviceImageFormatInfo2 info,
                               VkExternalMemoryHandleTypeFlagBits type,
                               struct image_support *support)
{
    const VkPhysicalDeviceExternalImageFormatInfo asked = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO, NULL, type};
    VkExternalImageFormatProperties external = {
        .sType = VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES};
    VkImageFormatProperties2 properties = {.sType = VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2,
                                           .pNext = &external};
    info.pNext = &asked;
    const VkResult result = driver->instance->next.GetPhysicalDeviceImageFormatProperties2(
        driver->handle, &info, &properties);
    const VkFlags needed = type == HOST_HANDLE_TYPE ? VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT
                                                    : VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT;
    if (result == VK_SUCCESS &&
        ((type == HOST_HANDLE_TYPE && driver->denies_host_import) ||
         (external.externalMemoryProperties.externalMemoryFeatures & needed)))
        support->handle_types |= type;
    return result;
}

/* False when the driver gave no answer, which must not be remembered. */
static bool ask_driver(const struct driver *driver, struct image_kind kind,
                       struct image_support *support)
{
    const struct instance_commands *next = &driver->instance->next;
    *support = (struct image_support){0};
    next->GetPhysicalDeviceFormatProperties(driver->handle, kind.format, &support->features);
    const VkPhysicalDeviceImageFormatInfo2 info = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2,
        .format = kind.format,
        .type = kind.type,
        .tiling = kind.tiling,
        .usage = kind.usage,
        .flags = kind.flags,
    };
    VkImageFormatProperties2 properties = {.sType = VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2};
    const VkResult result =
        next->GetPhysicalDeviceImageFormatProperties2(driver->handle, &info, &properties);
    if (result != VK_SUCCESS)
        return is_answer(result);
    support->exists = true;
    support->limits = properties.imageFormatProperties;
    return (!driver->has_host_import ||
            is_answer(ask_about_type(driver, info, HOST_HANDLE_TYPE, support))) &&
           (!driver_has_heaps(driver) ||
            is_answer(ask_about_type(driver, info, HEAP_HANDLE_TYPE, support)));
}

struct image_support image_support_of(const struct driver *driver, struct support_cache *cache,
                                      struct image_kind kind)
{
    enum {
        MOST_PROBES = 8
    };
    const uint32_t hash =
        (kind.format * 31U + kind.usage * 7U + kind.flags * 3U + kind.type) * 2U + kind.tiling;
    struct support_entry *vacant = NULL;
    for (uint32_t probe = 0; cache && !vacant && probe < MOST_PROBES; probe++) {
        struct support_entry *entry = &cache->entries[(hash + probe) % COUNT_OF(cache->entries)];
        if (entry->state == ENTRY_FILLED && memcmp(&entry->kind, &kind, sizeof(kind)) == 0)
            return entry->support;
        if (entry->state == ENTRY_EMPTY)
            vacant = entry;
    }
    struct image_support support;
    unsigned empty = ENTRY_EMPTY;
    if (ask_driver(driver, kind, &support) && vacant &&
        atomic_compare_exchange_strong(&vacant->state, &empty, ENTRY_FILLING)) {
        vacant->kind = kind;
        vacant->support = support;
        vacant->state = ENTRY_FILLED;
    }
    return support;
}

bool image_fits(const struct image *image, const VkImageFormatProperties *limits)
{
    return image->extent.width <= limits->maxExtent.width &&
           image->extent.height <= limits->maxExtent.height &&
           image->extent.depth <= limits->maxExtent.depth &&
           image->levels <= limits->maxMipLevels && image->layers <= limits->maxArrayLayers &&
           (image->samples & limits->sampleCounts);
}

#define FEATURE(NAME) VK_FORMAT_FEATURE_##NAME##_BIT

/* What a program may count on for a usage, having asked about optimal tiling. */
static const struct {
    VkImageUsageFlags usage;
    VkFormatFeatureFlags vital;
    VkFormatFeatureFlags proxied;
} features_by_usage[] = {
    {VK_IMAGE_USAGE_SAMPLED_BIT,
     FEATURE(SAMPLED_IMAGE) | FEATURE(SAMPLED_IMAGE_FILTER_LINEAR) |
         FEATURE(SAMPLED_IMAGE_FILTER_MINMAX),
     0},
    {VK_IMAGE_USAGE_STORAGE_BIT, FEATURE(STORAGE_IMAGE) | FEATURE(STORAGE_IMAGE_ATOMIC), 0},
    {VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
     FEATURE(COLOR_ATTACHMENT) | FEATURE(COLOR_ATTACHMENT_BLEND), 0},
    {VK_IMAGE_USAGE_TRANSFER_SRC_BIT, FEATURE(TRANSFER_SRC), FEATURE(BLIT_SRC)},
    {VK_IMAGE_USAGE_TRANSFER_DST_BIT, FEATURE(TRANSFER_DST),
     FEATURE(BLIT_DST) | FEATURE(COLOR_ATTACHMENT)},
};

bool find_linear_twin(const struct driver *driver, struct support_cache *cache,
                      struct image_kind optimal, bool planes_apart, struct linear_twin *twin)
{
    const VkImageCreateFlags harmless = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT |
                                        VK_IMAGE_CREATE_EXTENDED_USAGE_BIT |
                                        VK_IMAGE_CREATE_ALIAS_BIT | VK_IMAGE_CREATE_DISJOINT_BIT;
    if (optimal.flags & ~harmless)
        return false;
    twin->kind = kind_with_transfers(optimal);
    twin->kind.tiling = VK_IMAGE_TILING_LINEAR;
    struct image_support support = image_support_of(driver, cache, twin->kind);
    if (planes_apart && (support.features.linearTilingFeatures & FEATURE(DISJOINT))) {
        twin->kind.flags |= VK_IMAGE_CREATE_DISJOINT_BIT;
        support = image_support_of(driver, cache, twin->kind);
    }
    const bool lacks_disjoint = (twin->kind.flags & VK_IMAGE_CREATE_DISJOINT_BIT) &&
                                !(support.features.linearTilingFeatures & FEATURE(DISJOINT));
    if (!(support.handle_types & HOST_HANDLE_TYPE) || lacks_disjoint)
        return false;

    const VkFormatFeatureFlags missing =
        support.features.optimalTilingFeatures & ~support.features.linearTilingFeatures;
    twin->limits = support.limits;
    twin->lost_features = 0;
    for (size_t i = 0; i < COUNT_OF(features_by_usage); i++) {
        if (!(optimal.usage & features_by_usage[i].usage))
            continue;
        if (missing & features_by_usage[i].vital)
            return false;
        twin->lost_features |= missing & features_by_usage[i].proxied;
    }
    return true;
}
