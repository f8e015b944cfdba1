/* hostmetal has no decoder, so a program that asks first takes its software path. */
#include <VideoToolbox/VideoToolbox.h>

#include "runtime/class.h"

Boolean VTIsHardwareDecodeSupported(CMVideoCodecType codec UNUSED)
{
    return false;
}
