/* Pools, attachments and pixel buffers on the caller's bytes, as ARC code uses them. */
#import <CoreVideo/CoreVideo.h>
#import <IOSurface/IOSurfaceObjc.h>
#import <VideoToolbox/VideoToolbox.h>
#include <pthread.h>
#include <unistd.h>

#include "hostmetal/objects.h"

#define CF(dictionary) ((__bridge CFDictionaryRef)(dictionary))
#define NV12 kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange
#define FAILS(call, code, name, rule) REFUSED_ZERO((call) - (code), name, rule)

static NSDictionary *frame_attributes(id format)
{
    return @{
        (id)kCVPixelBufferWidthKey : @6,
        (id)kCVPixelBufferHeightKey : @4,
        (id)kCVPixelBufferPixelFormatTypeKey : format,
        (id)kCVPixelBufferIOSurfacePropertiesKey : @{},
        (id)kCVBufferPropagatedAttachmentsKey : @{@"born" : @"here"},
    };
}

static CVPixelBufferPoolRef new_pool(NSDictionary *attributes)
{
    CVPixelBufferPoolRef pool;
    assert_int_equal(CVPixelBufferPoolCreate(NULL, CF(attributes),
                                             CF(frame_attributes(@[ @1, @(NV12) ])), &pool),
                     kCVReturnSuccess);
    return pool;
}

static CVPixelBufferRef take(CVPixelBufferPoolRef pool)
{
    CVPixelBufferRef frame;
    assert_int_equal(CVPixelBufferPoolCreatePixelBuffer(NULL, pool, &frame), kCVReturnSuccess);
    return frame;
}

static CVReturn take_within(CVPixelBufferPoolRef pool, int threshold, CVPixelBufferRef *frame)
{
    return CVPixelBufferPoolCreatePixelBufferWithAuxAttributes(
        NULL, pool,
        CF(
            @{(id)kCVPixelBufferPoolAllocationThresholdKey : @(threshold)}),
        frame);
}

TEST(a_pool_reuses_a_surface_once_its_buffer_and_textures_are_gone)
{
    CVPixelBufferPoolRef pool = new_pool(nil);
    CVMetalTextureCacheRef cache;
    CVMetalTextureRef image;
    CVPixelBufferRef frame = take(pool), other;
    IOSurfaceRef surface = CVPixelBufferGetIOSurface(frame);
    assert_true(CVPixelBufferGetPixelFormatType(frame) == NV12 &&
                CVPixelBufferGetWidthOfPlane(frame, 1) == 3);
    CVBufferSetAttachment(frame, CFSTR("stale"), kCFBooleanTrue, kCVAttachmentMode_ShouldPropagate);
    CVMetalTextureCacheCreate(NULL, NULL, DEVICE, NULL, &cache);
    CVMetalTextureCacheCreateTextureFromImage(NULL, cache, frame, NULL, MTLPixelFormatRG8Unorm, 3,
                                              2, 1, &image);
    CVPixelBufferRelease(frame);
    id<MTLTexture> texture = CVMetalTextureGetTexture(image);
    [texture replaceRegion:MTLRegionMake2D(0, 0, 2, 1) mipmapLevel:0 withBytes:"old" bytesPerRow:4];
    assert_int_equal(take_within(pool, 1, &other), kCVReturnWouldExceedAllocationThreshold);
    assert_null(other);
    CFRelease(image);

    assert_int_equal(take_within(pool, 1, &frame), kCVReturnSuccess);
    assert_ptr_equal(CVPixelBufferGetIOSurface(frame), surface);
    assert_string_equal(IOSurfaceGetBaseAddressOfPlane(surface, 1), "old");
    assert_true(!CVBufferHasAttachment(frame, CFSTR("stale")) &&
                CVBufferHasAttachment(frame, CFSTR("born")));
    assert_true(CFGetTypeID(pool) == CVPixelBufferPoolGetTypeID() &&
                CFDictionaryGetCount(CVPixelBufferPoolGetAttributes(pool)) == 0 &&
                CFDictionaryGetCount(CVPixelBufferPoolGetPixelBufferAttributes(pool)) == 5);
    RELEASE(pool, cache, frame);
}

static void hold_until_told(int socket)
{
    const mach_port_t port = receive_port(socket);
    IOSurfaceRef surface = IOSurfaceLookupFromMachPort(port);
    IOSurfaceIncrementUseCount(surface);
    vkmtl_port_deallocate(port);
    receive_number(socket);
    CFRelease(surface);
}

TEST(a_pool_passes_over_a_surface_that_another_process_has_in_use)
{
    const struct peer peer = peer_start(hold_until_told);
    CVPixelBufferPoolRef pool = new_pool(@{(id)kCVPixelBufferPoolMaximumBufferAgeKey : @0});
    CVPixelBufferRef frame = take(pool);
    IOSurfaceRef surface = CVPixelBufferGetIOSurface(frame);
    send_port(peer.socket, IOSurfaceCreateMachPort(surface));
    CVPixelBufferRelease(frame);
    CVPixelBufferRef other = take(pool);
    assert_ptr_not_equal(CVPixelBufferGetIOSurface(other), surface);
    send_number(peer.socket, 1);
    peer_finish(peer);
    frame = take(pool);
    assert_ptr_equal(CVPixelBufferGetIOSurface(frame), surface);
    RELEASE(frame, other, pool);
}

/* Each of these surfaces holds one descriptor. */
TEST(spare_surfaces_go_by_age_or_by_a_flush_but_the_minimum_stays)
{
    for (int ages = 0; ages < 2; ages++) {
        CVPixelBufferPoolRef pool = new_pool(@{
            (id)kCVPixelBufferPoolMinimumBufferCountKey : @2,
            (id)kCVPixelBufferPoolMaximumBufferAgeKey : ages ? @0.001 : @1000
        });
        assert_int_equal(descriptor_count(), 2);
        RELEASE(take(pool), take(pool), take(pool), take(pool));
        usleep(5000);
        CVPixelBufferPoolFlush(pool, 0);
        assert_int_equal(descriptor_count(), ages ? 2 : 4);
        CVPixelBufferPoolFlush(pool, kCVPixelBufferPoolFlushExcessBuffers);
        assert_int_equal(descriptor_count(), 2);
        CVPixelBufferPoolRelease(CVPixelBufferPoolRetain(pool));
        CVPixelBufferPoolRelease(pool);
    }
}

static void *stamp_frames(void *pool)
{
    for (int i = 0; i < 500; i++) {
        CVPixelBufferRef frame = take(pool);
        volatile pthread_t *stamp = IOSurfaceGetBaseAddress(CVPixelBufferGetIOSurface(frame));
        *stamp = pthread_self();
        sched_yield();
        PEER_CHECK(*stamp == pthread_self());
        CVPixelBufferRelease(frame);
    }
    return NULL;
}

TEST(threads_never_get_one_surface_at_once)
{
    CVPixelBufferPoolRef pool = new_pool(nil);
    pthread_t threads[3];
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        pthread_create(&threads[i], NULL, stamp_frames, pool);
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        pthread_join(threads[i], NULL);
    assert_in_range(descriptor_count(), 1, COUNT_OF(threads));
    CFRelease(pool);
}

TEST(a_pool_that_is_not_described_is_refused)
{
    CVPixelBufferPoolRef pool;
    CVPixelBufferRef frame;
    FAILS(CVPixelBufferPoolCreate(NULL, NULL, NULL, &pool), kCVReturnInvalidPixelBufferAttributes,
          "PoolCreate", "need a width");
    FAILS(CVPixelBufferPoolCreate(NULL, NULL, CF(frame_attributes(@1)), &pool),
          kCVReturnInvalidPixelFormat, "PoolCreate", "not a pixel format");
    FAILS(CVPixelBufferPoolCreate(NULL,
                                  CF(
                                      @{(id)kCVPixelBufferPoolMaximumBufferAgeKey : @-1}),
                                  CF(frame_attributes(@(NV12))), &pool),
          kCVReturnInvalidPoolAttributes, "PoolCreate", "negative");
    FAILS(CVPixelBufferPoolCreatePixelBuffer(NULL, pool, &frame), kCVReturnInvalidArgument,
          "CreatePixelBuffer", "but is nil");
}

static void count_release(void *count, const void *bytes)
{
    *(int *)count += *(const char *)bytes;
}

static void count_planes(void *count, const void *data, size_t size, size_t plane_count,
                         const void *planes[])
{
    *(int *)count += data == planes[0] && size == 99 ? (int)plane_count : -1;
}

TEST(a_buffer_on_the_callers_bytes_uses_them_in_place_and_gives_them_back_once)
{
    char bytes[64] = {1};
    int released = 0;
    CVPixelBufferRef frame;
    FAILS(CVPixelBufferCreateWithBytes(NULL, 3, 2, kCVPixelFormatType_24RGB, bytes, 8,
                                       count_release, &released, NULL, &frame),
          kCVReturnInvalidArgument, "WithBytes", "a row takes 9");
    FAILS(CVPixelBufferCreateWithBytes(NULL, 2, 2, NV12, bytes, 8, count_release, &released, NULL,
                                       &frame),
          kCVReturnInvalidPixelFormat, "WithBytes", "has 2 planes");
    assert_int_equal(CVPixelBufferCreateWithBytes(NULL, 3, 2, kCVPixelFormatType_24RGB, bytes, 10,
                                                  count_release, &released, NULL, &frame),
                     kCVReturnSuccess);
    CVPixelBufferLockBaseAddress(frame, kCVPixelBufferLock_ReadOnly);
    assert_true(CVPixelBufferGetBaseAddress(frame) == bytes &&
                CVPixelBufferGetBytesPerRow(frame) == 10 && CVPixelBufferGetDataSize(frame) == 20);
    CVPixelBufferUnlockBaseAddress(frame, kCVPixelBufferLock_ReadOnly);
    assert_null(CVPixelBufferGetIOSurface(frame));
    assert_int_equal(released, 0);
    CFRelease(frame);
    assert_int_equal(released, 1);

    void *planes[] = {bytes + 32, bytes};
    size_t widths[] = {5, 1}, heights[] = {3, 2}, rows[] = {5, 7}, left = 1;
    FAILS(CVPixelBufferCreateWithPlanarBytes(NULL, 5, 3, NV12, planes[0], 99, 2, planes, widths,
                                             heights, rows, count_planes, &released, NULL, &frame),
          kCVReturnInvalidArgument, "PlanarBytes", "needs 3x2");
    widths[1] = 3;
    assert_int_equal(CVPixelBufferCreateWithPlanarBytes(NULL, 5, 3, NV12, planes[0], 99, 2, planes,
                                                        widths, heights, rows, count_planes,
                                                        &released, NULL, &frame),
                     kCVReturnSuccess);
    CVPixelBufferLockBaseAddress(frame, 0);
    CVPixelBufferGetExtendedPixels(frame, &left, NULL, NULL, NULL);
    assert_true(CVPixelBufferGetBaseAddressOfPlane(frame, 1) == bytes &&
                CVPixelBufferGetBytesPerRowOfPlane(frame, 1) == 7 && !left);
    CFRelease(frame);
    assert_int_equal(released, 3);
}

TEST(an_attachment_has_one_mode_and_only_one_mode_propagates)
{
    CVPixelBufferPoolRef pool = new_pool(nil);
    CVPixelBufferRef from = take(pool), to = take(pool);
    CVAttachmentMode mode;
    CVBufferRemoveAllAttachments(to);
    assert_null(CVBufferCopyAttachments(to, kCVAttachmentMode_ShouldPropagate));
    CVBufferSetAttachments(from, CF((@{@"a" : @1, @"b" : @2})), kCVAttachmentMode_ShouldPropagate);
    CVBufferSetAttachment(from, CFSTR("b"), CFSTR("mine"), kCVAttachmentMode_ShouldNotPropagate);
    CVBufferRemoveAttachment(from, CFSTR("born"));
    CVBufferPropagateAttachments(from, to);
    NSDictionary *copied =
        CFBridgingRelease(CVBufferCopyAttachments(to, kCVAttachmentMode_ShouldPropagate));
    assert_true(copied.count == 1 && [copied[@"a"] isEqual:@1]);
    assert_true(
        [CFBridgingRelease(CVBufferCopyAttachment(from, CFSTR("b"), &mode)) isEqual:@"mine"]);
    assert_int_equal(CFDictionaryGetCount(CVBufferGetAttachments(from, mode)), 1);
    assert_int_equal(mode, kCVAttachmentMode_ShouldNotPropagate);
    REFUSED(CVBufferSetAttachment(from, NULL, kCFBooleanTrue, mode), "SetAttachment", "the key");
    REFUSED(CVBufferSetAttachment(from, CFSTR("b"), NULL, mode), "SetAttachment", "is NULL");
    REFUSED_ZERO(CVBufferGetAttachments(from, 2), "GetAttachments", "not an attachment mode");
    RELEASE(from, to, pool);
}

TEST(the_picture_follows_the_attachments)
{
    CVPixelBufferPoolRef pool = new_pool(nil);
    CVPixelBufferRef frame = take(pool);
    assert_true(CGRectEqualToRect(CVImageBufferGetCleanRect(frame), CGRectMake(0, 0, 6, 4)));
    id space = CFBridgingRelease(CGColorSpaceCreateWithName(kCGColorSpaceITUR_2100_PQ));
    NSDictionary *attachments = @{
        (id)kCVImageBufferCleanApertureKey : @{
            (id)kCVImageBufferCleanApertureWidthKey : @3,
            (id)kCVImageBufferCleanApertureHeightKey : @2,
            (id)kCVImageBufferCleanApertureHorizontalOffsetKey : @-1.5,
            (id)kCVImageBufferCleanApertureVerticalOffsetKey : @-1
        },
        (id)kCVImageBufferPixelAspectRatioKey : @{
            (id)kCVImageBufferPixelAspectRatioHorizontalSpacingKey : @4,
            (id)kCVImageBufferPixelAspectRatioVerticalSpacingKey : @3
        },
        (id)kCVImageBufferCGColorSpaceKey : space,
    };
    CVBufferSetAttachments(frame, CF(attachments), kCVAttachmentMode_ShouldPropagate);
    assert_true(CGRectEqualToRect(CVImageBufferGetCleanRect(frame), CGRectMake(0, 2, 3, 2)));
    assert_true(CGSizeEqualToSize(CVImageBufferGetDisplaySize(frame), CGSizeMake(4, 2)));
    assert_ptr_equal(CGColorSpaceGetName(CVImageBufferGetColorSpace(frame)),
                     kCGColorSpaceITUR_2100_PQ);
    assert_null(CGColorSpaceCreateWithName(CFSTR("none")));

    CVMetalTextureCacheRef cache;
    CVMetalTextureRef image;
    float corners[4][2];
    CVMetalTextureCacheCreate(NULL, NULL, DEVICE, NULL, &cache);
    CVMetalTextureCacheCreateTextureFromImage(NULL, cache, frame, NULL, MTLPixelFormatR8Unorm, 6, 4,
                                              0, &image);
    CVMetalTextureGetCleanTexCoords(image, corners[0], corners[1], corners[2], corners[3]);
    assert_memory_equal(corners, ((float[]){0, 0.5f, 0.5f, 0.5f, 0.5f, 0, 0, 0}), sizeof(corners));
    assert_true(CVImageBufferIsFlipped(image) && CVImageBufferGetColorSpace(image));
    RELEASE(image, cache, frame, pool);

    assert_ptr_equal(CVTransferFunctionGetStringForIntegerCodePoint(16),
                     kCVImageBufferTransferFunction_SMPTE_ST_2084_PQ);
    assert_int_equal(
        CVYCbCrMatrixGetIntegerCodePointForString(kCVImageBufferYCbCrMatrix_ITU_R_601_4), 6);
    assert_true(!CVColorPrimariesGetStringForIntegerCodePoint(2) &&
                CVColorPrimariesGetIntegerCodePointForString(NULL) == 2);
}

TEST(the_objective_c_class_is_the_same_object_as_the_reference)
{
    __weak IOSurface *watched;
    @autoreleasepool {
        IOSurface *surface = [[IOSurface alloc] initWithProperties:@{
            IOSurfacePropertyKeyWidth : @5,
            IOSurfacePropertyKeyHeight : @3,
            IOSurfacePropertyKeyPixelFormat : @(kCVPixelFormatType_32BGRA)
        }];
        IOSurfaceRef reference = (__bridge IOSurfaceRef)surface;
        watched = surface;
        assert_true(surface.width == 5 && [surface heightOfPlaneAtIndex:0] == 3 &&
                    surface.bytesPerElement == 4 &&
                    surface.baseAddress == IOSurfaceGetBaseAddress(reference));
        [surface lockWithOptions:0 seed:NULL];
        [surface unlockWithOptions:0 seed:NULL];
        [surface incrementUseCount];
        assert_true(IOSurfaceGetSeed(reference) == 1 && surface.inUse);
        assert_true(CFBridgingRelease(IOSurfaceLookup(surface.surfaceID)) == surface);

        [surface setAttachment:@1 forKey:@"a"];
        IOSurfaceSetValues(reference, CF((@{@"b" : @2, @"c" : @3})));
        IOSurfaceRemoveValue(reference, CFSTR("c"));
        assert_true([CFBridgingRelease(IOSurfaceCopyValue(reference, CFSTR("a"))) isEqual:@1]);
        assert_true([[surface attachmentForKey:@"b"] isEqual:@2] &&
                    surface.allAttachments.count == 2);
        [surface removeAllAttachments];
        assert_null(IOSurfaceCopyAllValues(reference));
    }
    assert_null(watched);
    REFUSED_ZERO([IOSurface new], "IOSurfaceCreate", "but is nil");
    assert_int_equal(IOSurfaceGetPropertyMaximum(kIOSurfaceWidth), 1 << 20);
}

TEST(no_codec_can_be_decoded)
{
    assert_false(VTIsHardwareDecodeSupported(kCMVideoCodecType_H264));
    assert_true(CMTimeGetSeconds(CMTimeMake(3, 2)) == 1.5 && CMTIME_IS_INVALID(CMTimeMake(1, 0)));
}

static uint8_t edge_byte(size_t plane, long x, long y, long width, long height, size_t byte)
{
    return (uint8_t)(plane * 101 + byte * 37 +
                     (size_t)(MAX(0, MIN(x, width - 1)) + 7 * MAX(0, MIN(y, height - 1))));
}

/* Writes the picture, or checks it with its margin of 3, 1, 2 and 5 pixels, in whole elements. */
static void visit_plane(CVPixelBufferRef frame, size_t plane, size_t element, long step,
                        bool checks)
{
    uint8_t *first = CVPixelBufferGetBaseAddressOfPlane(frame, plane);
    const long width = (long)CVPixelBufferGetWidthOfPlane(frame, plane),
               height = (long)CVPixelBufferGetHeightOfPlane(frame, plane),
               pitch = (long)CVPixelBufferGetBytesPerRowOfPlane(frame, plane);
    assert_int_equal((uintptr_t)first % 64, 0);
    for (long y = -2 / step * checks; y < height + (4 + step) / step * checks; y++) {
        for (long x = -(2 + step) / step * checks; x < width + checks; x++) {
            for (size_t byte = 0; byte < element; byte++) {
                uint8_t *at = first + y * pitch + x * (long)element + byte;
                if (checks)
                    assert_int_equal(*at, edge_byte(plane, x, y, width, height, byte));
                *at = edge_byte(plane, x, y, width, height, byte);
            }
        }
    }
}

TEST(extended_pixels_surround_each_plane_and_can_repeat_its_edges)
{
    NSMutableDictionary *attributes = [@{
        (id)kCVPixelBufferExtendedPixelsLeftKey : @3,
        (id)kCVPixelBufferExtendedPixelsRightKey : @1,
        (id)kCVPixelBufferExtendedPixelsTopKey : @2,
        (id)kCVPixelBufferExtendedPixelsBottomKey : @5,
        (id)kCVPixelBufferIOSurfaceOpenGLTextureCompatibilityKey : @YES,
    } mutableCopy];
    CVPixelBufferRef frame;
    for (size_t planes = 1; planes <= 2; planes++) {
        assert_int_equal(CVPixelBufferCreate(NULL, 63, 5,
                                             planes == 2 ? NV12 : kCVPixelFormatType_48RGB,
                                             CF(attributes), &frame),
                         kCVReturnSuccess);
        size_t sides[4];
        CVPixelBufferGetExtendedPixels(frame, &sides[0], &sides[1], &sides[2], &sides[3]);
        assert_memory_equal(sides, ((size_t[]){3, 1, 2, 5}), sizeof(sides));
        IOSurfaceRef surface = CVPixelBufferGetIOSurface(frame);
        assert_true(IOSurfaceGetWidth(surface) == 63 && CVPixelBufferGetHeight(frame) == 5);
        CVPixelBufferLockBaseAddress(frame, 0);
        for (int checks = 0; checks < 2; checks++) {
            for (size_t plane = 0; plane < planes; plane++)
                visit_plane(frame, plane, planes == 2 ? plane + 1 : 6, (long)plane + 1, checks);
            assert_int_equal(CVPixelBufferFillExtendedPixels(frame), kCVReturnSuccess);
        }
        /* Opening a port checks the geometry again. */
        const mach_port_t port = IOSurfaceCreateMachPort(surface);
        assert_ptr_equal(IOSurfaceLookupFromMachPort(port), surface);
        vkmtl_port_deallocate(port);
        RELEASE(surface, frame);
    }
    FAILS(CVPixelBufferCreate(NULL, 0, 5, NV12, CF(attributes), &frame), kCVReturnInvalidSize,
          "Create", "must be 1 to");
    attributes[(id)kCVPixelBufferExtendedPixelsTopKey] = @(1 << 30);
    FAILS(CVPixelBufferCreate(NULL, 4, 4, NV12, CF(attributes), &frame),
          kCVReturnInvalidPixelBufferAttributes, "Create", "extended pixels");
}

static NSString *space_named_by(CFStringRef primaries, CFStringRef transfer)
{
    NSDictionary *attachments = @{
        (id)kCVImageBufferColorPrimariesKey : (__bridge id)primaries,
        (id)kCVImageBufferTransferFunctionKey : (__bridge id)transfer
    };
    CGColorSpaceRef space = CVImageBufferCreateColorSpaceFromAttachments(CF(attachments));
    NSString *name = CFBridgingRelease(CGColorSpaceCopyName(space));
    CGColorSpaceRelease(space);
    return name;
}

TEST(primaries_and_a_transfer_function_may_name_a_colour_space)
{
    assert_true([space_named_by(kCVImageBufferColorPrimaries_ITU_R_2020,
                                kCVImageBufferTransferFunction_ITU_R_2100_HLG)
        isEqual:(__bridge id)kCGColorSpaceITUR_2100_HLG]);
    assert_null(
        space_named_by(kCVImageBufferColorPrimaries_P22, kCVImageBufferTransferFunction_Linear));
}

TEST(host_time_is_mach_time)
{
    const uint64_t before = mach_absolute_time();
    mach_timebase_info_data_t tick;
    mach_timebase_info(&tick);
    assert_true(CVGetCurrentHostTime() >= before &&
                CVGetHostClockFrequency() == 1e9 * tick.denom / tick.numer);
}

TEST(the_objective_c_class_gives_the_geometry_of_each_plane)
{
    IOSurface *surface = [[IOSurface alloc] initWithProperties:@{
        IOSurfacePropertyKeyWidth : @12,
        IOSurfacePropertyKeyHeight : @10,
        IOSurfacePropertyKeyElementWidth : @4,
        IOSurfacePropertyKeyElementHeight : @5,
        IOSurfacePropertyKeyAllocSize : @9000,
        IOSurfacePropertyKeyPixelFormat : @77,
        IOSurfacePropertyKeyPlaneInfo : @[ @{
            IOSurfacePropertyKeyPlaneWidth : @6,
            IOSurfacePropertyKeyPlaneHeight : @9,
            IOSurfacePropertyKeyPlaneBytesPerElement : @8,
            IOSurfacePropertyKeyPlaneElementWidth : @2,
            IOSurfacePropertyKeyPlaneElementHeight : @3,
            IOSurfacePropertyKeyPlaneBytesPerRow : @48,
            IOSurfacePropertyKeyPlaneOffset : @96
        } ]
    }];
    [surface incrementUseCount];
    [surface incrementUseCount];
    [surface decrementUseCount];
    [surface setAttachment:@1 forKey:@"a"];
    [surface removeAttachmentForKey:@"a"];
    const NSInteger values[] = {surface.height,
                                surface.elementWidth,
                                surface.elementHeight,
                                surface.allocationSize,
                                surface.pixelFormat,
                                (NSInteger)surface.planeCount,
                                surface.bytesPerRow,
                                surface.seed,
                                surface.localUseCount,
                                (NSInteger)surface.allAttachments.count,
                                [surface widthOfPlaneAtIndex:0],
                                [surface bytesPerElementOfPlaneAtIndex:0],
                                [surface elementWidthOfPlaneAtIndex:0],
                                [surface elementHeightOfPlaneAtIndex:0],
                                [surface bytesPerRowOfPlaneAtIndex:0],
                                (char *)[surface baseAddressOfPlaneAtIndex:0] -
                                    (char *)surface.baseAddress},
                    expected[] = {10, 4, 5, 9000, 77, 1, 48, 0, 1, 0, 6, 8, 2, 3, 48, 96};
    assert_memory_equal(values, expected, sizeof(expected));
}

TEST(colour_spaces_of_one_name_are_equal)
{
    CGColorSpaceRef first = CGColorSpaceCreateWithName(kCGColorSpaceSRGB),
                    same = CGColorSpaceCreateWithName(CFSTR("kCGColorSpaceSRGB")),
                    other = CGColorSpaceCreateWithName(kCGColorSpaceDisplayP3);
    assert_true(CFEqual(first, same) && CFHash(first) == CFHash(same) && !CFEqual(first, other) &&
                CFGetTypeID(first) == CGColorSpaceGetTypeID());
    RELEASE(CGColorSpaceRetain(first), first, same, other);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(a_pool_reuses_a_surface_once_its_buffer_and_textures_are_gone),
        CHECKED_TEST(a_pool_passes_over_a_surface_that_another_process_has_in_use),
        CHECKED_TEST(spare_surfaces_go_by_age_or_by_a_flush_but_the_minimum_stays),
        CHECKED_TEST(threads_never_get_one_surface_at_once),
        CHECKED_TEST(a_pool_that_is_not_described_is_refused),
        CHECKED_TEST(a_buffer_on_the_callers_bytes_uses_them_in_place_and_gives_them_back_once),
        CHECKED_TEST(an_attachment_has_one_mode_and_only_one_mode_propagates),
        CHECKED_TEST(the_picture_follows_the_attachments),
        CHECKED_TEST(the_objective_c_class_is_the_same_object_as_the_reference),
        CHECKED_TEST(no_codec_can_be_decoded),
        CHECKED_TEST(extended_pixels_surround_each_plane_and_can_repeat_its_edges),
        CHECKED_TEST(primaries_and_a_transfer_function_may_name_a_colour_space),
        CHECKED_TEST(host_time_is_mach_time),
        CHECKED_TEST(the_objective_c_class_gives_the_geometry_of_each_plane),
        CHECKED_TEST(colour_spaces_of_one_name_are_equal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
