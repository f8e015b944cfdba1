/* The settings that make hostmetal behave as other Macs do, all turned on. */
#import <QuartzCore/QuartzCore.h>

#include "hostmetal/objects.h"

static void start_with_bad_settings(int socket __attribute__((unused)))
{
    setenv("HOSTMETAL_DEVICES", "9", 1);
    setenv("HOSTMETAL_UNIFIED_MEMORY", "maybe", 1);
    begin_capture();
    const bool is_unified = DEVICE.hasUnifiedMemory;
    const char *printed = end_capture();
    PEER_CHECK(is_unified && [[MTLCopyAllDevices() autorelease] count] == 1);
    PEER_CHECK(strstr(printed, "HOSTMETAL_DEVICES refused: \"9\" is not a number from 1 to 8") &&
               strstr(printed, "HOSTMETAL_UNIFIED_MEMORY refused"));
}

/* It comes first, since settings are read once. */
TEST(a_bad_setting_is_refused_and_its_default_holds)
{
    peer_finish(peer_start(start_with_bad_settings));
}

TEST(a_wait_that_times_out_fails_its_command_buffer_and_later_ones_still_run)
{
    id<MTLSharedEvent> never = [[DEVICE newSharedEvent] autorelease],
                       after = [[DEVICE newSharedEvent] autorelease];
    id<MTLBuffer> buffer = make_buffer(2);
    id<MTLCommandBuffer> stuck = begin_commands(), next = [stuck.commandQueue commandBuffer];
    [stuck encodeWaitForEvent:never value:1];
    [stuck encodeSignalEvent:after value:1];
    for (NSUInteger i = 0; i < 2; i++) {
        id<MTLBlitCommandEncoder> blit = [i ? next : stuck blitCommandEncoder];
        [blit fillBuffer:buffer range:NSMakeRange(i, 1) value:7];
        [blit endEncoding];
    }
    __block MTLCommandBufferStatus seen = MTLCommandBufferStatusNotEnqueued;
    [stuck addCompletedHandler:^(id<MTLCommandBuffer> commands) {
      seen = commands.status;
    }];
    [stuck commit];
    run_commands(next);
    assert_int_equal(seen, MTLCommandBufferStatusError);
    assert_int_equal(stuck.error.code, MTLCommandBufferErrorTimeout);
    assert_true(stuck.GPUEndTime - stuck.GPUStartTime >= 0.05);
    assert_int_equal(after.signaledValue, 0);
    assert_memory_equal(buffer.contents, "\0\7", 2);
}

TEST(without_unified_memory_textures_and_heaps_cannot_be_shared)
{
    assert_false(DEVICE.hasUnifiedMemory || [DEVICE supportsFamily:MTLGPUFamilyApple1]);
    assert_true([DEVICE supportsFamily:MTLGPUFamilyMac2]);
    MTLTextureDescriptor *descriptor = describe(MTLPixelFormatR8Unorm, 16, 1);
    descriptor.storageMode = MTLStorageModeMemoryless;
    REFUSED_ZERO(make_texture(descriptor), "newTexture", "managed or private");
    descriptor.storageMode = MTLStorageModeShared;
    REFUSED_ZERO(make_texture(descriptor), "newTexture", "managed or private");
    REFUSED_ZERO([make_buffer(16) newTextureWithDescriptor:descriptor offset:0 bytesPerRow:16],
                 "newTexture", "managed or private");
    MTLHeapDescriptor *heap = [[MTLHeapDescriptor new] autorelease];
    heap.size = 1;
    assert_non_null([[DEVICE newHeapWithDescriptor:heap] autorelease]);
    heap.storageMode = MTLStorageModeShared;
    REFUSED_ZERO([DEVICE newHeapWithDescriptor:heap], "newHeap", "must be private");
}

static const char *warning_from_reading(id<MTLTexture> texture)
{
    char texel = 0;
    begin_capture();
    [texture getBytes:&texel bytesPerRow:1 fromRegion:MTLRegionMake2D(0, 0, 1, 1) mipmapLevel:0];
    const char *printed = end_capture();
    assert_int_equal(texel, 'x');
    return printed;
}

TEST(a_managed_texture_works_and_warns_when_it_is_read_unsynchronized)
{
    MTLTextureDescriptor *descriptor = describe(MTLPixelFormatR8Unorm, 1, 1);
    descriptor.storageMode = MTLStorageModeManaged;
    id<MTLTexture> texture = make_texture(descriptor);
    write_texels(texture, 0, 0, 1, MTLRegionMake2D(0, 0, 1, 1), "x");
    id<MTLCommandBuffer> commands = begin_commands();
    id<MTLBlitCommandEncoder> blit = [commands blitCommandEncoder];
    [blit synchronizeTexture:texture slice:0 level:0];
    [blit endEncoding];
    run_commands(commands);
    assert_string_equal(warning_from_reading(texture), "");
    write_texels(texture, 0, 0, 1, MTLRegionMake2D(0, 0, 1, 1), "x");
    expect_part(warning_from_reading(texture), "no blit has synchronized it");
}

TEST(each_device_has_its_own_objects_but_all_can_use_a_shared_event)
{
    NSArray<id<MTLDevice>> *all = [MTLCopyAllDevices() autorelease];
    assert_int_equal(all.count, 3);
    assert_ptr_equal([all objectAtIndex:0], device);
    id<MTLDevice> other = [all objectAtIndex:2];
    assert_string_equal(other.name.UTF8String, "hostmetal 3");
    assert_true(other.location == MTLDeviceLocationSlot && other.locationNumber == 2);
    assert_int_not_equal(other.registryID, DEVICE.registryID);
    id<MTLTexture> texture =
        [[other newTextureWithDescriptor:describe(MTLPixelFormatR8Unorm, 64, 4)] autorelease];
    assert_ptr_equal(
        [[texture newTextureViewWithPixelFormat:MTLPixelFormatR8Uint] autorelease].device, other);
    assert_int_equal(other.currentAllocatedSize, 256);
    assert_int_equal(DEVICE.currentAllocatedSize, 0);

    id<MTLCommandBuffer> commands = begin_commands();
    id<MTLBlitCommandEncoder> blit = [commands blitCommandEncoder];
    REFUSED([blit copyFromTexture:texture toTexture:texture], "copyFromTexture", "another device");
    [blit endEncoding];
    REFUSED([commands encodeSignalEvent:[[other newEvent] autorelease] value:1], "encodeSignal",
            "another device");
    id<MTLSharedEvent> shared = [[other newSharedEvent] autorelease];
    [commands encodeSignalEvent:shared value:1];
    run_commands(commands);
    assert_int_equal(shared.signaledValue, 1);
}

TEST(an_event_that_only_rises_ignores_a_lower_value)
{
    id<MTLSharedEvent> event = [[DEVICE newSharedEvent] autorelease];
    event.signaledValue = 5;
    event.signaledValue = 2;
    assert_int_equal(event.signaledValue, 5);
}

TEST(with_hints_off_a_texture_does_not_offer_them)
{
    id<MTLTexture> texture = make_texture(describe(MTLPixelFormatR8Unorm, 1, 1));
    assert_false([texture respondsToSelector:@selector(hostmetalWriteCount)]);
    assert_true([texture respondsToSelector:@selector(width)]);
    assert_int_equal([texture hostmetalWriteCount], UINT64_MAX);
}

TEST(a_frame_whose_command_buffer_timed_out_is_not_presented_and_its_fence_frees_other_queues)
{
    CAMetalLayer *layer = [CAMetalLayer layer];
    layer.device = DEVICE;
    layer.drawableSize = CGSizeMake(1, 1);
    id<CAMetalDrawable> drawable = [layer nextDrawable];
    id<MTLFence> fence = [[DEVICE newFence] autorelease];
    id<MTLCommandBuffer> stuck = begin_commands();
    [stuck presentDrawable:drawable];
    [stuck encodeWaitForEvent:[[DEVICE newEvent] autorelease] value:1];
    id<MTLBlitCommandEncoder> updater = [stuck blitCommandEncoder];
    [updater updateFence:fence];
    [updater endEncoding];
    [stuck commit];
    [stuck waitUntilCompleted];
    assert_true(stuck.error.code == MTLCommandBufferErrorTimeout && drawable.presentedTime == 0);
    run_blits(^(id<MTLBlitCommandEncoder> blit) {
      [blit waitForFence:fence];
    });
}

int main(void)
{
    setenv("HOSTMETAL_EVENT_TIMEOUT_MS", "50", 1);
    setenv("HOSTMETAL_UNIFIED_MEMORY", "No", 1);
    setenv("HOSTMETAL_DEVICES", "3", 1);
    setenv("HOSTMETAL_EVENTS_ONLY_RISE", "1", 1);
    setenv("HOSTMETAL_HINTS", "off", 1);
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(a_bad_setting_is_refused_and_its_default_holds),
        CHECKED_TEST(a_wait_that_times_out_fails_its_command_buffer_and_later_ones_still_run),
        CHECKED_TEST(without_unified_memory_textures_and_heaps_cannot_be_shared),
        CHECKED_TEST(a_managed_texture_works_and_warns_when_it_is_read_unsynchronized),
        CHECKED_TEST(each_device_has_its_own_objects_but_all_can_use_a_shared_event),
        CHECKED_TEST(an_event_that_only_rises_ignores_a_lower_value),
        CHECKED_TEST(with_hints_off_a_texture_does_not_offer_them),
        CHECKED_TEST(
            a_frame_whose_command_buffer_timed_out_is_not_presented_and_its_fence_frees_other_queues),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
