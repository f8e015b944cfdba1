/* What pixel buffers and their textures have in common: attachments. Every function is thread-safe.
 */
#ifndef HOSTMETAL_APPLE_COREVIDEO_CVBUFFER_H
#define HOSTMETAL_APPLE_COREVIDEO_CVBUFFER_H

#include <CoreVideo/CVReturn.h>

typedef struct CF_BRIDGED_TYPE(id) __CVBuffer *CVBufferRef;
typedef uint64_t CVOptionFlags;

typedef HOSTMETAL_OPTIONS(uint32_t, CVAttachmentMode){
    kCVAttachmentMode_ShouldNotPropagate = 0,
    kCVAttachmentMode_ShouldPropagate = 1,
};

/* Attributes of a new buffer: dictionaries of its first attachments. */
HOSTMETAL_EXTERN const CFStringRef kCVBufferPropagatedAttachmentsKey;
HOSTMETAL_EXTERN const CFStringRef kCVBufferNonPropagatedAttachmentsKey;

CF_IMPLICIT_BRIDGING_ENABLED

/* Unlike CFRetain and CFRelease, these accept NULL. */
HOSTMETAL_EXTERN CVBufferRef CVBufferRetain(CVBufferRef buffer);
HOSTMETAL_EXTERN void CVBufferRelease(CVBufferRef buffer);

HOSTMETAL_EXTERN void CVBufferSetAttachment(CVBufferRef buffer, CFStringRef key, CFTypeRef value,
                                            CVAttachmentMode mode);
HOSTMETAL_EXTERN void CVBufferSetAttachments(CVBufferRef buffer, CFDictionaryRef attachments,
                                             CVAttachmentMode mode);
/* `mode` may be NULL. */
HOSTMETAL_EXTERN CFTypeRef CVBufferGetAttachment(CVBufferRef buffer, CFStringRef key,
                                                 CVAttachmentMode *mode);
HOSTMETAL_EXTERN CFTypeRef CVBufferCopyAttachment(CVBufferRef buffer, CFStringRef key,
                                                  CVAttachmentMode *mode);
HOSTMETAL_EXTERN Boolean CVBufferHasAttachment(CVBufferRef buffer, CFStringRef key);
/* NULL when there are none. The first is borrowed, and changes with the buffer. */
HOSTMETAL_EXTERN CFDictionaryRef CVBufferGetAttachments(CVBufferRef buffer, CVAttachmentMode mode);
HOSTMETAL_EXTERN CFDictionaryRef CVBufferCopyAttachments(CVBufferRef buffer, CVAttachmentMode mode);
HOSTMETAL_EXTERN void CVBufferRemoveAttachment(CVBufferRef buffer, CFStringRef key);
HOSTMETAL_EXTERN void CVBufferRemoveAllAttachments(CVBufferRef buffer);
HOSTMETAL_EXTERN void CVBufferPropagateAttachments(CVBufferRef source, CVBufferRef destination);

CF_IMPLICIT_BRIDGING_DISABLED

#endif
