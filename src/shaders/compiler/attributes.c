#include "compiler/attributes.h"

#include <stdio.h>

#define ROLE_NAME(name) " " #name

struct feature {
    const char *words, *name;
};

static const char *feature_of(const struct tokens *tokens, size_t i, const struct feature *features)
{
    for (; features->words; features++) {
        if (token_in(tokens, i, features->words))
            return features->name;
    }
    return NULL;
}

/* With one sample, the centre, the centroid and the sample are the same place. */
static const struct feature interpolations[] = {
    {"center_perspective centroid_perspective sample_perspective", "HM_PERSPECTIVE"},
    {"center_no_perspective centroid_no_perspective sample_no_perspective", "HM_LINEAR"},
    {"flat", "HM_FLAT"},
    {0},
};

static void add_attribute(const struct tokens *tokens, size_t name, struct text *out)
{
    const struct range arguments = arguments_of(tokens, name);
    const char *interpolation = feature_of(tokens, name, interpolations), *close = ")";
    if (token_in(tokens, name, "invariant raster_order_group maybe_unused id") ||
        (token_in(tokens, name, "index") && token_in(tokens, arguments.first, "0")))
        return;
    if (interpolation) {
        text_printf(out, ".interpolated(%s)", interpolation);
        return;
    }
    if (token_in(tokens, name, "user")) {
        text_add(out, ".user(\"");
        close = "\")";
    } else if (token_in(tokens, name, "function_constant")) {
        text_add(out, ".when(");
    } else if (!token_in(tokens, name, HM_ROLES(ROLE_NAME))) {
        text_printf(out, ".needs(\"%s[[%.*s]]\")",
                    token_in(tokens, name, "index") ? "dual-source blending, " : "the attribute ",
                    SPELLING(tokens, name));
        return;
    } else if (arguments.first == arguments.end || token_in(tokens, name, "depth")) {
        text_printf(out, ".as(HM_%.*s)", SPELLING(tokens, name));
        return;
    } else {
        text_printf(out, ".as(HM_%.*s, (int)(", SPELLING(tokens, name));
        close = "))";
    }
    tokens_spell(tokens, arguments, out);
    text_add(out, close);
}

bool add_attributes(const struct tokens *tokens, struct range declarator, struct text *out)
{
    const size_t name = declared_name(tokens, declarator);
    text_printf(out, "hm::Attributes(\"%.*s\")",
                SPELLING(tokens, name < declarator.end ? name : SIZE_MAX));
    bool is_input = false;
    for (size_t list = declarator.first; list < declarator.end; list = token_after(tokens, list)) {
        if (!token_opens_attributes(tokens, list))
            continue;
        for (size_t i = list + 2; i < tokens->at[list + 1].partner; i = token_after(tokens, i)) {
            if (!token_is_name(tokens, i))
                continue;
            add_attribute(tokens, i, out);
            is_input |= !token_in(tokens, i,
                                  "buffer texture sampler threadgroup function_constant "
                                  "raster_order_group maybe_unused");
        }
    }
    return is_input;
}

static bool refuse_feature(const struct tokens *tokens, size_t i, const char *feature,
                           struct shader_error *error)
{
    char message[128];
    snprintf(message, sizeof(message), "hostmetal does not support %s", feature);
    return token_fail(tokens, i, SHADER_UNSUPPORTED, message, error);
}

bool require_supported_kinds(const struct tokens *tokens, struct shader_error *error)
{
    static const struct feature kinds[] = {
        {"patch", "tessellation"},
        {"mesh object", "mesh shaders"},
        {"intersection", "ray tracing"},
        {"imageblock_data", "tile shaders"},
        {"visible stitchable", "visible functions"},
        {"host_name", "templates as entry points, with [[host_name]]"},
        {0},
    };
    for (size_t list = 0; list < tokens->count; list++) {
        if (!token_opens_attributes(tokens, list))
            continue;
        for (size_t i = list + 2; i < tokens->at[list + 1].partner; i = token_after(tokens, i)) {
            const char *feature = feature_of(tokens, i, kinds);
            if (feature)
                return refuse_feature(tokens, i, feature, error);
        }
    }
    return true;
}

void explain_missing_types(const struct tokens *tokens, struct shader_error *error)
{
    static const struct feature types[] = {
        {"raytracing intersector primitive_acceleration_structure instance_acceleration_structure",
         "ray tracing"},
        {"imageblock threadgroup_imageblock", "tile shaders"},
        {"patch_control_point MTLQuadTessellationFactorsHalf MTLTriangleTessellationFactorsHalf",
         "tessellation"},
        {"command_buffer render_command compute_command", "indirect command buffers"},
        {"simdgroup_matrix simdgroup_float8x8 simdgroup_half8x8", "SIMD-group matrices"},
        {"interpolant", "pull-model interpolation"},
        {"bfloat bfloat2 bfloat3 bfloat4", "bfloat"},
        {0},
    };
    for (size_t i = 0; i < tokens->count; i++) {
        const char *feature = feature_of(tokens, i, types);
        struct shader_error refusal;
        if (feature && !refuse_feature(tokens, i, feature, &refusal)) {
            fail(error, SHADER_UNSUPPORTED, "%s\n%s", refusal.text, error->text);
            return;
        }
    }
}
