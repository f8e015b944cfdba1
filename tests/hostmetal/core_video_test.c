/* From a decoder's pixel buffer to Metal textures. */
#include <CoreVideo/CoreVideo.h>

#include "hostmetal/support.h"

static CFDictionaryRef attribute(CFStringRef key, int value)
{
    CFNumberRef number = CFNumberCreate(NULL, kCFNumberIntType, &value);
    CFDictionaryRef attributes =
        CFDictionaryCreate(NULL, (const void *[]){key}, (const void *[]){number}, 1,
                           &kCFTypeDictionaryKeyCallBacks, &kCFTypeDictionaryValueCallBacks);
    CFRelease(number);
    return CFAutorelease(attributes);
}

static CVPixelBufferRef frame_of(OSType format, CFDictionaryRef attributes)
{
    CVPixelBufferRef frame;
    assert_int_equal(CVPixelBufferCreate(kCFAllocatorDefault, 67, 35, format, attributes, &frame),
                     kCVReturnSuccess);
    return frame;
}

static CVMetalTextureCacheRef cache_with(CFDictionaryRef attributes)
{
    CVMetalTextureCacheRef cache;
    assert_int_equal(CVMetalTextureCacheCreate(NULL, NULL, (id)device, attributes, &cache),
                     kCVReturnSuccess);
    return cache;
}

TEST(the_last_plane_of_each_format_reaches_a_texture)
{
    static const struct {
        OSType format;
        size_t planes, width, height, pitch, bytes;
        MTLPixelFormat texture_format;
    } cases[] = {
        {kCVPixelFormatType_32BGRA, 0, 67, 35, 320, 4, MTLPixelFormatBGRA8Unorm},
        {kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange, 2, 34, 18, 128, 2,
         MTLPixelFormatRG8Unorm},
        {kCVPixelFormatType_420YpCbCr10BiPlanarVideoRange, 2, 34, 18, 192, 4,
         MTLPixelFormatRG16Unorm},
        {kCVPixelFormatType_422YpCbCr8BiPlanarFullRange, 2, 34, 35, 128, 2, MTLPixelFormatRG8Unorm},
        {kCVPixelFormatType_420YpCbCr8Planar, 3, 34, 18, 64, 1, MTLPixelFormatR8Unorm},
    };
    CVMetalTextureCacheRef cache =
        cache_with(attribute(kCVMetalTextureUsage, MTLTextureUsageShaderRead));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const size_t plane = cases[i].planes ? cases[i].planes - 1 : 0, width = cases[i].width,
                     height = cases[i].height;
        CVPixelBufferRef frame =
            frame_of(cases[i].format, attribute(kCVPixelBufferMetalCompatibilityKey, 1));
        assert_int_equal(CVPixelBufferGetPixelFormatType(frame), cases[i].format);
        assert_int_equal(IOSurfaceGetPixelFormat(CVPixelBufferGetIOSurface(frame)),
                         cases[i].format);
        assert_int_equal(CVPixelBufferGetWidth(frame) * CVPixelBufferGetHeight(frame), 67 * 35);
        assert_int_equal(CVPixelBufferGetPlaneCount(frame), cases[i].planes);
        assert_int_equal(CVPixelBufferIsPlanar(frame), cases[i].planes > 0);
        assert_int_equal(CVPixelBufferGetWidthOfPlane(frame, plane), width);
        assert_int_equal(CVPixelBufferGetHeightOfPlane(frame, plane), height);
        assert_int_equal(CVPixelBufferGetBytesPerRowOfPlane(frame, plane), cases[i].pitch);
        assert_int_equal(CVPixelBufferLockBaseAddress(frame, 0), kCVReturnSuccess);
        uint8_t *bytes = CVPixelBufferGetBaseAddressOfPlane(frame, plane), texel[4];
        fill_pattern(bytes, cases[i].pitch * height, 7);
        assert_int_equal(CVPixelBufferUnlockBaseAddress(frame, 0), kCVReturnSuccess);

        CVMetalTextureRef image;
        assert_int_equal(CVMetalTextureCacheCreateTextureFromImage(NULL, cache, frame, NULL,
                                                                   cases[i].texture_format, width,
                                                                   height, plane, &image),
                         kCVReturnSuccess);
        CVPixelBufferRelease(frame);
        CVMetalTextureCacheFlush(cache, 0);
        vkmtl_texture *texture = (vkmtl_texture *)CVMetalTextureGetTexture(image);
        vkmtl_texture_get_bytes(texture, texel, 4, 0, RECTANGLE(width - 1, height - 1, 1, 1), 0, 0);
        assert_memory_equal(texel,
                            bytes + (height - 1) * cases[i].pitch + (width - 1) * cases[i].bytes,
                            cases[i].bytes);
        assert_int_equal(vkmtl_texture_usage(texture), MTLTextureUsageShaderRead);
        assert_true(CVMetalTextureIsFlipped(image));
        assert_int_equal(CFGetTypeID(image), CVMetalTextureGetTypeID());
        CVBufferRelease(image);
    }
    assert_int_equal(CFGetTypeID(cache), CVMetalTextureCacheGetTypeID());
    CFRelease(cache);
}

TEST(a_surface_is_in_use_until_its_frame_and_textures_have_gone)
{
    IOSurfaceRef surface =
        SURFACE(.width = 4, .height = 4, .pixel_format = kCVPixelFormatType_32BGRA);
    CVMetalTextureCacheRef cache = cache_with(NULL);
    CVPixelBufferRef frame;
    CVMetalTextureRef image;
    assert_int_equal(CVPixelBufferCreateWithIOSurface(NULL, surface, NULL, &frame),
                     kCVReturnSuccess);
    assert_ptr_equal(CVPixelBufferGetIOSurface(frame), surface);
    assert_int_equal(CFGetTypeID(frame), CVPixelBufferGetTypeID());
    CVMetalTextureCacheCreateTextureFromImage(NULL, cache, frame, NULL, MTLPixelFormatBGRA8Unorm, 4,
                                              4, 0, &image);
    RELEASE(CVPixelBufferRetain(CVBufferRetain(frame)), frame, frame, cache);
    assert_true(IOSurfaceIsInUse(surface));
    CFRelease(image);
    assert_false(IOSurfaceIsInUse(surface));
    CFRelease(surface);
}

TEST(a_frame_without_a_surface_has_bytes_but_no_texture)
{
    CVPixelBufferRef frame =
        frame_of(kCVPixelFormatType_32BGRA, attribute(kCVPixelBufferBytesPerRowAlignmentKey, 256));
    CVMetalTextureCacheRef cache = cache_with(NULL);
    CVMetalTextureRef image;
    assert_null(CVPixelBufferGetIOSurface(frame));
    assert_int_equal(CVPixelBufferGetBytesPerRow(frame), 512);
    REFUSED_ZERO(CVPixelBufferGetBaseAddress(frame), "CVPixelBufferGetBaseAddress",
                 "lock the buffer first");
    CVPixelBufferLockBaseAddress(frame, kCVPixelBufferLock_ReadOnly);
    assert_int_equal(
        ((uint8_t *)CVPixelBufferGetBaseAddress(frame))[CVPixelBufferGetDataSize(frame) - 1], 0);
    REFUSED_ZERO(CVPixelBufferUnlockBaseAddress(frame, 0) - kCVReturnError,
                 "CVPixelBufferUnlockBaseAddress", "not locked for writing");
    REFUSED_ZERO(CVMetalTextureCacheCreateTextureFromImage(
                     NULL, cache, frame, NULL, MTLPixelFormatBGRA8Unorm, 1, 1, 0, &image) -
                     kCVReturnPixelBufferNotMetalCompatible,
                 "CreateTextureFromImage", "no IOSurface");
    assert_null(image);
    RELEASE(frame, cache);
}

TEST(each_mistake_has_its_own_code)
{
    const OSType nv12 = kCVPixelFormatType_420YpCbCr8BiPlanarFullRange;
    CVPixelBufferRef frame = frame_of(nv12, attribute(kCVPixelBufferIOSurfacePropertiesKey, 0)),
                     none;
    CVMetalTextureCacheRef cache = cache_with(NULL), no_cache;
    IOSurfaceRef flat = SURFACE(.width = 4, .height = 4, .pixel_format = nv12);
    REFUSED_ZERO(CVPixelBufferCreate(NULL, 2, 2, nv12, NULL, NULL) - kCVReturnInvalidArgument,
                 "CVPixelBufferCreate", "NULL");
    REFUSED_ZERO(CVPixelBufferCreate(NULL, 2, 2, 0, NULL, &none) - kCVReturnInvalidPixelFormat,
                 "CVPixelBufferCreate", "not a pixel format");
    REFUSED_ZERO(CVPixelBufferCreate(NULL, SIZE_MAX, 2, nv12, NULL, &none) - kCVReturnInvalidSize,
                 "CVPixelBufferCreate", "width and height");
    REFUSED_ZERO(CVPixelBufferCreate(NULL, 2, 2, nv12, (CFDictionaryRef)frame, &none) -
                     kCVReturnInvalidPixelBufferAttributes,
                 "CVPixelBufferCreate", "but is CVPixelBuffer");
    REFUSED_ZERO(CVPixelBufferCreateWithIOSurface(NULL, NULL, NULL, &none) -
                     kCVReturnInvalidArgument,
                 "WithIOSurface", "is nil");
    REFUSED_ZERO(CVPixelBufferCreateWithIOSurface(NULL, flat, NULL, &none) -
                     kCVReturnInvalidPixelFormat,
                 "WithIOSurface", "420f has 2");
    REFUSED_ZERO(CVPixelBufferLockBaseAddress(frame, 2) - kCVReturnInvalidArgument,
                 "CVPixelBufferLockBaseAddress", "unknown bits");
    REFUSED_ZERO(CVMetalTextureCacheCreate(NULL, NULL, nil, NULL, &no_cache) -
                     kCVReturnInvalidArgument,
                 "CVMetalTextureCacheCreate", "the device");
    REFUSED_ZERO(CVMetalTextureCacheCreateTextureFromImage(
                     NULL, cache, frame, NULL, MTLPixelFormatRG8Unorm, 67, 35, 1, &none) -
                     kCVReturnInvalidArgument,
                 "CreateTextureFromImage", "only 34x18");
    REFUSED_ZERO(CVMetalTextureGetTexture(frame), "CVMetalTextureGetTexture",
                 "but is CVPixelBuffer");
    RELEASE(frame, cache, flat);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(the_last_plane_of_each_format_reaches_a_texture),
        CHECKED_TEST(a_surface_is_in_use_until_its_frame_and_textures_have_gone),
        CHECKED_TEST(a_frame_without_a_surface_has_bytes_but_no_texture),
        CHECKED_TEST(each_mistake_has_its_own_code),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
