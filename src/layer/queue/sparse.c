#include "queue/sparse.h"

#include <string.h>

#include "checks/report.h"
#include "core/memory.h"

/* Hands out a block's bytes in order. Without a block it only adds up the sizes. */
struct packer {
    uint8_t *block;
    size_t used;
};

/* Every structure here is a multiple of 8 bytes, so all stay aligned. */
static void *pack(struct packer *packer, const void *items, size_t size)
{
    uint8_t *copy = packer->block ? packer->block + packer->used : NULL;
    packer->used += size;
    return copy && size ? memcpy(copy, items, size) : copy;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `Info` is a type. */
#define PACK_BINDS(Info, count, member)                                                            \
    do {                                                                                           \
        Info *infos = pack(packer, info->member, info->count * sizeof(Info));                      \
        for (uint32_t i = 0; i < info->count; i++) {                                               \
            const Info *own = &info->member[i];                                                    \
            const __typeof__(own->pBinds) binds =                                                  \
                pack(packer, own->pBinds, own->bindCount * sizeof(*own->pBinds));                  \
            if (infos)                                                                             \
                infos[i].pBinds = binds;                                                           \
        }                                                                                          \
        if (copy)                                                                                  \
            copy->member = infos;                                                                  \
    } while (0)
/* NOLINTEND(bugprone-macro-parentheses) */

static VkBindSparseInfo *pack_all(struct packer *packer, const VkBindSparseInfo *info)
{
    VkBindSparseInfo *copy = pack(packer, info, sizeof(*info));
    PACK_BINDS(VkSparseBufferMemoryBindInfo, bufferBindCount, pBufferBinds);
    PACK_BINDS(VkSparseImageOpaqueMemoryBindInfo, imageOpaqueBindCount, pImageOpaqueBinds);
    PACK_BINDS(VkSparseImageMemoryBindInfo, imageBindCount, pImageBinds);
    return copy;
}

VkBindSparseInfo *sparse_binds_copy(const struct device *device, const VkBindSparseInfo *info)
{
    struct packer packer = {0};
    (void)pack_all(&packer, info);
    packer = (struct packer){
        .block = host_alloc(device->callbacks, packer.used, VK_SYSTEM_ALLOCATION_SCOPE_DEVICE)};
    return packer.block ? pack_all(&packer, info) : NULL;
}

/* Lavapipe binds a memory's file, and an import of host memory has none. */
static bool check_memory(struct device *device, VkDeviceMemory handle)
{
    const struct memory *memory = find_memory(device, handle);
    if (!memory || !memory_is_host_import(memory) ||
        !(device->driver->is_cpu || memory_base_offset(memory)))
        return true;
    const struct call call = call_on(device, "vkQueueBindSparse");
    report(&call, NOTICE_MISFIT, &memory->object,
           "the memory is a Metal object's bytes, which this driver cannot bind sparsely");
    return false;
}

#define CHECK_BINDS(count, member)                                                                 \
    for (uint32_t i = 0; i < info->count; i++) {                                                   \
        for (uint32_t n = 0; n < info->member[i].bindCount; n++)                                   \
            fits = fits && check_memory(device, info->member[i].pBinds[n].memory);                 \
    }

bool sparse_binds_check(struct device *device, const VkBindSparseInfo *info)
{
    bool fits = true;
    CHECK_BINDS(bufferBindCount, pBufferBinds)
    CHECK_BINDS(imageOpaqueBindCount, pImageOpaqueBinds)
    CHECK_BINDS(imageBindCount, pImageBinds)
    return fits;
}
