/* The trace names each image's backing, and why those before it could not serve. */
#include <string.h>

#include "layer/support.h"

#define TARGET (USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)

struct choice {
    const char *name;
    unsigned traits;
    bool on_surface;
    const char *backing;
    const char *why_not_alias;
};

static const struct choice choices[] = {
    {"heap", POSE_KOSMICKRISP, false, ": heap", NULL},
    {"alias_without_heaps", 0, false, ": alias", NULL},
    {"alias_of_a_surface", POSE_KOSMICKRISP, true, ": alias", NULL},
    {"copy_of_another_layout", POSE_KOSMICKRISP | TRAIT_OTHER_LAYOUT, false, ": mirror",
     "optimal tiling"},
    {"copy_of_refused_pages", POSE_RADV, true, ": mirror", "refuses"},
    {"copy_without_import", POSE_NVK, false, ": mirror", "imports no host memory"},
};

static const struct choice *chosen;

static void share_an_image(void)
{
    struct context *ctx = POSED_CONTEXT(chosen->traits, .environment = {"VKMETAL_TRACE=1"});
    struct image_options options = {.usage = chosen->on_surface ? USAGE_TRANSFER : TARGET};
    const void *declaration = DECLARE(TEXTURE, NULL);
    const void *import = IMPORT_SURFACE(KEEP(surface_new(&options, 0, 256)), declaration);
    options.next = chosen->on_surface ? import : declaration;
    struct image image = image_create(ctx, &options);
    check_exports_shared(ctx, &image);
    context_destroy(ctx);
}

CASE_TABLE(VKMETAL, the_trace_names_the_backing_and_why_not_a_better_one, choices)
{
    chosen = row;
    const char *trace = stderr_of(share_an_image);
    CHECK_LINES(trace, "exported its MTLTexture", row->backing, 1);
    /* Once when it is chosen, and once at the export. */
    CHECK_LINES(trace, "; not heap, as ", row->backing,
                strcmp(row->backing, ": heap") != 0 ? 2 : 0);
    CHECK_LINES(trace, "; not alias, as ", row->why_not_alias ? row->why_not_alias : "",
                row->why_not_alias ? 2 : 0);
}
