/* The bridge: typed C functions over Metal and IOSurface.
 *
 * A bridge pointer is the Objective-C object itself, so it converts to and from `id`, CFTypeRef and
 * Vulkan's MTL..._id types. The result of a function with `new`, `create` or `lookup` in its name
 * is owned: pass it to vkmtl_release(). Every other result is borrowed. No call needs an
 * autorelease pool. A NULL receiver does nothing and gives zero, and so does a call that Metal
 * refuses. Command buffers and encoders are filled by one thread at a time; all else is
 * thread-safe.
 */
#ifndef VKMETAL_METAL_H
#define VKMETAL_METAL_H

#include <vkmetal/blit_encoder.h>
#include <vkmetal/buffer.h>
#include <vkmetal/command_buffer.h>
#include <vkmetal/command_queue.h>
#include <vkmetal/device.h>
#include <vkmetal/heap.h>
#include <vkmetal/iosurface.h>
#include <vkmetal/object.h>
#include <vkmetal/pixel_format.h>
#include <vkmetal/resource.h>
#include <vkmetal/shared_event.h>
#include <vkmetal/texture.h>
#include <vkmetal/types.h>

#endif
