#include "corevideo/buffer.h"

#include "foundation/string.h"

STRING_CONSTANT(CFStringRef, kCVBufferPropagatedAttachmentsKey, "PropagatedAttachments");
STRING_CONSTANT(CFStringRef, kCVBufferNonPropagatedAttachmentsKey, "NonPropagatedAttachments");

struct class_spec video_buffer_class = {
    .name = "HostCVBuffer",
    .parent = &tracked_class,
    .size = sizeof(struct __CVBuffer),
};

bool require_video_buffer(struct call call, CVBufferRef buffer)
{
    return require_class(call, buffer, &video_buffer_class, "the buffer");
}

static bool require_buffer_and_mode(struct call call, CVBufferRef buffer, CVAttachmentMode mode)
{
    return require_video_buffer(call, buffer) &&
           REQUIRE(call, mode <= kCVAttachmentMode_ShouldPropagate, "%u is not an attachment mode",
                   mode);
}

void video_buffer_free(CVBufferRef buffer)
{
    CVBufferRemoveAllAttachments(buffer);
    tracked_free(&buffer->tracked);
}

CVBufferRef CVBufferRetain(CVBufferRef buffer)
{
    return object_retain(buffer);
}

void CVBufferRelease(CVBufferRef buffer)
{
    object_release(buffer);
}

struct setting {
    CVBufferRef buffer;
    CVAttachmentMode mode;
};

static void set_one(struct call call, void *target, CFStringRef key, CFTypeRef value)
{
    const struct setting *setting = target;
    if (!require_class(call, key, &string_class, "the key"))
        return;
    values_set(call, &setting->buffer->attachments[setting->mode], key, value);
    values_set(call, &setting->buffer->attachments[!setting->mode], key, NULL);
}

void CVBufferSetAttachment(CVBufferRef buffer, CFStringRef key, CFTypeRef value,
                           CVAttachmentMode mode)
{
    if (require_buffer_and_mode(THIS_FUNCTION, buffer, mode) &&
        REQUIRE(THIS_FUNCTION, value, "the value is NULL"))
        set_one(THIS_FUNCTION, &(struct setting){buffer, mode}, key, value);
}

void CVBufferSetAttachments(CVBufferRef buffer, CFDictionaryRef attachments, CVAttachmentMode mode)
{
    if (require_buffer_and_mode(THIS_FUNCTION, buffer, mode))
        values_set_each(THIS_FUNCTION, attachments, set_one, &(struct setting){buffer, mode});
}

void video_buffer_attach_defaults(struct call call, CVBufferRef buffer, CFDictionaryRef attributes)
{
    for (CVAttachmentMode mode = 0; object_is(attributes, &dictionary_class) && mode < 2; mode++) {
        CFDictionaryRef attachments =
            CFDictionaryGetValue(attributes, mode ? kCVBufferPropagatedAttachmentsKey
                                                  : kCVBufferNonPropagatedAttachmentsKey);
        if (attachments)
            values_set_each(call, attachments, set_one, &(struct setting){buffer, mode});
    }
}

void CVBufferRemoveAttachment(CVBufferRef buffer, CFStringRef key)
{
    if (require_video_buffer(THIS_FUNCTION, buffer))
        set_one(THIS_FUNCTION, &(struct setting){buffer, 0}, key, NULL);
}

void CVBufferRemoveAllAttachments(CVBufferRef buffer)
{
    if (!require_video_buffer(THIS_FUNCTION, buffer))
        return;
    values_clear(&buffer->attachments[0]);
    values_clear(&buffer->attachments[1]);
}

static CFTypeRef copy_attachment(struct call call, CVBufferRef buffer, CFStringRef key,
                                 CVAttachmentMode *found_mode)
{
    for (CVAttachmentMode mode = 0; mode < 2 && require_video_buffer(call, buffer); mode++) {
        CFTypeRef value = values_copy(&buffer->attachments[mode], key);
        if (value && found_mode)
            *found_mode = mode;
        if (value)
            return value;
    }
    return NULL;
}

CFTypeRef CVBufferCopyAttachment(CVBufferRef buffer, CFStringRef key, CVAttachmentMode *mode)
{
    return copy_attachment(THIS_FUNCTION, buffer, key, mode);
}

CFTypeRef CVBufferGetAttachment(CVBufferRef buffer, CFStringRef key, CVAttachmentMode *mode)
{
    CFTypeRef value = copy_attachment(THIS_FUNCTION, buffer, key, mode);
    object_release(value);
    return value;
}

Boolean CVBufferHasAttachment(CVBufferRef buffer, CFStringRef key)
{
    return CVBufferGetAttachment(buffer, key, NULL) != NULL;
}

CFDictionaryRef CVBufferGetAttachments(CVBufferRef buffer, CVAttachmentMode mode)
{
    CFDictionaryRef all = require_buffer_and_mode(THIS_FUNCTION, buffer, mode)
                              ? buffer->attachments[mode].dictionary
                              : NULL;
    return all && CFDictionaryGetCount(all) ? all : NULL;
}

CFDictionaryRef CVBufferCopyAttachments(CVBufferRef buffer, CVAttachmentMode mode)
{
    return require_buffer_and_mode(THIS_FUNCTION, buffer, mode)
               ? values_copy_all(&buffer->attachments[mode])
               : NULL;
}

void CVBufferPropagateAttachments(CVBufferRef source, CVBufferRef destination)
{
    const CVAttachmentMode mode = kCVAttachmentMode_ShouldPropagate;
    CFDictionaryRef all = require_video_buffer(THIS_FUNCTION, source) &&
                                  require_video_buffer(THIS_FUNCTION, destination)
                              ? values_copy_all(&source->attachments[mode])
                              : NULL;
    if (all)
        CVBufferSetAttachments(destination, all, mode);
    object_release(all);
}
