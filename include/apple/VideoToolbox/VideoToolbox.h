/* VideoToolbox's types. There is no decoder and no encoder. */
#ifndef HOSTMETAL_APPLE_VIDEOTOOLBOX_VIDEOTOOLBOX_H
#define HOSTMETAL_APPLE_VIDEOTOOLBOX_VIDEOTOOLBOX_H

#include <CoreMedia/CoreMedia.h>

typedef struct CF_BRIDGED_TYPE(id) OpaqueVTDecompressionSession *VTDecompressionSessionRef;
typedef struct CF_BRIDGED_TYPE(id) OpaqueVTCompressionSession *VTCompressionSessionRef;
typedef struct CF_BRIDGED_TYPE(id) OpaqueVTPixelTransferSession *VTPixelTransferSessionRef;
typedef CFTypeRef VTSessionRef;
typedef UInt32 VTDecodeFrameFlags, VTDecodeInfoFlags, VTEncodeInfoFlags;

/* False for every codec. */
HOSTMETAL_EXTERN Boolean VTIsHardwareDecodeSupported(CMVideoCodecType codec);

#endif
