#include <string.h>

#include "probes/capture.h"
#include "work.h"

struct context *bench_context(enum setup setup)
{
    static const struct context_options setups[] = {
        [BARE] = {.metal = METAL_NEITHER},
        [SHARING] = {.metal = METAL_BOTH},
        [MIRRORING] = {.environment = {"VKMETAL_FORCE_MIRROR=1"}},
        [VALIDATED] = {.metal = METAL_NEITHER,
                       .no_vkmetal = true,
                       .layers_lowest = {"VK_LAYER_KHRONOS_validation"}},
    };
    struct context_options options = setups[setup];
    options.no_validation = true;
    return context_create(&options);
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
