#include "shading/work.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "metal/texture_writes.h"
#include "shading/texture_face.h"
#include "system/numbers.h"

/* These exist if the program has AddressSanitizer. */
extern void poison_bytes(const void *bytes, size_t size) __asm__("__asan_poison_memory_region")
    __attribute__((weak));
extern void unpoison_bytes(const void *bytes, size_t size) __asm__("__asan_unpoison_memory_region")
    __attribute__((weak));

struct use {
    struct object *object;
    enum {
        WRITES_NO_TEXELS,
        WRITES_PART,
        WRITES_ALL
    } writes;
    struct texture_part part;
    bool is_borrowed; /* From a later command, which can then tell if it has the last reference. */
};

enum {
    OTHER_USES = SHADER_BUFFERS + ATTACHMENT_COUNT + 2, /* The two are indices and arguments. */
    LARGEST_ALIGNMENT = 16
};

static void dealloc(struct work *self, SELECTOR)
{
    for (size_t i = 0; i < self->use_count; i++) {
        if (!self->uses[i].is_borrowed)
            object_release(self->uses[i].object);
    }
    object_release(self->pipeline);
    free(self->uses);
    free(self->resources);
    free(self->textures);
    free(self);
}

struct class_spec work_class = {
    .name = "HostMTLWork",
    .parent = &object_class,
    .size = sizeof(struct work),
    METHODS(METHOD("dealloc", dealloc)),
};

struct work *work_new(struct call call, const struct encoder *encoder,
                      struct pipeline_state *pipeline)
{
    size_t resources = 0, textures = 0;
    for (size_t stage = 0; stage < 2 && pipeline->compiled->stages[stage]; stage++) {
        const struct shader_variables variables = pipeline->compiled->stages[stage]->resources;
        resources += variables.count;
        for (size_t i = 0; i < variables.count; i++)
            textures += variables.at[i].role == HM_texture;
    }
    for (size_t i = 0; i < COLOR_ATTACHMENTS; i++)
        textures += pipeline->formats[i] != MTLPixelFormatInvalid;
    struct work *work = object_new(call, &work_class);
    if (!work || !(work->uses = allocate(call, (resources + OTHER_USES) * sizeof(*work->uses))) ||
        !(work->resources = allocate(call, (resources + 1) * sizeof(*work->resources))) ||
        !(work->textures = allocate(call, larger(textures * sizeof(*work->textures), 1)))) {
        encoder->commands->error = MTLCommandBufferErrorOutOfMemory;
        object_release(work);
        return NULL;
    }
    work->commands = encoder->commands;
    work->pipeline = object_retain(pipeline);
    return work;
}

void work_use(struct work *work, struct object *owner)
{
    work->uses[work->use_count++].object = object_retain(owner);
}

void work_write(struct work *work, struct texture_part part)
{
    work->uses[work->use_count++] =
        (struct use){object_retain(part.texture), WRITES_PART, .part = part};
}

bool work_read_arguments(struct call call, struct work *work, struct buffer *buffer, size_t offset,
                         size_t size)
{
    if (!require_resource(call, work->commands, (struct resource *)buffer, &buffer_class,
                          "the indirect buffer") ||
        !require_buffer_range(call, buffer, "the indirect buffer", offset, size) ||
        !REQUIRE(call, offset % 4 == 0, "the indirect offset %zu is not a multiple of 4", offset))
        return false;
    work_use(work, &buffer->resource.tracked.object);
    work->indirect_arguments = buffer->resource.bytes + offset;
    return true;
}

static bool bind_buffer(struct call call, struct work *work, const struct hm_variable *variable,
                        const struct bound_buffer *bound, const char *name,
                        struct hm_resource *resource)
{
    const size_t alignment = smaller(variable->alignment, LARGEST_ALIGNMENT);
    if (!REQUIRE(call, bound->owner, "%s is not bound", name) ||
        !REQUIRE(call, bound->size - bound->offset >= variable->size,
                 "%s takes %u bytes, and its buffer has %zu from the offset", name, variable->size,
                 bound->size - bound->offset) ||
        !REQUIRE(call, bound->offset % alignment == 0,
                 "the offset of %s is %zu, which is not a multiple of %zu", name, bound->offset,
                 alignment))
        return false;
    resource->bytes = bound->bytes + bound->offset;
    work_use(work, bound->owner);
    return true;
}

static bool require_fit(struct call call, const struct hm_variable *variable,
                        const struct texture *texture, const char *name)
{
    static const char *const scalars[] = {"float or half", "int or short", "uint or ushort"};
    const struct format *format = texture->format;
    return REQUIRE(call, texture->shape.type == variable->texture_type,
                   "%s takes a %s texture, and is given a %s one", name,
                   texture_type_name(variable->texture_type),
                   texture_type_name(texture->shape.type)) &&
           REQUIRE(call, format->kind != FORMAT_COMPRESSED,
                   "%s is %s, and hostmetal does not support compressed textures in shaders", name,
                   format->name) &&
           REQUIRE(call, format_scalar(format) == variable->scalar,
                   "%s takes %s, and the format %s gives %s", name, scalars[variable->scalar],
                   format->name, scalars[format_scalar(format)]) &&
           REQUIRE(call, !variable->is_depth || format_has_depth(format),
                   "%s takes depth, and is given %s", name, format->name) &&
           require_not_framebuffer_only(call, texture) &&
           REQUIRE(call, storage_mode_of(texture->resource.options) != MTLStorageModeMemoryless,
                   "%s is memoryless", name) &&
           REQUIRE(call, !variable->is_read || texture_allows(texture, MTLTextureUsageShaderRead),
                   "%s is read, and its usage lacks MTLTextureUsageShaderRead", name) &&
           REQUIRE(call,
                   !variable->is_written || texture_allows(texture, MTLTextureUsageShaderWrite),
                   "%s is written, and its usage lacks MTLTextureUsageShaderWrite", name) &&
           REQUIRE(call, !variable->is_written || format->kind == FORMAT_COLOR,
                   "%s is written, and a shader cannot write %s", name, format->name);
}

static bool bind_texture(struct call call, struct work *work, const struct hm_variable *variable,
                         struct texture *texture, const char *name, struct hm_resource *resource)
{
    if (!require_fit(call, variable, texture, name))
        return false;
    describe_texture(texture, &work->textures[work->texture_count]);
    resource->texture = &work->textures[work->texture_count++];
    work->uses[work->use_count++] =
        (struct use){object_retain(texture), variable->is_written ? WRITES_ALL : WRITES_NO_TEXELS,
                     .part.texture = texture};
    return true;
}

static bool bind_variable(struct call call, struct work *work,
                          const struct shader_function *function,
                          const struct hm_variable *variable, const struct bindings *bindings,
                          struct hm_resource *resource)
{
    char name[256];
    snprintf(name, sizeof(name), "%s of %s, at %s index %d,", variable->name, function->name,
             variable->role == HM_buffer    ? "buffer"
             : variable->role == HM_texture ? "texture"
                                            : "sampler",
             variable->index);
    if (variable->role == HM_buffer)
        return bind_buffer(call, work, variable, &bindings->buffers[variable->index], name,
                           resource);
    if (variable->role == HM_texture && bindings->textures[variable->index])
        return bind_texture(call, work, variable, bindings->textures[variable->index], name,
                            resource);
    if (variable->role == HM_texture)
        return REQUIRE(call, function->allows_null_textures, "%s is not bound", name);
    const struct sampler *sampler = bindings->samplers[variable->index];
    if (sampler)
        resource->sampler = sampler->values;
    return REQUIRE(call, sampler, "%s is not bound", name);
}

const struct hm_resource *work_bind(struct call call, struct work *work, size_t stage,
                                    const struct bindings *bindings)
{
    const struct shader_interface *interface = work->pipeline->compiled->stages[stage];
    struct hm_resource *resources = work->resources + work->resource_count;
    for (size_t i = 0; interface && i < interface->resources.count; i++, work->resource_count++) {
        const struct hm_variable *variable = &interface->resources.at[i];
        if (shader_uses(variable) && variable->role != HM_threadgroup &&
            !bind_variable(call, work, interface->function, variable, bindings, &resources[i]))
            return NULL;
    }
    return resources;
}

static void note_write(struct texture_part part, bool has_ended)
{
    if (has_ended)
        texture_end_write(part, WRITER_GPU);
    else
        texture_begin_write(part);
}

/* A buffer has whole pages. While a shader runs, a sanitizer is told to guard the rest of the last.
 */
static void guard_tail(const struct buffer *buffer, bool has_ended)
{
    const size_t tail = round_up(buffer->length, (size_t)sysconf(_SC_PAGESIZE)) - buffer->length;
    if (poison_bytes && buffer->resource.ownership == BYTES_MAPPED)
        (has_ended ? unpoison_bytes : poison_bytes)(buffer->resource.bytes + buffer->length, tail);
}

static void note_uses(const struct work *work, bool has_ended)
{
    for (const struct use *use = work->uses; use < work->uses + work->use_count; use++) {
        struct texture *texture = use->part.texture;
        if (object_is(use->object, &buffer_class))
            guard_tail((const struct buffer *)use->object, has_ended);
        if (use->writes == WRITES_PART)
            note_write(use->part, has_ended);
        for (size_t slice = 0;
             use->writes == WRITES_ALL && slice < shape_slice_count(&texture->shape); slice++) {
            for (size_t level = 0; level < texture->shape.levels; level++)
                note_write(texture_whole_level(texture, slice, level), has_ended);
        }
    }
}

static void run_work(const struct command *command)
{
    const struct work *work = (const struct work *)command->object;
    struct shader_error error;
    note_uses(work, false);
    const bool has_run = work->run(work, &error);
    note_uses(work, true);
    if (has_run)
        return;
    report_error((struct call){.function = work->name}, &error);
    if (!work->commands->error)
        work->commands->error = error.fault == SHADER_SYSTEM ? MTLCommandBufferErrorOutOfMemory
                                                             : MTLCommandBufferErrorInternal;
}

/* A command names two resources at most, so each gets one of its own, which ends after the work. */
void work_finish(struct call call, struct work *work, bool is_valid)
{
    static const struct command_type runs = {sizeof(struct command), .run = run_work},
                                     uses = {.size = sizeof(struct command)};
    if (work && is_valid &&
        command_buffer_record(call, work->commands,
                              &(struct command){&runs, .object = &work->object})) {
        for (size_t i = 0; i < work->use_count; i++) {
            struct use *use = &work->uses[i];
            if (!object_is(use->object, &resource_class) ||
                !command_buffer_record(
                    call, work->commands,
                    &(struct command){&uses, .resources = {(struct resource *)use->object}}))
                continue;
            object_release(use->object);
            use->is_borrowed = true;
        }
    }
    object_release(work);
}
