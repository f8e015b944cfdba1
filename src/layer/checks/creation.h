/* The Metal structures in a creation's chain: checked, gathered, and kept from the driver. */
#ifndef LAYER_CHECKS_CREATION_H
#define LAYER_CHECKS_CREATION_H

#include "checks/report.h"
#include "util/chain.h"

enum creates {
    CREATES_INSTANCE,
    CREATES_DEVICE,
    CREATES_MEMORY,
    CREATES_BUFFER,
    CREATES_BUFFER_VIEW,
    CREATES_IMAGE,
    CREATES_IMAGE_VIEW,
    CREATES_SEMAPHORE,
    CREATES_EVENT,
};

struct creation {
    struct chain chain;                       /* For the driver. */
    VkExportMetalObjectTypeFlagsEXT declared; /* Only the bits that fit the object. */
    /* The first of each kind, where it belongs. Textures may repeat: walk on from this one. */
    const VkImportMetalBufferInfoEXT *buffer;
    const VkImportMetalTextureInfoEXT *texture;
    const VkImportMetalIOSurfaceInfoEXT *surface;
    const VkImportMetalSharedEventInfoEXT *event;
    const VkImportMemoryMetalHandleInfoEXT *handle;
};

/* Finish it even when this fails. What the driver has natively stays in the chain, unchecked. */
VkResult creation_init(struct creation *creation, const struct call *call, enum creates creates,
                       const void *first);
void creation_finish(struct creation *creation);

/* Reports a chain that is cyclic or too long. `*length` is the number of links safe to read. */
bool check_chain(const struct call *call, const void *first, size_t limit, size_t *length);

/* Report a use of an extension that the call's device did not enable. The chain must be finite. */
void check_chain_extensions(const struct call *call, const void *first);
void check_objects_enabled(const struct call *call, const char *what);
void check_external_memory_enabled(const struct call *call, const char *what);

struct plane_rules {
    enum message invalid_value, not_a_plane, not_first_plane, missing_plane;
};

/* The plane that a program's `plane` member stands for, or -1 when the image has no such plane. */
int check_plane(const struct call *call, const struct object *subject,
                const struct plane_rules *rules, VkImageAspectFlagBits plane, uint32_t plane_count);

#endif
