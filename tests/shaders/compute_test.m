/* Kernels, and the encoder that runs them. */
#include "shaders/support.h"

static id<MTLComputePipelineState> kernel(NSString *name)
{
    return kernel_of(function_in("kernels.metal", name));
}

static void expect_places(id<MTLBuffer> buffer, const uint32_t grid[3], const uint32_t full[3])
{
    const uint32_t *out = buffer.contents;
    for (uint32_t i = 0; i < grid[0] * grid[1] * grid[2]; i++, out += 16) {
        const uint32_t at[3] = {i % grid[0], i / grid[0] % grid[1], i / grid[0] / grid[1]};
        uint32_t index = 0, volume = 1;
        for (size_t axis = 0; axis < 3; axis++) {
            const uint32_t size = MIN(full[axis], grid[axis] - at[axis] / full[axis] * full[axis]);
            assert_int_equal(out[axis], at[axis]);
            assert_int_equal(out[4 + axis], size);
            assert_int_equal(out[8 + axis], (grid[axis] + full[axis] - 1) / full[axis]);
            index += at[axis] % full[axis] * volume;
            volume *= size;
        }
        assert_true(out[3] == index && out[7] == index && out[11] == index);
        assert_int_equal(out[12], (volume + 31) / 32);
        assert_int_equal(out[13], (full[0] * full[1] * full[2] + 31) / 32);
        assert_int_equal(out[15], 1);
    }
}

TEST(each_kind_of_dispatch_runs_each_thread_once)
{
    id<MTLComputePipelineState> pipeline = kernel(@"places");
    for (int kind = 0; kind < 3; kind++) {
        id<MTLBuffer> out = make_buffer(64 * 24 * 20 * 9);
        compute(pipeline, out, ^(id<MTLComputeCommandEncoder> encoder) {
          const MTLSize group = {8, 4, 3};
          [encoder dispatchThreadgroups:SIZE(0, 1, 1) threadsPerThreadgroup:group];
          [encoder memoryBarrierWithScope:MTLBarrierScopeBuffers];
          if (kind == 0)
              [encoder dispatchThreads:SIZE(21, 18, 7) threadsPerThreadgroup:group];
          else if (kind == 1)
              [encoder dispatchThreadgroups:SIZE(3, 5, 3) threadsPerThreadgroup:group];
          else
              [encoder
                  dispatchThreadgroupsWithIndirectBuffer:buffer_with((uint32_t[]){0, 3, 5, 3}, 16)
                                    indirectBufferOffset:4
                                   threadsPerThreadgroup:group];
        });
        expect_places(out, kind ? (uint32_t[]){24, 20, 9} : (uint32_t[]){21, 18, 7},
                      (uint32_t[]){8, 4, 3});
    }
}

TEST(barriers_order_threadgroup_memory_and_atomics_lose_nothing)
{
    enum {
        GROUP = 1024,
        COUNT = 8 * GROUP
    };
    id<MTLComputePipelineState> pipeline = kernel(@"reduce");
    assert_int_equal(pipeline.staticThreadgroupMemoryLength, 4096);
    assert_int_equal(pipeline.maxTotalThreadsPerThreadgroup, DEVICE.maxThreadsPerThreadgroup.width);
    id<MTLBuffer> out = make_buffer(4 * COUNT), totals = make_buffer(16);
    compute(pipeline, out, ^(id<MTLComputeCommandEncoder> encoder) {
      [encoder setBuffers:&totals offsets:&(NSUInteger){0} withRange:NSMakeRange(1, 1)];
      [encoder setBufferOffset:4 atIndex:1];
      [encoder setBytes:&(uint32_t){3} length:4 atIndex:2];
      [encoder setThreadgroupMemoryLength:4 * GROUP atIndex:3];
      [encoder dispatchThreads:SIZE(COUNT, 1, 1) threadsPerThreadgroup:SIZE(GROUP, 1, 1)];
      [encoder setBytes:&(uint32_t){0} length:4 atIndex:2];
    });
    for (uint32_t i = 0; i < COUNT; i++)
        assert_int_equal(((uint32_t *)out.contents)[i], 3 * (i ^ (GROUP - 1)));
    const uint32_t *sums = totals.contents;
    assert_int_equal(sums[1], 3 * COUNT * (COUNT - 1) / 2);
    assert_int_equal(sums[2], COUNT - 1);
    EXPECT_FLOATS((float *)totals.contents + 3, 0, COUNT / 2.0F);
}

TEST(simd_functions_see_the_threads_that_are_at_the_same_place)
{
    id<MTLComputePipelineState> pipeline = kernel(@"across");
    assert_int_equal(pipeline.threadExecutionWidth, 32);
    id<MTLBuffer> buffer = make_buffer(40 * 48);
    compute(pipeline, buffer, ^(id<MTLComputeCommandEncoder> encoder) {
      [encoder dispatchThreads:SIZE(40, 1, 1) threadsPerThreadgroup:SIZE(64, 1, 1)];
    });
    for (uint32_t i = 0; i < 40; i++) {
        const uint32_t first = i / 32 * 32, all = first ? 8 : 32;
        const uint32_t expected[12] = {(i - first) * (first + i - 1) / 2,
                                       i ^ 1,
                                       i | 3,
                                       first ? 0x92 : 0x49249249,
                                       i % 4 ? all * 3 / 4 : all / 4,
                                       all,
                                       3 * all,
                                       i % 2 ? 0 : 3 * all / 2,
                                       i % 8 == 0,
                                       all,
                                       all - i % 4 * all / 4,
                                       (i == first) + 2 * !first};
        assert_memory_equal((uint32_t *)buffer.contents + 12 * i, expected, sizeof(expected));
    }
}

TEST(the_language_has_metals_meanings_and_division_never_traps)
{
    id<MTLBuffer> out = make_buffer(64);
    compute(kernel(@"language"), out, ^(id<MTLComputeCommandEncoder> encoder) {
      [encoder setBytes:(int32_t[]){0, 7, INT32_MIN, -1} length:16 atIndex:1];
      [encoder dispatchThreads:ONE_THREAD threadsPerThreadgroup:ONE_THREAD];
    });
    const int32_t expected[] = {-297, 6424,       0x4700, 0x01020304, 255 + 13 + 2,
                                1,    0x10407FFE, 1,      1,          4};
    assert_memory_equal((int32_t *)out.contents + 1, expected, sizeof(expected));
}

TEST(a_dispatch_that_metal_would_refuse_does_nothing)
{
    MTLComputePipelineDescriptor *descriptor = [[MTLComputePipelineDescriptor new] autorelease];
    id<MTLComputePipelineState> (^make)(MTLPipelineOption) = ^(MTLPipelineOption options) {
      return [[DEVICE newComputePipelineStateWithDescriptor:descriptor
                                                    options:options
                                                 reflection:NULL
                                                      error:NULL] autorelease];
    };
    REFUSED_ZERO(make(0), "newCompute", "not a MTLFunction");
    descriptor.computeFunction = function_in("kernels.metal", @"reduce");
    descriptor.maxTotalThreadsPerThreadgroup = 2000;
    REFUSED_ZERO(make(0), "newCompute", "the limit is 1024");
    REFUSED_ZERO(make(1), "newCompute", "reflection");
    descriptor.maxTotalThreadsPerThreadgroup = 64;
    descriptor.threadGroupSizeIsMultipleOfThreadExecutionWidth = YES;
    descriptor.label = @"sums";
    assert_string_equal(make(0).label.UTF8String, "sums");

    id<MTLBuffer> out = make_buffer(256), small = make_buffer(6);
    compute(make(0), out, ^(id<MTLComputeCommandEncoder> encoder) {
#define DISPATCH(threads, rule)                                                                    \
    REFUSED([encoder dispatchThreads:SIZE(32, 1, 1) threadsPerThreadgroup:SIZE(threads, 1, 1)],    \
            "dispatchThreads", rule)
      assert_int_equal(encoder.dispatchType, MTLDispatchTypeSerial);
      DISPATCH(0, "from 1 to 64");
      DISPATCH(96, "from 1 to 64");
      DISPATCH(33, "multiple of 32");
      DISPATCH(32, "threadgroup index 3");
      REFUSED([encoder setThreadgroupMemoryLength:20 atIndex:3], "setThreadgroup",
              "multiple of 16");
      [encoder setThreadgroupMemoryLength:DEVICE.maxThreadgroupMemoryLength atIndex:3];
      DISPATCH(32, "comes to 36864");
      [encoder setThreadgroupMemoryLength:256 atIndex:3];
      DISPATCH(32, "totals of reduce, at buffer index 1, is not bound");
      [encoder setBuffer:small offset:4 atIndex:1];
      DISPATCH(32, "takes 4 bytes");
      [encoder setBufferOffset:2 atIndex:1];
      DISPATCH(32, "not a multiple of 4");
      REFUSED([encoder setBuffer:small offset:6 atIndex:1], "setBuffer", "not inside");
      REFUSED([encoder setBufferOffset:0 atIndex:1], "setBufferOffset", "no buffer is bound");
      REFUSED([encoder setBuffer:small offset:0 atIndex:31], "setBuffer", "last buffer index");
      REFUSED([encoder setBytes:"" length:4097 atIndex:0], "setBytes", "use a buffer");
      REFUSED([encoder setTexture:(id)small atIndex:0], "setTexture", "the texture");
      REFUSED([encoder setSamplerState:nil atIndex:16], "setSampler", "last sampler index");
      [encoder setBuffers:(id<MTLBuffer>[]){out, out}
                  offsets:(NSUInteger[]){0, 0}
                withRange:NSMakeRange(1, 2)];
      REFUSED([encoder dispatchThreadgroups:SIZE(1 << 30, 1, 1)
                      threadsPerThreadgroup:SIZE(32, 1, 1)],
              "dispatch", "a uint can count");
      REFUSED([encoder dispatchThreadgroupsWithIndirectBuffer:small
                                         indirectBufferOffset:0
                                        threadsPerThreadgroup:SIZE(32, 1, 1)],
              "dispatch", "indirect buffer");
      REFUSED([encoder setComputePipelineState:nil], "setCompute", "the pipeline");
      DISPATCH(32, "no pipeline");
    });
    assert_memory_equal(out.contents, (char[256]){0}, 256);
}

TEST(a_released_buffer_is_noticed_without_retained_references)
{
    id<MTLCommandBuffer> commands =
        [[[DEVICE newCommandQueue] autorelease] commandBufferWithUnretainedReferences];
    id<MTLComputeCommandEncoder> encoder =
        [commands computeCommandEncoderWithDispatchType:MTLDispatchTypeConcurrent];
    id<MTLBuffer> buffer = [DEVICE newBufferWithLength:64 options:0];
    [encoder setComputePipelineState:kernel(@"places")];
    [encoder setBuffer:buffer offset:0 atIndex:0];
    [encoder dispatchThreads:ONE_THREAD threadsPerThreadgroup:ONE_THREAD];
    [encoder endEncoding];
    [buffer release];
    REFUSED(([commands commit], [commands waitUntilCompleted]), "Unretained", "was released");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(each_kind_of_dispatch_runs_each_thread_once),
        CHECKED_TEST(barriers_order_threadgroup_memory_and_atomics_lose_nothing),
        CHECKED_TEST(simd_functions_see_the_threads_that_are_at_the_same_place),
        CHECKED_TEST(the_language_has_metals_meanings_and_division_never_traps),
        CHECKED_TEST(a_dispatch_that_metal_would_refuse_does_nothing),
        CHECKED_TEST(a_released_buffer_is_noticed_without_retained_references),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
