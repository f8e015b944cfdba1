/* The counts and boxes that the hints give for particular writes. */
#include <pthread.h>
#include <unistd.h>

#include "hostmetal/objects.h"

enum {
    WIDTH = 21,
    HEIGHT = 14,
    LEVELS = 3,
    SLICES = 3
};

static MTLTextureDescriptor *layered_descriptor(size_t width, size_t height, size_t levels,
                                                size_t slices)
{
    MTLTextureDescriptor *descriptor = describe(MTLPixelFormatRGBA8Unorm, width, height);
    descriptor.textureType = MTLTextureType2DArray;
    descriptor.storageMode = MTLStorageModeShared;
    descriptor.mipmapLevelCount = levels;
    descriptor.arrayLength = slices;
    return descriptor;
}

static void expect_written(id<MTLTexture> texture, uint64_t since, MTLRegion expected)
{
    MTLRegion region;
    assert_int_equal([texture hostmetalGetRegion:&region writtenSince:since mipmapLevel:0 slice:0],
                     expected.size.width > 0);
    assert_memory_equal(&region, &expected, sizeof(region));
}

TEST(many_small_writes_between_two_looks_give_their_own_bounds)
{
    static const uint32_t texels[HEIGHT * WIDTH];
    id<MTLTexture> texture = make_texture(layered_descriptor(WIDTH, HEIGHT, LEVELS, SLICES));
    assert_true([texture respondsToSelector:@selector(hostmetalWriteCount)]);
    assert_int_equal([texture hostmetalWriteCount], 0);
    expect_written(texture, 0, (MTLRegion){0});
    write_texels(texture, 0, 0, 4, MTLRegionMake2D(0, 0, WIDTH, HEIGHT), texels);
    assert_int_equal([texture hostmetalWriteCount], 1);
    for (size_t x = 3; x < 13; x++)
        [texture replaceRegion:MTLRegionMake2D(x, 5, 1, 2)
                   mipmapLevel:0
                     withBytes:texels
                   bytesPerRow:4];
    read_texels(texture, 0, 0, 4, 0);
    assert_int_equal([texture hostmetalWriteCount], 11);
    expect_written(texture, 1, MTLRegionMake2D(3, 5, 10, 2));
    expect_written(texture, 11, (MTLRegion){0});
    expect_written(texture, 12, MTLRegionMake2D(0, 0, WIDTH, HEIGHT));
    MTLRegion region;
    REFUSED_ZERO([texture hostmetalGetRegion:&region writtenSince:0 mipmapLevel:LEVELS slice:0],
                 "GetRegion", "no level 3");
}

TEST(a_written_block_is_cut_to_the_level_and_a_box_keeps_its_depth)
{
    MTLTextureDescriptor *descriptor = describe(MTLPixelFormatBC1_RGBA, 6, 6);
    descriptor.storageMode = MTLStorageModeShared;
    id<MTLTexture> blocks = make_texture(descriptor);
    [blocks replaceRegion:MTLRegionMake2D(4, 4, 4, 4)
              mipmapLevel:0
                withBytes:"a block"
              bytesPerRow:8];
    expect_written(blocks, 0, MTLRegionMake2D(4, 4, 2, 2));
    descriptor = describe(MTLPixelFormatR8Unorm, 4, 4);
    descriptor.textureType = MTLTextureType3D;
    descriptor.depth = 8;
    id<MTLTexture> box = make_texture(descriptor);
    write_texels(box, 0, 0, 1, MTLRegionMake3D(1, 2, 3, 1, 1, 4), "box");
    expect_written(box, 0, MTLRegionMake3D(1, 2, 3, 1, 1, 4));
}

TEST(a_texture_that_can_be_written_in_another_way_is_unknown)
{
    id<MTLBuffer> bytes;
    MTLTextureDescriptor *descriptor = describe(MTLPixelFormatRGBA8Unorm, 4, 4);
    id<MTLTexture> shared = [[DEVICE newSharedTextureWithDescriptor:descriptor] autorelease];
    id<MTLTexture> placed = make_placed_texture(descriptor, &bytes);
    IOSurfaceRef surface = SURFACE(.width = 4, .height = 4, .bytes_per_element = 4);
    id<MTLTexture> textures[] = {
        shared,
        placed,
        [[placed newTextureViewWithPixelFormat:MTLPixelFormatR32Uint] autorelease],
        [[make_buffer(64) newTextureWithDescriptor:descriptor offset:0 bytesPerRow:16] autorelease],
        [[DEVICE newTextureWithDescriptor:descriptor iosurface:surface plane:0] autorelease],
    };
    for (size_t i = 0; i < COUNT_OF(textures); i++) {
        assert_int_equal([textures[i] hostmetalWriteCount], UINT64_MAX);
        expect_written(textures[i], UINT64_MAX, MTLRegionMake2D(0, 0, 4, 4));
    }
    CFRelease(surface);
}

TEST(a_sealed_buffers_textures_are_counted_until_one_gives_the_buffer_out)
{
    MTLTextureDescriptor *descriptor = describe(MTLPixelFormatRGBA8Unorm, 4, 4);
    descriptor.storageMode = MTLStorageModeShared;
    id<MTLBuffer> buffer = make_buffer(128);
    id<MTLTexture> first = [[buffer newTextureWithDescriptor:descriptor offset:0
                                                 bytesPerRow:16] autorelease],
                   second = [[buffer newTextureWithDescriptor:descriptor offset:64
                                                  bytesPerRow:16] autorelease],
                   view =
                       [[second newTextureViewWithPixelFormat:MTLPixelFormatR32Uint] autorelease];
    [buffer hostmetalSeal];
    write_texels(view, 0, 0, 4, MTLRegionMake2D(1, 2, 1, 1), "dot");
    assert_true([first hostmetalWriteCount] == 0 && [second hostmetalWriteCount] == 1);
    expect_written(second, 0, MTLRegionMake2D(1, 2, 1, 1));
    assert_ptr_equal(view.buffer, buffer);
    [buffer hostmetalSeal];
    assert_int_equal([first hostmetalWriteCount], UINT64_MAX);
    expect_written(second, 1, MTLRegionMake2D(0, 0, 4, 4));
}

TEST(a_buffer_on_a_heap_cannot_be_sealed)
{
    id<MTLBuffer> bytes;
    MTLTextureDescriptor *descriptor = describe(MTLPixelFormatRGBA8Unorm, 4, 4);
    make_placed_texture(descriptor, &bytes);
    id<MTLTexture> texture = [[bytes newTextureWithDescriptor:descriptor offset:0
                                                  bytesPerRow:16] autorelease];
    assert_non_null(texture);
    [bytes hostmetalSeal];
    assert_int_equal([texture hostmetalWriteCount], UINT64_MAX);
}

static bool have_one_fingerprint(id<MTLTexture> one, id<MTLTexture> other)
{
    uint64_t first[4], second[4];
    assert_true([one hostmetalGetFingerprint:first] && [other hostmetalGetFingerprint:second]);
    return memcmp(first, second, sizeof(first)) == 0;
}

static id<MTLTexture> on_buffer(id<MTLBuffer> buffer, MTLPixelFormat format, size_t width,
                                size_t height, size_t offset, size_t pitch)
{
    MTLTextureDescriptor *descriptor = describe(format, width, height);
    descriptor.storageMode = MTLStorageModeShared;
    return [[buffer newTextureWithDescriptor:descriptor offset:offset
                                 bytesPerRow:pitch] autorelease];
}

TEST(a_fingerprint_tells_every_difference_of_shape_and_place)
{
    const MTLPixelFormat format = MTLPixelFormatRGBA8Unorm;
    id<MTLBuffer> buffer = make_buffer(256);
    id<MTLTexture> texture = on_buffer(buffer, format, 4, 4, 0, 16);
    assert_true(have_one_fingerprint(texture, on_buffer(buffer, format, 4, 4, 0, 16)));
    id<MTLTexture> others[] = {
        on_buffer(make_buffer(256), format, 4, 4, 0, 16),
        on_buffer(buffer, MTLPixelFormatR32Uint, 4, 4, 0, 16),
        on_buffer(buffer, format, 3, 4, 0, 16),
        on_buffer(buffer, format, 4, 3, 0, 16),
        on_buffer(buffer, format, 4, 4, 16, 16),
        on_buffer(buffer, format, 4, 4, 0, 32),
    };
    for (size_t i = 0; i < COUNT_OF(others); i++)
        assert_false(have_one_fingerprint(texture, others[i]));
    uint64_t words[4];
    assert_false([[[texture newTextureViewWithPixelFormat:format] autorelease]
        hostmetalGetFingerprint:words]);
    assert_false([make_texture(describe(format, 4, 4)) hostmetalGetFingerprint:words]);
    REFUSED_ZERO([texture hostmetalGetFingerprint:NULL], "GetFingerprint", "NULL");
}

static size_t resident_bytes(void)
{
    char line[64] = "";
    FILE *file = fopen("/proc/self/statm", "r");
    assert_non_null(fgets(line, sizeof(line), file));
    fclose(file);
    return strtoul(strchr(line, ' '), NULL, 10) * (size_t)getpagesize();
}

TEST(the_untouched_pages_of_a_texture_take_no_memory)
{
    MTLTextureDescriptor *descriptor = describe(MTLPixelFormatRGBA8Unorm, 4096, 4096);
    descriptor.storageMode = MTLStorageModeShared;
    const size_t before = resident_bytes();
    id<MTLTexture> texture = make_texture(descriptor);
    for (size_t y = 0; y < 4096; y += 128)
        [texture replaceRegion:MTLRegionMake2D(0, y, 1, 1)
                   mipmapLevel:0
                     withBytes:"dot"
                   bytesPerRow:4];
    assert_true(resident_bytes() < before + (16 << 20));
}

TEST(a_write_to_samples_or_to_one_aspect_is_counted_and_a_load_is_not)
{
    const MTLPixelFormat format = MTLPixelFormatDepth32Float_Stencil8;
    id<MTLTexture> samples = make_texture(describe_multisample(format, 4, 4, 4)),
                   resolved = make_texture(describe(format, 4, 4));
    MTLRenderPassDescriptor *pass = [MTLRenderPassDescriptor renderPassDescriptor];
    pass.renderTargetWidth = 3;
    pass.depthAttachment.texture = pass.stencilAttachment.texture = samples;
    pass.depthAttachment.loadAction = MTLLoadActionLoad;
    pass.depthAttachment.resolveTexture = resolved;
    pass.depthAttachment.storeAction = MTLStoreActionMultisampleResolve;
    run_pass(pass);
    assert_true([samples hostmetalWriteCount] == 1 && [resolved hostmetalWriteCount] == 1);
    expect_written(samples, 0, MTLRegionMake2D(0, 0, 3, 4));
    expect_written(resolved, 0, MTLRegionMake2D(0, 0, 3, 4));

    write_texels([[resolved newTextureViewWithPixelFormat:MTLPixelFormatX32_Stencil8] autorelease],
                 0, 0, 1, MTLRegionMake2D(3, 1, 1, 1), "s");
    expect_written(resolved, 1, MTLRegionMake2D(3, 1, 1, 1));
    id<MTLCommandBuffer> commands = begin_commands();
    id<MTLBlitCommandEncoder> blit = [commands blitCommandEncoder];
    [blit copyFromTexture:make_texture(describe_multisample(format, 4, 4, 4)) toTexture:samples];
    [blit endEncoding];
    expect_written(samples, 1, (MTLRegion){0});
    run_commands(commands);
    expect_written(samples, 1, MTLRegionMake2D(0, 0, 4, 4));
}

static void *number_the_slices(void *argument)
{
    id<MTLTexture> texture = argument;
    for (uint32_t number = 1; number <= texture.arrayLength; number++) {
        [texture replaceRegion:MTLRegionMake2D(0, 0, 1, 1)
                   mipmapLevel:0
                         slice:number - 1
                     withBytes:&number
                   bytesPerRow:4
                 bytesPerImage:0];
        sched_yield();
    }
    return NULL;
}

TEST(a_reader_that_races_a_writer_hears_of_each_write_once_its_bytes_are_there)
{
    MTLTextureDescriptor *descriptor = layered_descriptor(1, 1, 1, 256);
    id<MTLTexture> texture = make_texture(descriptor);
    uint32_t numbers[256] = {0};
    pthread_t writer;
    pthread_create(&writer, NULL, number_the_slices, texture);
    for (uint64_t since = 0, count; since < COUNT_OF(numbers); since = count) {
        count = [texture hostmetalWriteCount];
        MTLRegion region;
        for (size_t slice = 0; slice < COUNT_OF(numbers); slice++) {
            if ([texture hostmetalGetRegion:&region writtenSince:since mipmapLevel:0 slice:slice])
                [texture getBytes:&numbers[slice]
                      bytesPerRow:4
                    bytesPerImage:0
                       fromRegion:region
                      mipmapLevel:0
                            slice:slice];
        }
    }
    pthread_join(writer, NULL);
    for (size_t slice = 0; slice < COUNT_OF(numbers); slice++)
        assert_int_equal(numbers[slice], slice + 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(many_small_writes_between_two_looks_give_their_own_bounds),
        CHECKED_TEST(a_written_block_is_cut_to_the_level_and_a_box_keeps_its_depth),
        CHECKED_TEST(a_texture_that_can_be_written_in_another_way_is_unknown),
        CHECKED_TEST(a_sealed_buffers_textures_are_counted_until_one_gives_the_buffer_out),
        CHECKED_TEST(a_buffer_on_a_heap_cannot_be_sealed),
        CHECKED_TEST(a_fingerprint_tells_every_difference_of_shape_and_place),
        CHECKED_TEST(the_untouched_pages_of_a_texture_take_no_memory),
        CHECKED_TEST(a_write_to_samples_or_to_one_aspect_is_counted_and_a_load_is_not),
        CHECKED_TEST(a_reader_that_races_a_writer_hears_of_each_write_once_its_bytes_are_there),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
