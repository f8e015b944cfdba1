/* Render passes and dynamic rendering. */
#include "pass.h"

static void paint_patch(struct scene *scene, const void *of_pass)
{
    struct drawing drawing = *(const struct drawing *)of_pass;
    drawing.fragment = SHADER_PAINT;
    drawing.scissor = PATCH;
    drawing.writes_depth = scene->way->effect != KEEPS;
    draw(scene, &drawing);
}

static void clear_patch(struct scene *scene, const void *of_pass)
{
    (void)of_pass;
    const VkClearAttachment attachment = {image_range(&scene->image).aspectMask, 0,
                                          scene_clear_value(scene)};
    vkCmdClearAttachments(scene->commands, 1, &attachment, 1, &(VkClearRect){PATCH, 0, 1});
}

static void read_fragments(struct scene *scene, const void *of_pass)
{
    struct context *ctx = scene->ctx;
    const bool input = scene->way->usage & VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    const struct bindings bindings = bindings_create(
        ctx,
        input ? VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT : VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 0,
        0);
    VkDescriptorSet set = bindings_new_set(ctx, &bindings, scene->result.handle);
    bindings_fill(ctx, &bindings, set, SPARE_BINDING, descriptor_of(ctx, &scene->image));
    bindings_fill(ctx, &bindings, set, IMAGE_BINDING, descriptor_of(ctx, &scene->image));
    vkCmdBindDescriptorSets(scene->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, bindings.layout, 0, 1,
                            &set, 0, NULL);

    struct drawing drawing = *(const struct drawing *)of_pass;
    drawing.fragment = input ? SHADER_INPUT : SHADER_SAMPLE_FRAGMENT;
    drawing.layout = bindings.layout;
    drawing.scissor = EVERYWHERE;
    draw(scene, &drawing);
}

static void clear_on_load(struct scene *scene)
{
    pass_record(scene, (struct pass){ROLE_TARGET, VK_ATTACHMENT_LOAD_OP_CLEAR,
                                     scene->way->effect == WRITES_ALL ? EVERYWHERE : PATCH, NULL});
}

static void paint(struct scene *scene)
{
    pass_record(scene,
                (struct pass){ROLE_TARGET, VK_ATTACHMENT_LOAD_OP_LOAD, AROUND_PATCH, paint_patch});
}

static void clear_inside(struct scene *scene)
{
    pass_record(scene,
                (struct pass){ROLE_TARGET, VK_ATTACHMENT_LOAD_OP_LOAD, AROUND_PATCH, clear_patch});
}

static void do_nothing(struct scene *scene)
{
    pass_record(scene, (struct pass){ROLE_TARGET, VK_ATTACHMENT_LOAD_OP_LOAD, EVERYWHERE, NULL});
}

static void resolve(struct scene *scene)
{
    pass_record(scene,
                (struct pass){ROLE_RESOLVE, VK_ATTACHMENT_LOAD_OP_DONT_CARE, EVERYWHERE, NULL});
}

static void read_input(struct scene *scene)
{
    pass_record(scene,
                (struct pass){ROLE_INPUT, VK_ATTACHMENT_LOAD_OP_LOAD, EVERYWHERE, read_fragments});
}

static void sample(struct scene *scene)
{
    pass_record(scene, (struct pass){.area = EVERYWHERE, .contents = read_fragments});
}

#define INSIDE(record) record, WRITES_PATCH, .stores_around_patch = true
#define COLOUR                                                                                     \
    .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, .layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL
#define DEPTH_IN(name)                                                                             \
    .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, .format = VK_FORMAT_D32_SFLOAT,          \
    .layout = VK_IMAGE_LAYOUT_##name##_OPTIMAL
#define DEPTH DEPTH_IN(DEPTH_STENCIL_ATTACHMENT)
#define READ_AS(use)                                                                               \
    .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_##use##_BIT,                     \
    .layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL

/* Multiview passes clear, since lavapipe 22.3 loses views of this draw. */
static const struct way attachments[] = {
    {"clear_of_the_render_area", clear_on_load, WRITES_PATCH, COLOUR},
    {"clear_of_two_layers", clear_on_load, WRITES_ALL, COLOUR, .written_layers = 3},
    {"clear_from_undefined_to_a_final_layout", clear_on_load, WRITES_ALL, READ_AS(SAMPLED),
     .variant = PASS_FROM_UNDEFINED},
    {"clear_command", INSIDE(clear_inside), COLOUR},
    {"draw", INSIDE(paint), COLOUR},
    {"draw_2", INSIDE(paint), COLOUR, .variant = PASS_FORM_2},
    {"draw_in_secondary", INSIDE(paint), COLOUR, .variant = PASS_IN_SECONDARY},
    {"draw_imageless", INSIDE(paint), COLOUR, .variant = PASS_IMAGELESS},
    {"multiview", INSIDE(clear_inside), COLOUR, .variant = PASS_MULTIVIEW, .written_layers = 5},
    {"multiview_imageless_2", clear_on_load, WRITES_PATCH, COLOUR,
     .variant = PASS_MULTIVIEW | PASS_IMAGELESS | PASS_FORM_2, .written_layers = 5},
    {"draw_depth", INSIDE(paint), DEPTH},
    {"read_only_depth", paint, KEEPS, DEPTH_IN(DEPTH_STENCIL_READ_ONLY)},
    {"load_without_store", do_nothing, KEEPS, COLOUR, .variant = PASS_STORES_NOTHING},
    {"draw_on_a_private_texture", INSIDE(paint), COLOUR, .on_private_texture = true},
    {"resolve", resolve, WRITES_ALL, COLOUR},
    {"resolve_2", resolve, WRITES_ALL, COLOUR, .variant = PASS_FORM_2},
    {"resolve_depth", resolve, WRITES_ALL, DEPTH, .variant = PASS_FORM_2},
    {"input", read_input, READS, READ_AS(INPUT_ATTACHMENT)},
    {"input_2", read_input, READS, READ_AS(INPUT_ATTACHMENT), .variant = PASS_FORM_2},
    {"sample_in_a_fragment_shader", sample, READS, READ_AS(SAMPLED)},
    {"dynamic_clear_of_two_layers", clear_on_load, WRITES_PATCH, COLOUR, .variant = PASS_DYNAMIC,
     .written_layers = 3},
    {"dynamic_draw", INSIDE(paint), COLOUR, .variant = PASS_DYNAMIC},
    {"dynamic_draw_in_secondary", INSIDE(paint), COLOUR,
     .variant = PASS_DYNAMIC | PASS_IN_SECONDARY},
    {"dynamic_draw_resumed", INSIDE(paint), COLOUR, .variant = PASS_DYNAMIC | PASS_SUSPENDED},
    {"dynamic_multiview", INSIDE(clear_inside), COLOUR, .variant = PASS_DYNAMIC | PASS_MULTIVIEW,
     .written_layers = 5},
    {"dynamic_draw_depth", INSIDE(paint), DEPTH_IN(DEPTH_ATTACHMENT), .variant = PASS_DYNAMIC},
    {"dynamic_read_only_depth", paint, KEEPS, DEPTH_IN(READ_ONLY),
     .variant = PASS_DYNAMIC | PASS_STORES_NOTHING},
    {"dynamic_resolve", resolve, WRITES_ALL, COLOUR, .variant = PASS_DYNAMIC},
    {"dynamic_resolve_depth", resolve, WRITES_ALL, DEPTH, .variant = PASS_DYNAMIC},
};

CASE_TABLE(SPEC, a_pass_and_metal_see_each_others_writes, attachments)
{
    check_way_is_coherent(row);
}

CASE_TABLE(VKMETAL, a_pass_spares_what_metal_writes_meanwhile, attachments)
{
    check_way_spares_metals_writes(row);
}

CASE_TABLE(VKMETAL, a_pass_that_was_recorded_earlier_serves_a_late_view, attachments)
{
    check_way_serves_a_late_view(row);
}

static const struct way holders[] = {
    {"framebuffer", INSIDE(paint), COLOUR},
    {"imageless_framebuffer", INSIDE(paint), COLOUR, .variant = PASS_IMAGELESS},
    {"input", read_input, READS, READ_AS(INPUT_ATTACHMENT)},
    {"dynamic", INSIDE(paint), COLOUR, .variant = PASS_DYNAMIC},
};

CASE_TABLE(VKMETAL, an_attachment_that_was_made_earlier_serves_a_late_view, holders)
{
    check_holder_serves_a_late_view(row);
}
