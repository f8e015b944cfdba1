#include "run/variant.h"

#include <stdio.h>
#include <string.h>

#include "run/lanes.h"

enum {
    TEXTURE_2D = 2
};

static enum hm_layout fixed_layout(const struct hm_variable *variable,
                                   const struct hm_texture *texture)
{
    if (!texture || variable->texture_type != TEXTURE_2D || texture->level_count > 1 ||
        texture->is_swizzled)
        return HM_OTHER_LAYOUT;
    const struct hm_level *top = texture->levels;
    const bool has_words = ((uintptr_t)top->bytes | top->row_pitch) % 4 == 0 &&
                           top->row_pitch * top->height <= INT32_MAX;
    const bool can_store = !variable->is_read && texture->layout >= HM_RGBA8;
    return has_words && (!variable->is_written || can_store) ? texture->layout : HM_OTHER_LAYOUT;
}

static void add_sampler(struct text *text, const struct hm_sampler *sampler)
{
    text_printf(text, "{{%u, %u, %u}, %u, %u, %u, %u, %u, %u", sampler->address[0],
                sampler->address[1], sampler->address[2], sampler->magnifies_linearly,
                sampler->minifies_linearly, sampler->mip_filter, sampler->compare, sampler->border,
                sampler->counts_pixels);
    /* As bits, since the locale decides how a float is printed. */
    const union hm_value levels = {.real = {sampler->least_level, sampler->most_level}};
    text_printf(text, ", as_type<float>(%uU), as_type<float>(%uU)}", levels.bits[0],
                levels.bits[1]);
}

static bool define_variant(const struct program *program, const struct hm_resource *resources,
                           struct variant_target target, struct text *text)
{
    const struct shader_interface *interface = &program->interface;
    text_add(text, "constexpr Fixed fixed_resources[] = {");
    for (size_t i = 0; i < interface->resources.count; i++) {
        const struct hm_variable *variable = &interface->resources.at[i];
        const struct hm_texture *texture = resources[i].texture;
        /* A fragment needs its quad to choose a level. */
        if (variable->role == HM_threadgroup ||
            (target.layout && texture && texture->level_count > 1))
            return false;
        text_printf(text, "{hm_layout(%d), ", fixed_layout(variable, texture));
        add_sampler(text, &resources[i].sampler);
        text_add(text, "}, ");
    }
    const struct hm_blend blend = target.blend;
    text_printf(
        text,
        "{}}; constexpr uint input_count = %zu; constexpr auto target_layout = hm_layout(%d);"
        " constexpr hm_blend target_blend = {%u, %u, {%u, %u, %u}, {%u, %u, %u}};",
        interface->inputs.count, target.layout, blend.is_enabled, blend.write_mask,
        blend.color.operation, blend.color.source, blend.color.destination, blend.alpha.operation,
        blend.alpha.source, blend.alpha.destination);
    return !text->is_spoiled;
}

/* Takes the definition if it makes a variant of it. */
static hm_span_function *find_or_compile(struct program *program, struct text *definition)
{
    for (size_t i = 0; i < program->variant_count; i++) {
        if (!strcmp(program->variants[i].definition.at, text_string(definition)))
            return program->variants[i].module.run_span;
    }
    if (program->variant_count == MAX_VARIANTS)
        return NULL;
    struct variant *variant = &program->variants[program->variant_count++];
    variant->definition = *definition;
    *definition = (struct text){0};
    struct shader_error error;
    if (!module_load(&variant->module, &(struct purpose){program->choice, variant->definition.at},
                     &host_calls, &lane_calls, &error))
        fprintf(stderr, "hostmetal: %s stays slow, as its variant could not be made: %s\n",
                program->choice.function->name, error.text);
    if (variant->module.uses_lanes)
        module_unload(&variant->module);
    return variant->module.run_span;
}

hm_span_function *find_variant(struct program *program, const struct hm_resource *resources,
                               struct variant_target target, uint64_t threads)
{
    if (program->module.uses_lanes || program->module.threadgroup_bytes ||
        atomic_fetch_add(&program->threads_run, threads) + threads <= program->variants_after)
        return NULL;
    struct text definition = {0};
    hm_span_function *run = NULL;
    /* Another queue that is compiling is not waited for. */
    if (define_variant(program, resources, target, &definition) &&
        pthread_mutex_trylock(&program->variant_lock) == 0) {
        run = find_or_compile(program, &definition);
        pthread_mutex_unlock(&program->variant_lock);
    }
    text_free(&definition);
    return run;
}
