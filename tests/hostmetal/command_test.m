/* Fences, residency sets, GPU times, and the warnings about what a Mac may do otherwise. */
#include <unistd.h>

#include "hostmetal/objects.h"

TEST(gpu_times_are_zero_until_the_work_runs_and_then_span_it)
{
    id<MTLSharedEvent> gate = [[DEVICE newSharedEvent] autorelease];
    MTLCommandBufferDescriptor *descriptor = [[MTLCommandBufferDescriptor new] autorelease];
    assert_true(descriptor.retainedReferences);
    descriptor.retainedReferences = NO;
    id<MTLCommandBuffer> commands = [[[DEVICE newCommandQueue] autorelease]
        commandBufferWithDescriptor:[[descriptor copy] autorelease]];
    assert_false(commands.retainedReferences);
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(gpu_times_are_zero_until_the_work_runs_and_then_span_it),
        CHECKED_TEST(a_residency_set_holds_each_allocation_once_until_its_removal_is_committed),
        CHECKED_TEST(a_queue_and_a_command_buffer_each_keep_up_to_32_sets),
        CHECKED_TEST(what_only_a_mac_would_reject_works_and_warns_once_without_a_report),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
