#include <string.h>

#include "probes/capture.h"
#include "work.h"

struct context *bench_context(enum setup setup)
{
    return CONTEXT(.metal = setup == BARE || setup == VALIDATED ? METAL_NEITHER : METAL_BOTH,
                   .environment = {setup == MIRRORING ? "VKMETAL_FORCE_MIRROR=1" : NULL},
                   .layers_lowest = {setup == VALIDATED ? "VK_LAYER_KHRONOS_validation" : NULL},
                   .no_vkmetal = setup == VALIDATED, .no_validation = true);
}

void require_alias_path(const struct image_options *options)
{
    struct context *ctx = CONTEXT(.no_validation = true, .environment = {"VKMETAL_TRACE=1"});
    capture_begin();
    struct image image = image_create(ctx, options);
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);
    context_destroy(ctx);
    const char *trace = capture_end();
    if (!strstr(trace, ": alias"))
        FAIL("the image does not take the alias path:\n%s", trace);
}
