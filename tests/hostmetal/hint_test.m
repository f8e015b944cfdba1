/* The hints about what was written, against the bytes themselves. */
#include <unistd.h>

#include "hostmetal/objects.h"

enum {
    WIDTH = 21,
    HEIGHT = 14,
    LEVELS = 3,
    SLICES = 3,
    ROUNDS = 300,
    LOOKS = 6
};

static uint32_t below(size_t limit)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((state >> 33) % limit);
}

static MTLRegion region_in(MTLSize size)
{
    const size_t x = below(size.width), y = below(size.height);
    return MTLRegionMake2D(x, y, 1 + below(size.width - x), 1 + below(size.height - y));
}

static void copy_from_another(id<MTLTexture> texture, size_t slice, size_t level, MTLRegion region,
                              const void *texels)
{
    id<MTLTexture> source =
        make_texture(describe(texture.pixelFormat, region.size.width, region.size.height));
    write_texels(source, 0, 0, 4, (MTLRegion){.size = region.size}, texels);
    id<MTLCommandBuffer> commands = begin_commands();
    id<MTLBlitCommandEncoder> blit = [commands blitCommandEncoder];
    [blit copyFromTexture:source
              sourceSlice:0
              sourceLevel:0
             sourceOrigin:MTLOriginMake(0, 0, 0)
               sourceSize:region.size
                toTexture:texture
         destinationSlice:slice
         destinationLevel:level
        destinationOrigin:region.origin];
    if (texture.mipmapLevelCount > 1 && below(3) == 0)
        [blit generateMipmapsForTexture:texture];
    [blit endEncoding];
    run_commands(commands);
}

static void clear_or_resolve(id<MTLTexture> texture, size_t slice, size_t level, MTLSize area)
{
    MTLRenderPassDescriptor *pass =
        clearing_pass(texture, MTLClearColorMake(below(256) / 255.0, below(256) / 255.0, 0, 1));
    MTLRenderPassColorAttachmentDescriptor *color = color_of(pass, 0);
    pass.renderTargetWidth = area.width;
    pass.renderTargetHeight = area.height;
    if (below(2)) {
        const MTLSize size = level_size(texture, level);
        color.texture =
            make_texture(describe_multisample(texture.pixelFormat, size.width, size.height, 4));
        color.storeAction = MTLStoreActionMultisampleResolve;
        color.resolveTexture = texture;
        color.resolveSlice = slice;
        color.resolveLevel = level;
    } else {
        color.slice = slice;
        color.level = level;
    }
    run_pass(pass);
}

static void write_somehow(id<MTLTexture> texture)
{
    while (below(2)) {
        const size_t level = below(texture.mipmapLevelCount), slice = below(texture.arrayLength);
        texture = [[texture
            newTextureViewWithPixelFormat:MTLPixelFormatBGRA8Unorm
                              textureType:MTLTextureType2DArray
                                   levels:NSMakeRange(level, texture.mipmapLevelCount - level)
                                   slices:NSMakeRange(slice, texture.arrayLength - slice)]
            autorelease];
    }
    const size_t level = below(texture.mipmapLevelCount), slice = below(texture.arrayLength);
    const MTLRegion region = region_in(level_size(texture, level));
    uint32_t texels[HEIGHT * WIDTH];
    fill_pattern(texels, sizeof(texels), below(UINT32_MAX));
    switch (below(4)) {
    case 0:
        [texture replaceRegion:region
                   mipmapLevel:level
                         slice:slice
                     withBytes:texels
                   bytesPerRow:4 * WIDTH
                 bytesPerImage:0];
        break;
    case 1:
        write_texels(texture, slice, level, 4, region, texels);
        break;
    case 2:
        copy_from_another(texture, slice, level, region, texels);
        break;
    default:
        clear_or_resolve(texture, slice, level, region.size);
    }
}

/* A copy of the texture that fetches only what the hints name. */
struct mirror {
    uint64_t count;
    uint32_t texels[SLICES][LEVELS][HEIGHT][WIDTH];
};

static void fetch(id<MTLTexture> texture, struct mirror *mirror, bool uses_hints)
{
    const uint64_t count = [texture hostmetalWriteCount];
    for (size_t i = 0; i < SLICES * LEVELS; i++) {
        const size_t slice = i / LEVELS, level = i % LEVELS;
        MTLRegion region = {.size = level_size(texture, level)};
        if (!uses_hints || (count != mirror->count && [texture hostmetalGetRegion:&region
                                                                     writtenSince:mirror->count
                                                                      mipmapLevel:level
                                                                            slice:slice]))
            [texture getBytes:&mirror->texels[slice][level][region.origin.y][region.origin.x]
                  bytesPerRow:4 * WIDTH
                bytesPerImage:0
                   fromRegion:region
                  mipmapLevel:level
                        slice:slice];
    }
    mirror->count = count;
}

static id<MTLTexture> layered_texture(void)
{
    MTLTextureDescriptor *descriptor = describe(MTLPixelFormatRGBA8Unorm, WIDTH, HEIGHT);
    descriptor.textureType = MTLTextureType2DArray;
    descriptor.storageMode = MTLStorageModeShared;
    descriptor.mipmapLevelCount = LEVELS;
    descriptor.arrayLength = SLICES;
    return make_texture(descriptor);
}

TEST(mirrors_that_fetch_only_what_the_hints_name_miss_no_write)
{
    static struct mirror mirrors[LOOKS], truth;
    id<MTLTexture> texture = layered_texture();
    for (size_t round = 1; round <= ROUNDS; round++) {
        @autoreleasepool {
            write_somehow(texture);
        }
        fetch(texture, &truth, false);
        for (size_t i = 0; i < LOOKS; i++) {
            if (round % (1u << i))
                continue;
            fetch(texture, &mirrors[i], true);
            assert_int_equal(memcmp(mirrors[i].texels, truth.texels, sizeof(truth.texels)), 0);
        }
    }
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
    id<MTLTexture> texture = layered_texture();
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(mirrors_that_fetch_only_what_the_hints_name_miss_no_write),
        CHECKED_TEST(many_small_writes_between_two_looks_give_their_own_bounds),
        CHECKED_TEST(a_written_block_is_cut_to_the_level_and_a_box_keeps_its_depth),
        CHECKED_TEST(a_texture_that_can_be_written_in_another_way_is_unknown),
        CHECKED_TEST(the_untouched_pages_of_a_texture_take_no_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
