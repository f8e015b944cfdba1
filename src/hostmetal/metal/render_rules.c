#include "metal/render_rules.h"

#include "metal/encoder.h"
#include "metal/texture_region.h"
#include "system/numbers.h"

const char *attachment_name(size_t index)
{
    static const char *const names[ATTACHMENT_COUNT] = {
        "colour attachment 0",   "colour attachment 1", "colour attachment 2",
        "colour attachment 3",   "colour attachment 4", "colour attachment 5",
        "colour attachment 6",   "colour attachment 7", "the depth attachment",
        "the stencil attachment"};
    return names[index];
}

bool store_resolves(MTLStoreAction store)
{
    return store == MTLStoreActionMultisampleResolve ||
           store == MTLStoreActionStoreAndMultisampleResolve;
}

static bool is_memoryless(const struct texture *texture)
{
    return storage_mode_of(texture->resource.options) == MTLStorageModeMemoryless;
}

static MTLSize extent_of(const struct target *target)
{
    return shape_level_extent(&target->texture->shape, target->level);
}

static bool format_suits(const struct format *format, size_t index)
{
    return index < COLOR_ATTACHMENTS   ? format->kind == FORMAT_COLOR
           : index == DEPTH_ATTACHMENT ? format_has_depth(format)
                                       : format_has_stencil(format);
}

static bool require_target(struct call call, const struct command_buffer *commands,
                           const struct target *target, size_t index, size_t layers)
{
    const struct texture *texture = target->texture;
    const char *name = attachment_name(index);
    if (!require_resource(call, commands, &texture->resource, &texture_class, name) ||
        !REQUIRE(call, texture_allows(texture, MTLTextureUsageRenderTarget),
                 "a texture of %s lacks MTLTextureUsageRenderTarget", name) ||
        !REQUIRE(call, format_suits(texture->format, index), "%s cannot be %s", name,
                 texture->format->name) ||
        !REQUIRE(call, texture->shape.type != MTLTextureTypeTextureBuffer,
                 "%s cannot be a texture buffer", name) ||
        !require_level_and_slice(call, texture, target->slice, target->level))
        return false;
    const bool is_3d = texture->shape.type == MTLTextureType3D;
    return REQUIRE(
        call,
        range_fits(target->depth_plane, is_3d ? layers : 1, extent_of(target).depth) &&
            range_fits(target->slice, is_3d ? 1 : layers, shape_slice_count(&texture->shape)),
        "%zu layers from slice %zu and depth plane %zu are outside %s", layers, target->slice,
        target->depth_plane, name);
}

static bool require_resolve(struct call call, const struct attachment *attachment, size_t index)
{
    const struct texture *from = attachment->target.texture, *to = attachment->resolve.texture;
    const MTLSize size = extent_of(&attachment->target), resolved = extent_of(&attachment->resolve);
    const char *name = attachment_name(index);
    const NSUInteger last_filter = index == DEPTH_ATTACHMENT
                                       ? (NSUInteger)MTLMultisampleDepthResolveFilterMax
                                       : MTLMultisampleStencilResolveFilterDepthResolvedSample;
    return REQUIRE(call, from->shape.samples > 1 && to->shape.samples == 1,
                   "%s resolves %zu samples into %zu, but must resolve several into 1", name,
                   from->shape.samples, to->shape.samples) &&
           REQUIRE(call, from->format == to->format, "%s is %s, but its resolve texture is %s",
                   name, from->format->name, to->format->name) &&
           REQUIRE(call, index >= COLOR_ATTACHMENTS || format_is_filterable(from->format),
                   "%s cannot be resolved", from->format->name) &&
           REQUIRE(call, size.width == resolved.width && size.height == resolved.height,
                   "%s is %lux%lu, but its resolve texture is %lux%lu", name, size.width,
                   size.height, resolved.width, resolved.height) &&
           REQUIRE(call, !is_memoryless(to), "the resolve texture of %s is memoryless", name) &&
           REQUIRE(call, attachment->resolve_filter <= last_filter,
                   "%lu is not a resolve filter of %s", attachment->resolve_filter, name);
}

bool require_valid_store(struct call call, const struct attachment *attachment, size_t index,
                         MTLStoreAction store)
{
    const char *name = attachment_name(index);
    const bool has_resolve = attachment->resolve.texture;
    return store == MTLStoreActionUnknown ||
           (REQUIRE(
                call,
                store < MTLStoreActionUnknown ||
                    (store == MTLStoreActionCustomSampleDepthStore && index == DEPTH_ATTACHMENT),
                "%lu is not a store action of %s", store, name) &&
            REQUIRE(call, has_resolve || !store_resolves(store),
                    "%s resolves, but has no resolve texture", name) &&
            REQUIRE(call,
                    !has_resolve || store_resolves(store) ||
                        attachment->store == MTLStoreActionUnknown,
                    "%s has a resolve texture, but its store action does not resolve", name) &&
            REQUIRE(call,
                    !is_memoryless(attachment->target.texture) || store == MTLStoreActionDontCare ||
                        store == MTLStoreActionMultisampleResolve,
                    "%s is memoryless, so it cannot be stored", name));
}

static bool require_attachment(struct call call, const struct command_buffer *commands,
                               const struct render_pass *pass, size_t index)
{
    const struct attachment *attachment = &pass->attachments[index];
    const char *name = attachment_name(index);
    return require_target(call, commands, &attachment->target, index, pass->area.layers) &&
           REQUIRE(call, attachment->load <= MTLLoadActionClear, "%lu is not a load action",
                   attachment->load) &&
           REQUIRE(call,
                   attachment->load != MTLLoadActionLoad ||
                       !is_memoryless(attachment->target.texture),
                   "%s is memoryless, so it cannot be loaded", name) &&
           require_valid_store(call, attachment, index, attachment->store) &&
           (!attachment->resolve.texture ||
            (require_target(call, commands, &attachment->resolve, index, pass->area.layers) &&
             require_resolve(call, attachment, index)));
}

static bool require_depth_with_stencil(struct call call, const struct render_pass *pass)
{
    const struct attachment *stencil = &pass->attachments[STENCIL_ATTACHMENT];
    const struct texture *depths = pass->attachments[DEPTH_ATTACHMENT].target.texture,
                         *stencils = stencil->target.texture;
    return REQUIRE(call,
                   !depths || !stencils || depths->root == stencils->root ||
                       (depths->format->kind == FORMAT_DEPTH &&
                        stencils->format->kind == FORMAT_STENCIL),
                   "with a format that has both, depth and stencil must be one texture") &&
           REQUIRE(call, depths || !stencil->resolve.texture || !stencil->resolve_filter,
                   "the stencil's resolve filter needs a depth attachment");
}

bool require_valid_pass(struct call call, const struct command_buffer *commands,
                        struct render_pass *pass)
{
    struct pass_area *area = &pass->area;
    size_t width = SIZE_MAX, height = SIZE_MAX, samples = 0;
    area->layers = larger(area->layers, 1);
    for (size_t i = 0; i < ATTACHMENT_COUNT; i++) {
        const struct target *target = &pass->attachments[i].target;
        if (!target->texture) {
            if (!REQUIRE(call, !pass->attachments[i].resolve.texture,
                         "%s has a resolve texture, but no texture", attachment_name(i)))
                return false;
            continue;
        }
        if (!require_attachment(call, commands, pass, i) ||
            !REQUIRE(call, !samples || samples == target->texture->shape.samples,
                     "%s has %zu samples, but an earlier attachment has %zu", attachment_name(i),
                     target->texture->shape.samples, samples))
            return false;
        samples = target->texture->shape.samples;
        width = smaller(width, extent_of(target).width);
        height = smaller(height, extent_of(target).height);
    }
    if (!samples)
        return REQUIRE(call,
                       area->width && area->height && is_valid_sample_count(area->default_samples),
                       "a pass without attachments needs renderTargetWidth, renderTargetHeight and "
                       "defaultRasterSampleCount");
    area->width = area->width ? area->width : width;
    area->height = area->height ? area->height : height;
    return REQUIRE(call, area->width <= width && area->height <= height,
                   "the render target is %zux%zu, but the attachments cover only %zux%zu",
                   area->width, area->height, width, height) &&
           require_depth_with_stencil(call, pass);
}
