/* One pass over a way's image, in each of the forms that Vulkan has for it. */
#ifndef CASES_ACCESS_PASS_H
#define CASES_ACCESS_PASS_H

#include "pipeline.h"

/* Flags of a way's variant. */
enum {
    PASS_FORM_2 = 1 << 0,
    PASS_DYNAMIC = 1 << 1,
    PASS_IMAGELESS = 1 << 2,
    PASS_MULTIVIEW = 1 << 3, /* The way's written layers are the views. */
    PASS_IN_SECONDARY = 1 << 4,
    PASS_SUSPENDED = 1 << 5,      /* Dynamic, and resumed for its contents. */
    PASS_FROM_UNDEFINED = 1 << 6, /* The pass itself takes the image to the way's layout. */
    PASS_STORES_NOTHING = 1 << 7,
};

enum role {
    ROLE_NONE,   /* The pass has no attachment. */
    ROLE_TARGET, /* Colour or depth, by the format. */
    ROLE_INPUT,
    ROLE_RESOLVE,
};

struct pass {
    enum role role; /* Of the scene's image. */
    VkAttachmentLoadOp load;
    VkRect2D area;
    /* May be NULL. Gets a `struct drawing` that suits the pass. */
    void (*contents)(struct scene *scene, const void *drawing);
};

void pass_record(struct scene *scene, struct pass pass);

#endif
