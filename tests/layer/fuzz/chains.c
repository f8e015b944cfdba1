/*
 * Builds a pNext chain from the input, with any links between its structures, and compares the
 * layer's measuring and editing with a plain model. Each structure is a heap block of exactly its
 * size, so AddressSanitizer sees any overrun.
 */
#include <stdlib.h>
#include <string.h>

#include "util/chain.h"
#include "util/numbers.h"

#define REQUIRE(condition) ((condition) ? (void)0 : abort())
#define KIND(STYPE, type)                                                                          \
    {                                                                                              \
        VK_STRUCTURE_TYPE_##STYPE, sizeof(type)                                                    \
    }

enum {
    MAX_LINKS = 48,
    MAX_EDITS = 16,
};

static const struct kind {
    VkStructureType type;
    size_t size;
} kinds[] = {
    KIND(EXPORT_METAL_OBJECT_CREATE_INFO_EXT, VkExportMetalObjectCreateInfoEXT),
    KIND(IMPORT_METAL_TEXTURE_INFO_EXT, VkImportMetalTextureInfoEXT),
    KIND(IMPORT_MEMORY_METAL_HANDLE_INFO_EXT, VkImportMemoryMetalHandleInfoEXT),
    KIND(EXTERNAL_MEMORY_IMAGE_CREATE_INFO, VkExternalMemoryImageCreateInfo),
    KIND(MEMORY_DEDICATED_ALLOCATE_INFO, VkMemoryDedicatedAllocateInfo),
    KIND(PHYSICAL_DEVICE_VULKAN_1_2_FEATURES, VkPhysicalDeviceVulkan12Features),
    KIND(PHYSICAL_DEVICE_DESCRIPTOR_INDEXING_FEATURES, VkPhysicalDeviceDescriptorIndexingFeatures),
    {(VkStructureType)1000999001, sizeof(VkBaseInStructure) + 8},
};

struct input {
    const uint8_t *data;
    size_t size;
};

static unsigned take(struct input *input, size_t choices)
{
    if (input->size == 0)
        return 0;
    input->size--;
    return (unsigned)(*input->data++ % choices);
}

/* What a link should hold: every byte after its header is `mark`. */
struct expected {
    const struct kind *kind;
    uint8_t mark;
};

struct model {
    struct expected links[MAX_LINKS + MAX_EDITS];
    size_t count;
};

static void fill(VkBaseOutStructure *link, struct expected expected)
{
    link->sType = expected.kind->type;
    memset(link + 1, expected.mark, expected.kind->size - sizeof *link);
}

static VkBaseOutStructure *link_new(struct expected expected)
{
    VkBaseOutStructure *link = malloc(expected.kind->size);
    REQUIRE(link);
    link->pNext = NULL;
    fill(link, expected);
    return link;
}

static void check_chain(const void *first, const struct model *model)
{
    size_t i = 0;
    CHAIN_FOR_EACH (link, first) {
        REQUIRE(i < model->count && link->sType == model->links[i].kind->type);
        for (size_t at = sizeof *link; at < model->links[i].kind->size; at++)
            REQUIRE(((const uint8_t *)link)[at] == model->links[i].mark);
        i++;
    }
    REQUIRE(i == model->count);
}

static VKAPI_ATTR void *VKAPI_CALL allocate(void *budget, size_t size, size_t alignment,
                                            VkSystemAllocationScope scope)
{
    (void)alignment;
    (void)scope;
    return --*(int *)budget == 0 ? NULL : malloc(size);
}

static VKAPI_ATTR void VKAPI_CALL release(void *budget, void *block)
{
    (void)budget;
    free(block);
}

static void edit_link(struct chain *chain, struct model *model, struct expected change)
{
    VkBaseOutStructure *copy = chain_edit(chain, change.kind->type);
    size_t i = 0;
    while (i < model->count && model->links[i].kind != change.kind)
        i++;
    REQUIRE(chain->out_of_memory || (copy != NULL) == (i < model->count));
    if (copy) {
        fill(copy, change);
        model->links[i] = change;
    }
}

static void remove_links(struct chain *chain, struct model *model, const struct kind *kind)
{
    chain_remove(chain, kind->type);
    size_t kept = 0;
    for (size_t i = 0; i < model->count; i++) {
        if (model->links[i].kind != kind)
            model->links[kept++] = model->links[i];
    }
    model->count = kept;
}

static void edit(const void *first, struct model model, struct input *input)
{
    int budget = (int)take(input, 16); /* The allocation that fails; 0 is none. */
    const VkAllocationCallbacks callbacks = {
        .pUserData = &budget, .pfnAllocation = allocate, .pfnFree = release};
    VkBaseOutStructure *added[MAX_EDITS] = {0};
    struct chain chain;
    chain_init(&chain, first, &callbacks);
    for (size_t i = 0; i < MAX_EDITS && input->size; i++) {
        const struct expected change = {&kinds[take(input, COUNT_OF(kinds))], (uint8_t)(128 + i)};
        const unsigned action = take(input, 3);
        if (action == 0) {
            edit_link(&chain, &model, change);
        } else if (action == 1) {
            remove_links(&chain, &model, change.kind);
        } else {
            chain_prepend(&chain, added[i] = link_new(change));
            memmove(model.links + 1, model.links, model.count++ * sizeof model.links[0]);
            model.links[0] = change;
        }
        if (!chain.out_of_memory)
            check_chain(chain.first, &model);
    }
    chain_finish(&chain);
    for (size_t i = 0; i < MAX_EDITS; i++)
        free(added[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct input input = {data, size};
    struct model model = {.count = take(&input, MAX_LINKS + 1)};
    VkBaseOutStructure *links[MAX_LINKS] = {0};
    for (size_t i = 0; i < model.count; i++) {
        model.links[i] = (struct expected){&kinds[take(&input, COUNT_OF(kinds))], (uint8_t)i};
        links[i] = link_new(model.links[i]);
        if (i > 0)
            links[i - 1]->pNext = links[i];
    }
    const size_t back_to = take(&input, 3 * MAX_LINKS);
    const bool cyclic = back_to < model.count;
    if (cyclic)
        links[model.count - 1]->pNext = links[back_to];

    const size_t limit = 1 + take(&input, 2 * MAX_LINKS);
    size_t length = SIZE_MAX;
    const enum chain_shape shape = chain_measure(links[0], limit, &length);
    REQUIRE(length == MIN(model.count, limit));
    if (model.count <= limit)
        REQUIRE(shape == (cyclic ? CHAIN_CYCLIC : CHAIN_FINITE));
    else
        REQUIRE(shape == CHAIN_TOO_LONG || (cyclic && shape == CHAIN_CYCLIC));

    if (!cyclic) {
        edit(links[0], model, &input);
        check_chain(links[0], &model); /* The program's own structures are never written. */
    }
    for (size_t i = 0; i < model.count; i++)
        free(links[i]);
    return 0;
}
