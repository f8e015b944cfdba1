#include <inttypes.h>

#include "backing/backing.h"
#include "checks/creation.h"
#include "core/format.h"
#include "resources/buffer.h"
#include "util/numbers.h"
#include "util/once.h"

static void buffer_view_finish(struct device *device, struct object *object)
{
    struct buffer_view *view = (struct buffer_view *)object;
    if (view->object.handle)
        device->next.DestroyBufferView(device->handle, OBJECT_HANDLE(VkBufferView, view),
                                       view->object.callbacks);
    vkmtl_release(view->texture);
}

VkResult hook_CreateBufferView(VkDevice handle, const VkBufferViewCreateInfo *info,
                               const VkAllocationCallbacks *callbacks, VkBufferView *out)
{
    struct device *device = device_of(handle);
    struct buffer_view *view = OBJECT_NEW(device, BUFFER_VIEW, buffer_view, callbacks);
    *out = VK_NULL_HANDLE;
    if (!view)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const struct buffer *buffer = find_buffer(device, info->buffer);
    if (buffer) {
        view->memory = buffer->memory;
        view->offset = buffer->offset + info->offset;
        view->size = info->range == VK_WHOLE_SIZE ? buffer->size - info->offset : info->range;
        view->is_storage = buffer->is_storage;
    }
    view->format = info->format;

    const struct call call = call_on(device, "vkCreateBufferView");
    struct creation creation;
    VkResult result = creation_init(&creation, &call, CREATES_BUFFER_VIEW, info->pNext);
    if (result == VK_SUCCESS) {
        view->is_declared = creation.declared != 0;
        VkBufferViewCreateInfo below = *info;
        below.pNext = creation.chain.first;
        result = device->next.CreateBufferView(handle, &below, callbacks, out);
    }
    creation_finish(&creation);
    OBJECT_PUBLISH(device, view, out, result);
    return result;
}

void hook_DestroyBufferView(VkDevice handle, VkBufferView view,
                            const VkAllocationCallbacks *callbacks)
{
    (void)callbacks;
    object_retire(device_of(handle), OBJECT_BUFFER_VIEW, HANDLE_BITS(view));
}

#define GIVE_UP(...) (report(call, NOTICE_UNSHAREABLE, &view->object, __VA_ARGS__), NULL)

static vkmtl_texture *new_texture(const struct call *call, const struct buffer_view *view,
                                  const struct memory *memory, const struct format *format)
{
    const size_t alignment =
        vkmtl_device_minimum_texture_buffer_alignment(call->device->metal, format->metal);
    const size_t length = vkmtl_buffer_length(memory->buffer);
    if (view->offset % alignment)
        return GIVE_UP("the view starts at byte %" PRIu64
                       " of its memory, and Metal needs a multiple of %zu",
                       view->offset, alignment);
    if (view->offset > length || view->size > length - view->offset)
        return GIVE_UP("the view has %" PRIu64 " bytes from byte %" PRIu64
                       ", and its memory has %zu",
                       view->size, view->offset, length);

    const vkmtl_texture_descriptor descriptor = {
        .texture_type = VKMTL_TEXTURE_TYPE_TEXTURE_BUFFER,
        .pixel_format = format->metal,
        .width = view->size / format->block_bytes,
        .storage_mode = vkmtl_resource_storage_mode(memory->buffer),
        .usage = VKMTL_TEXTURE_USAGE_SHADER_READ |
                 (view->is_storage && !format->swizzle ? VKMTL_TEXTURE_USAGE_SHADER_WRITE : 0),
        .swizzle = format->swizzle,
    };
    /* Metal's padded row can end past the memory's buffer, yet inside its heap. */
    const size_t row = round_up(descriptor.width * format->block_bytes, alignment),
                 end = view->offset + row;
    const bool widens = end > length && memory->heap && end <= vkmtl_heap_size(memory->heap);
    if (end > length && !widens)
        return GIVE_UP("Metal pads the view to end at byte %zu, and its memory has %zu", end,
                       length);
    vkmtl_buffer *buffer =
        widens ? vkmtl_heap_new_buffer_at_offset(memory->heap, end,
                                                 vkmtl_heap_resource_options(memory->heap), 0)
               : vkmtl_retain(memory->buffer);
    vkmtl_texture *texture =
        buffer ? vkmtl_buffer_new_texture(buffer, &descriptor, view->offset, row) : NULL;
    vkmtl_release(buffer);
    if (!texture)
        report(call, NOTICE_FAILURE, &view->object,
               "Metal could not make a texture buffer of %zu texels", descriptor.width);
    return texture;
}

vkmtl_texture *buffer_view_texture(const struct call *call, struct buffer_view *view)
{
    if (view->texture)
        return view->texture;
    struct device *device = call->device;
    struct memory *memory = find_memory(device, view->memory);
    if (!view->is_declared && !device->share_all && !memory_buffer(memory))
        return NULL;
    const struct format *format = format_find(device->metal, view->format);
    if (!format || format->kind != FORMAT_COLOR)
        return GIVE_UP("format %d has no Metal twin that a texture buffer can have", view->format);
    if (memory && backing_share_memory(call, memory, COPY_IF_NEEDED) != VK_SUCCESS) {
        report(call, NOTICE_FAILURE, &view->object,
               "Metal could not make a buffer on the view's memory");
        return NULL;
    }
    if (!memory || !memory_buffer(memory))
        return GIVE_UP("no Metal buffer can be under the view's memory; declare the memory for "
                       "MTLBuffer export, or turn on the share_all setting");
    return texture_keep_first(&view->texture, new_texture(call, view, memory, format));
}
