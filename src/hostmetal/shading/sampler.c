#include "shading/sampler.h"

#include <float.h>

enum {
    MAX_ANISOTROPY = 16
};

struct sampler_descriptor {
    struct object object;
    struct string *label;
    NSUInteger minification, magnification, mip_filter, s_mode, t_mode, r_mode, border, compare,
        anisotropy;
    BOOL is_normalized;
    float least_level, most_level;
};

static const struct sampler_descriptor sampler_descriptor_defaults = {
    .anisotropy = 1, .is_normalized = YES, .most_level = FLT_MAX};

STRING_PROPERTY(label, sampler_descriptor, label)
PROPERTY(minification, sampler_descriptor, NSUInteger, minification)
PROPERTY(magnification, sampler_descriptor, NSUInteger, magnification)
PROPERTY(mip_filter, sampler_descriptor, NSUInteger, mip_filter)
PROPERTY(s_mode, sampler_descriptor, NSUInteger, s_mode)
PROPERTY(t_mode, sampler_descriptor, NSUInteger, t_mode)
PROPERTY(r_mode, sampler_descriptor, NSUInteger, r_mode)
PROPERTY(border, sampler_descriptor, NSUInteger, border)
PROPERTY(compare, sampler_descriptor, NSUInteger, compare)
PROPERTY(anisotropy, sampler_descriptor, NSUInteger, anisotropy)
PROPERTY(is_normalized, sampler_descriptor, BOOL, is_normalized)
PROPERTY(least_level, sampler_descriptor, float, least_level)
PROPERTY(most_level, sampler_descriptor, float, most_level)

RECORD_CLASS(sampler_descriptor_class, MTLSamplerDescriptor, sampler_descriptor, "s",
             METHODS(PROPERTY_ROWS("label", "setLabel:", label),
                     PROPERTY_ROWS("minFilter", "setMinFilter:", minification),
                     PROPERTY_ROWS("magFilter", "setMagFilter:", magnification),
                     PROPERTY_ROWS("mipFilter", "setMipFilter:", mip_filter),
                     PROPERTY_ROWS("sAddressMode", "setSAddressMode:", s_mode),
                     PROPERTY_ROWS("tAddressMode", "setTAddressMode:", t_mode),
                     PROPERTY_ROWS("rAddressMode", "setRAddressMode:", r_mode),
                     PROPERTY_ROWS("borderColor", "setBorderColor:", border),
                     PROPERTY_ROWS("compareFunction", "setCompareFunction:", compare),
                     PROPERTY_ROWS("maxAnisotropy", "setMaxAnisotropy:", anisotropy),
                     PROPERTY_ROWS("normalizedCoordinates",
                                   "setNormalizedCoordinates:", is_normalized),
                     PROPERTY_ROWS("lodMinClamp", "setLodMinClamp:", least_level),
                     PROPERTY_ROWS("lodMaxClamp", "setLodMaxClamp:", most_level)));

static bool require_address_mode(struct call call, const struct sampler_descriptor *from,
                                 NSUInteger mode)
{
    return require_enumerated(call, "MTLSamplerAddressMode", mode,
                              MTLSamplerAddressModeClampToBorderColor) &&
           REQUIRE(call,
                   from->is_normalized || (mode != MTLSamplerAddressModeRepeat &&
                                           mode != MTLSamplerAddressModeMirrorRepeat),
                   "a sampler whose coordinates are not normalized cannot repeat");
}

static struct sampler *new_sampler(struct device *self, SELECTOR,
                                   const struct sampler_descriptor *from)
{
    const struct call call = THIS_METHOD;
    if (!require_class(call, from, &sampler_descriptor_class.spec, "the descriptor") ||
        !require_enumerated(call, "MTLSamplerMinMagFilter", from->minification,
                            MTLSamplerMinMagFilterLinear) ||
        !require_enumerated(call, "MTLSamplerMinMagFilter", from->magnification,
                            MTLSamplerMinMagFilterLinear) ||
        !require_enumerated(call, "MTLSamplerMipFilter", from->mip_filter,
                            MTLSamplerMipFilterLinear) ||
        !require_enumerated(call, "MTLSamplerBorderColor", from->border,
                            MTLSamplerBorderColorOpaqueWhite) ||
        !require_enumerated(call, "MTLCompareFunction", from->compare, MTLCompareFunctionAlways) ||
        !require_address_mode(call, from, from->s_mode) ||
        !require_address_mode(call, from, from->t_mode) ||
        !require_address_mode(call, from, from->r_mode) ||
        !REQUIRE(call, from->anisotropy >= 1 && from->anisotropy <= MAX_ANISOTROPY,
                 "maxAnisotropy is %lu, and must be from 1 to %d", from->anisotropy,
                 MAX_ANISOTROPY))
        return NULL;
    static atomic_flag warned = ATOMIC_FLAG_INIT;
    if (from->anisotropy > 1)
        warn_once(call, &warned, "a Mac may differ: hostmetal does not filter anisotropically");
    struct sampler *sampler = state_new(call, &sampler_class, self, from->label);
    if (sampler)
        sampler->values = (struct hm_sampler){
            .address = {(uint8_t)from->s_mode, (uint8_t)from->t_mode, (uint8_t)from->r_mode},
            .magnifies_linearly = (uint8_t)from->magnification,
            .minifies_linearly = (uint8_t)from->minification,
            .mip_filter = (uint8_t)from->mip_filter,
            .compare = (uint8_t)from->compare,
            .border = (uint8_t)from->border,
            .counts_pixels = !from->is_normalized,
            .least_level = from->least_level,
            .most_level = from->most_level,
        };
    return sampler;
}

struct class_spec sampler_class = {
    .name = "HostMTLSamplerState",
    .parent = &state_class,
    .size = sizeof(struct sampler),
    .protocols = {"MTLSamplerState"},
};

const struct category device_sampler_methods = {
    .target = &device_class,
    METHODS(METHOD("newSamplerStateWithDescriptor:", new_sampler)),
};
