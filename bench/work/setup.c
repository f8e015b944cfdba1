#include <stdio.h>

#include "layers/test_driver.h"
#include "probes/capture.h"
#include "work.h"

bool setup_shares(enum setup setup)
{
    return setup == SHARING || setup == MIRRORING || setup == SHARING_ON_HEAPS;
}

static struct context *context_of(enum setup setup, bool traced)
{
    const bool on_heaps = setup == BARE_ON_HEAPS || setup == SHARING_ON_HEAPS;
    return CONTEXT(.metal = setup_shares(setup) ? METAL_BOTH : METAL_NEITHER,
                   .environment = {traced ? "VKMETAL_TRACE=1" : "VKMETAL_TRACE=0",
                                   setup == MIRRORING ? "VKMETAL_FORCE_MIRROR=1"
                                   : on_heaps         ? "TEST_DRIVER=kosmickrisp"
                                                      : NULL},
                   .layers_lowest = {setup == VALIDATED ? VALIDATION_LAYER
                                     : on_heaps         ? TEST_DRIVER_LAYER_NAME
                                                        : NULL},
                   .no_vkmetal = setup == VALIDATED, .no_validation = true);
}

struct context *bench_context(enum setup setup)
{
    return context_of(setup, false);
}

void require_backing(enum setup setup, const struct image_options *options, const char *backing)
{
    struct context *ctx = context_of(setup, true);
    capture_begin();
    struct image image = image_create(ctx, options);
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);
    context_destroy(ctx);
    const char *trace = capture_end();
    char words[32];
    snprintf(words, sizeof words, ": %s", backing);
    if (count_lines_with(trace, ", format ", words) == 0)
        FAIL("%sthe image's backing is not \"%s\"", trace, backing);
}
