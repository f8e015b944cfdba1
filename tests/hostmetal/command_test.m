/* Fences, residency sets, GPU times, and the warnings about what a Mac may do otherwise. */
#include <CoreVideo/CoreVideo.h>
#include <unistd.h>

#include "hostmetal/objects.h"

TEST(gpu_times_are_zero_until_the_work_runs_and_then_span_it)
{
    id<MTLSharedEvent> gate = [[DEVICE newSharedEvent] autorelease];
    MTLCommandBufferDescriptor *descriptor = [[MTLCommandBufferDescriptor new] autorelease];
    assert_true(descriptor.retainedReferences);
    descriptor.retainedReferences = NO;
    descriptor.errorOptions = MTLCommandBufferErrorOptionEncoderExecutionStatus;
    id<MTLCommandBuffer> commands = [[[DEVICE newCommandQueue] autorelease]
        commandBufferWithDescriptor:[[descriptor copy] autorelease]];
    assert_false(commands.retainedReferences);
    assert_int_equal(commands.errorOptions, descriptor.errorOptions);
    __block CFTimeInterval span = 0;
    [commands encodeWaitForEvent:gate value:1];
    [commands addCompletedHandler:^(id<MTLCommandBuffer> done) {
      span = done.GPUEndTime - done.GPUStartTime;
    }];
    assert_true(commands.GPUStartTime == 0 && commands.kernelStartTime == 0);
    [commands commit];
    [commands waitUntilScheduled];
    usleep(10000);
    assert_true(commands.GPUStartTime > 0 && commands.GPUEndTime == 0);
    gate.signaledValue = 1;
    [commands waitUntilCompleted];
    assert_true(span >= 0.01 && commands.kernelStartTime <= commands.kernelEndTime &&
                commands.kernelEndTime <= commands.GPUStartTime);
}

static id<MTLResidencySet> new_set(void)
{
    MTLResidencySetDescriptor *descriptor = [[MTLResidencySetDescriptor new] autorelease];
    descriptor.label = @"frame";
    return [DEVICE newResidencySetWithDescriptor:[[descriptor copy] autorelease] error:NULL];
}

TEST(a_residency_set_holds_each_allocation_once_until_its_removal_is_committed)
{
    id<MTLResidencySet> set = [new_set() autorelease];
    assert_string_equal(set.label.UTF8String, "frame");
    MTLHeapDescriptor *room = [[MTLHeapDescriptor new] autorelease];
    room.size = 1 << 16;
    id<MTLAllocation> members[20] = {[[DEVICE newHeapWithDescriptor:room] autorelease]};
    for (size_t i = 1; i < COUNT_OF(members); i++)
        members[i] = make_buffer(1 << 16);
    [set addAllocations:members count:COUNT_OF(members)];
    [set addAllocation:members[3]];
    REFUSED([set addAllocation:(id)set], "addAllocation", "must be of type");
    assert_int_equal(set.allocationCount, 20);
    assert_int_equal(set.allocatedSize, 0);
    [set commit];
    [set requestResidency];
    assert_int_equal(set.allocatedSize, 20 << 16);
    [set removeAllocations:members count:5];
    assert_true(![set containsAllocation:members[4]] && [set containsAllocation:members[5]]);
    assert_int_equal(set.allAllocations.count, 15);
    assert_int_equal([members[4] retainCount], 2);
    [set commit];
    assert_int_equal([members[4] retainCount], 1);
    assert_int_equal(set.allocatedSize, 15 << 16);
    NSError *error = nil;
    REFUSED_ZERO([DEVICE newResidencySetWithDescriptor:nil error:&error], "newResidencySet", "nil");
    assert_non_null(error);
}

TEST(a_queue_and_a_command_buffer_each_keep_up_to_32_sets)
{
    id<MTLResidencySet> sets[33];
    for (size_t i = 0; i < COUNT_OF(sets); i++)
        sets[i] = [new_set() autorelease];
    id<MTLCommandBuffer> commands = begin_commands();
    REFUSED([commands.commandQueue addResidencySets:sets count:33], "addResidencySets", "has 32");
    REFUSED([commands useResidencySets:sets count:33], "useResidencySets", "has 32");
    [commands.commandQueue addResidencySet:sets[0]];
    assert_int_equal([sets[0] retainCount], 3);
    [commands.commandQueue removeResidencySets:sets count:2];
    [commands.commandQueue addResidencySet:sets[32]];
    assert_true([sets[0] retainCount] == 2 && [sets[32] retainCount] == 2);
    run_commands(commands);
    REFUSED([commands useResidencySet:sets[0]], "useResidencySet", "committed");
}

/* A warning that reached the report file would fail the test as it ends. */
static void expect_one_warning(void (^action)(void), const char *text)
{
    FILE *printed = tmpfile();
    const int saved = dup(STDERR_FILENO);
    dup2(fileno(printed), STDERR_FILENO);
    action();
    action();
    dup2(saved, STDERR_FILENO);
    close(saved);
    char all[1024] = "";
    rewind(printed);
    assert_int_not_equal(fread(all, 1, sizeof(all) - 1, printed), 0);
    fclose(printed);
    expect_part(all, "warning: a Mac may differ");
    expect_part(all, text);
    assert_string_equal(strchr(all, '\n'), "\n");
}

TEST(what_only_a_mac_would_reject_works_and_warns_once_without_a_report)
{
    id<MTLSharedEvent> event = [[DEVICE newSharedEvent] autorelease];
    expect_one_warning(
        ^{
          event.signaledValue = 5;
          event.signaledValue = 2;
        },
        "fell from 5 to 2");
    assert_int_equal(event.signaledValue, 2);

    static _Alignas(16384) char pages[16384];
    if (getpagesize() < 16384)
        expect_one_warning(
            ^{
              for (size_t length = sizeof(pages); length >= 8192; length /= 2)
                  assert_ptr_equal([[DEVICE newBufferWithBytesNoCopy:pages
                                                              length:length
                                                             options:0
                                                         deallocator:nil] autorelease]
                                       .contents,
                                   pages);
            },
            "length 8192");
}

static id<MTLCommandBuffer> fill_then_update(id<MTLSharedEvent> gate, id<MTLBuffer> buffer,
                                             id<MTLFence> fence)
{
    id<MTLCommandBuffer> commands = begin_commands();
    if (gate)
        [commands encodeWaitForEvent:gate value:1];
    id<MTLBlitCommandEncoder> blit = [commands blitCommandEncoder];
    /* An update covers the encoder's later work too. */
    [blit updateFence:fence];
    [blit fillBuffer:buffer range:NSMakeRange(0, 1) value:7];
    [blit endEncoding];
    [commands commit];
    return commands;
}

TEST(a_fence_holds_work_back_until_the_update_before_it_even_if_a_later_one_is_ready)
{
    id<MTLFence> fence = [[DEVICE newFence] autorelease];
    assert_ptr_equal(fence.device, device);
    id<MTLSharedEvent> gate = [[DEVICE newSharedEvent] autorelease];
    id<MTLBuffer> buffer = make_buffer(2);
    fill_then_update(gate, buffer, fence);
    id<MTLCommandBuffer> reader = begin_commands();
    id<MTLBlitCommandEncoder> blit = [reader blitCommandEncoder];
    [blit waitForFence:fence];
    [blit copyFromBuffer:buffer sourceOffset:0 toBuffer:buffer destinationOffset:1 size:1];
    [blit endEncoding];
    [reader commit];
    id<MTLCommandBuffer> later = fill_then_update(nil, make_buffer(1), fence);
    usleep(20000);
    assert_int_not_equal(reader.status, MTLCommandBufferStatusCompleted);
    gate.signaledValue = 1;
    [reader waitUntilCompleted];
    [later waitUntilCompleted];
    assert_memory_equal(buffer.contents, "\7\7", 2);
}

TEST(a_render_pass_waits_for_its_fence_before_it_clears)
{
    id<MTLFence> fence = [[DEVICE newFence] autorelease];
    id<MTLSharedEvent> gate = [[DEVICE newSharedEvent] autorelease];
    id<MTLBuffer> bytes;
    id<MTLTexture> texture = make_placed_texture(describe(MTLPixelFormatR8Uint, 1, 1), &bytes);
    fill_then_update(gate, bytes, fence);
    id<MTLCommandBuffer> commands = begin_commands();
    id<MTLRenderCommandEncoder> pass = [commands
        renderCommandEncoderWithDescriptor:clearing_pass(texture, MTLClearColorMake(9, 0, 0, 0))];
    [pass waitForFence:fence beforeStages:MTLRenderStageFragment];
    [pass updateFence:fence afterStages:MTLRenderStageFragment];
    [pass endEncoding];
    [commands commit];
    usleep(10000);
    gate.signaledValue = 1;
    [commands waitUntilCompleted];
    assert_int_equal(*(char *)bytes.contents, 9);
}

TEST(a_fence_that_was_never_updated_holds_nothing_and_an_encoder_cannot_wait_for_its_own_update)
{
    id<MTLFence> fence = [[DEVICE newFence] autorelease];
    id<MTLCommandBuffer> commands = begin_commands();
    for (int i = 0; i < 2; i++) {
        id<MTLBlitCommandEncoder> blit = [commands blitCommandEncoder];
        [blit waitForFence:fence];
        [blit updateFence:fence];
        REFUSED([blit waitForFence:fence], "waitForFence", "has updated the fence");
        REFUSED([blit updateFence:(id)commands], "updateFence", "must be of type");
        [blit endEncoding];
    }
    run_commands(commands);
}

TEST(the_device_says_what_it_is_and_keeps_the_time_of_command_buffers)
{
    assert_true(DEVICE.location == MTLDeviceLocationBuiltIn && DEVICE.locationNumber == 0 &&
                DEVICE.peerGroupID == 0 && DEVICE.peerCount == 0);
    assert_true(DEVICE.supports32BitMSAA && !DEVICE.supportsRaytracing &&
                [DEVICE supportsFeatureSet:MTLFeatureSet_macOS_GPUFamily2_v1] &&
                ![DEVICE supportsFeatureSet:(MTLFeatureSet)0]);
    MTLTimestamp before, after, cpu;
    id<MTLCommandBuffer> commands = begin_commands();
    [DEVICE sampleTimestamps:&cpu gpuTimestamp:&before];
    run_commands(commands);
    [DEVICE sampleTimestamps:&cpu gpuTimestamp:&after];
    assert_true((double)before / 1e9 <= commands.GPUStartTime &&
                commands.GPUEndTime <= (double)after / 1e9 && cpu <= mach_absolute_time());
    REFUSED([DEVICE sampleTimestamps:NULL gpuTimestamp:&after], "sampleTimestamps", "is NULL");
}

TEST(the_address_of_a_compressed_surface_or_of_a_planar_buffer_warns_once)
{
    CVPixelBufferRef packed, planar;
    CVPixelBufferCreate(NULL, 2, 2, kCVPixelFormatType_Lossy_32BGRA, NULL, &packed);
    CVPixelBufferCreate(NULL, 2, 2, kCVPixelFormatType_420YpCbCr8Planar, NULL, &planar);
    CVPixelBufferLockBaseAddress(packed, 0);
    CVPixelBufferLockBaseAddress(planar, 0);
    REFUSED_ZERO(CVPixelBufferGetBaseAddress(packed), "GetBaseAddress", "compressed");
    expect_one_warning(
        ^{
          assert_non_null(IOSurfaceGetBaseAddress(CVPixelBufferGetIOSurface(packed)));
        },
        "'-BGA' is compressed");
    expect_one_warning(
        ^{
          assert_ptr_equal(CVPixelBufferGetBaseAddress(planar),
                           CVPixelBufferGetBaseAddressOfPlane(planar, 0));
        },
        "a table of its planes");
    RELEASE(packed, planar);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(gpu_times_are_zero_until_the_work_runs_and_then_span_it),
        CHECKED_TEST(a_residency_set_holds_each_allocation_once_until_its_removal_is_committed),
        CHECKED_TEST(a_queue_and_a_command_buffer_each_keep_up_to_32_sets),
        CHECKED_TEST(what_only_a_mac_would_reject_works_and_warns_once_without_a_report),
        CHECKED_TEST(
            a_fence_holds_work_back_until_the_update_before_it_even_if_a_later_one_is_ready),
        CHECKED_TEST(a_render_pass_waits_for_its_fence_before_it_clears),
        CHECKED_TEST(
            a_fence_that_was_never_updated_holds_nothing_and_an_encoder_cannot_wait_for_its_own_update),
        CHECKED_TEST(the_device_says_what_it_is_and_keeps_the_time_of_command_buffers),
        CHECKED_TEST(the_address_of_a_compressed_surface_or_of_a_planar_buffer_warns_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
