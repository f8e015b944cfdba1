/* Each kind of texture is written at random in every way that Metal has. Mirrors that fetch only
 * what the hints name must equal a model of the bytes, which never reads the texture. */
#import <MetalFX/MetalFX.h>
#include <vkmetal/hostmetal.h>

#include "hostmetal/objects.h"

enum {
    SIDE = 20,
    MAX_LEVELS = 3,
    MAX_SLICES = 6,
    MAX_DEPTH = 4,
    MAX_BLOCK_BYTES = 8,
    LINEAR_PITCH = 128,
    ROUNDS = 96,
    MIRRORS = 6
};

enum home {
    OWN,
    SEALED_BUFFER,
    HEAP,
    BUFFER,
    SURFACE,
    HANDLE
};

static const struct kind {
    MTLTextureType type;
    MTLPixelFormat format;
    size_t height, depth, levels, slices;
    MTLStorageMode storage;
    enum home home;
} kinds[] = {
    {MTLTextureType2D, MTLPixelFormatRGBA8Unorm, 14, 1, 3, 1, MTLStorageModePrivate, OWN},
    {MTLTextureType2DArray, MTLPixelFormatRGBA8Unorm, 14, 1, 3, 3, MTLStorageModeShared, OWN},
    {MTLTextureTypeCube, MTLPixelFormatRGBA8Unorm, SIDE, 1, 2, 6, MTLStorageModeManaged, OWN},
    {MTLTextureType3D, MTLPixelFormatRGBA8Unorm, 7, 4, 3, 1, MTLStorageModeShared, OWN},
    {MTLTextureType1DArray, MTLPixelFormatRGBA8Unorm, 1, 1, 1, 2, MTLStorageModeShared, OWN},
    {MTLTextureType2DArray, MTLPixelFormatBC1_RGBA, 14, 1, 3, 2, MTLStorageModeShared, OWN},
    {MTLTextureType2D, MTLPixelFormatRGBA8Unorm, 14, 1, 2, 1, MTLStorageModeShared, HEAP},
    {MTLTextureType2D, MTLPixelFormatRGBA8Unorm, 14, 1, 1, 1, MTLStorageModeShared, BUFFER},
    {MTLTextureType2D, MTLPixelFormatRGBA8Unorm, 14, 1, 1, 1, MTLStorageModeShared, SEALED_BUFFER},
    {MTLTextureType2D, MTLPixelFormatRGBA8Unorm, 14, 1, 1, 1, MTLStorageModeShared, SURFACE},
    {MTLTextureType2D, MTLPixelFormatRGBA8Unorm, 14, 1, 1, 1, MTLStorageModePrivate, HANDLE},
};

/* A block is a texel, unless the format is compressed. */
typedef uint8_t level_bytes[MAX_DEPTH][SIDE][SIDE][MAX_BLOCK_BYTES];

struct copy {
    uint64_t count;
    level_bytes levels[MAX_SLICES][MAX_LEVELS];
};

static const struct kind *kind;
static size_t block_side, block_bytes;
static id<MTLTexture> root;
static id<MTLBuffer> alias; /* For a texture on a heap or a buffer. */
static struct peer other_process;
static struct copy model;

/* One level and slice of the texture or of a view, and where that view starts in the texture. */
struct target {
    __unsafe_unretained id<MTLTexture> texture;
    size_t slice, level, first_slice, first_level;
};

static uint32_t below(size_t limit)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((state >> 33) % limit);
}

static size_t blocks_in(size_t texels)
{
    return (texels + block_side - 1) / block_side;
}

static size_t slice_count(id<MTLTexture> texture)
{
    return texture.textureType == MTLTextureTypeCube ? 6 : texture.arrayLength;
}

static MTLRegion whole(struct target target)
{
    return (MTLRegion){.size = level_size(target.texture, target.level)};
}

static NSRange range_in(size_t side, size_t step)
{
    const size_t start = below(side) / step * step;
    return NSMakeRange(start, MIN((below(side - start) / step + 1) * step, side - start));
}

static MTLRegion region_in(struct target target)
{
    const MTLSize size = whole(target).size;
    const NSRange x = range_in(size.width, block_side), y = range_in(size.height, block_side),
                  z = range_in(size.depth, 1);
    return MTLRegionMake3D(x.location, y.location, z.location, x.length, y.length, z.length);
}

/* The blocks are `step` bytes apart, so 0 repeats one. */
static void store(struct copy *copy, struct target target, MTLRegion region, const void *blocks,
                  size_t step)
{
    level_bytes *level =
        &copy->levels[target.first_slice + target.slice][target.first_level + target.level];
    const size_t left = region.origin.x / block_side, top = region.origin.y / block_side,
                 columns = blocks_in(region.size.width), rows = blocks_in(region.size.height);
    for (size_t i = 0; i < columns * rows * region.size.depth; i++)
        memcpy((*level)[region.origin.z + i / columns / rows][top + i / columns % rows]
                       [left + i % columns],
               (const uint8_t *)blocks + i * step, block_bytes);
}

/* Packed rows of blocks, for a region. */
struct staging {
    __unsafe_unretained id<MTLBuffer> buffer;
    size_t row, image;
};

static struct staging random_staging(MTLSize size)
{
    const size_t row = blocks_in(size.width) * block_bytes, image = row * blocks_in(size.height);
    __autoreleasing id<MTLBuffer> buffer = make_buffer(image * size.depth);
    fill_pattern(buffer.contents, buffer.length, below(UINT32_MAX));
    return (struct staging){buffer, row, image};
}

static void upload(struct target target, MTLRegion region, struct staging from)
{
    run_blits(^(id<MTLBlitCommandEncoder> blit) {
      [blit copyFromBuffer:from.buffer
                 sourceOffset:0
            sourceBytesPerRow:from.row
          sourceBytesPerImage:from.image
                   sourceSize:region.size
                    toTexture:target.texture
             destinationSlice:target.slice
             destinationLevel:target.level
            destinationOrigin:region.origin];
    });
}

static MTLTextureDescriptor *describe_kind(void)
{
    MTLTextureDescriptor *descriptor = describe(kind->format, SIDE, kind->height);
    descriptor.textureType = kind->type;
    descriptor.depth = kind->depth;
    descriptor.mipmapLevelCount = kind->levels;
    descriptor.arrayLength = kind->type == MTLTextureTypeCube ? 1 : kind->slices;
    descriptor.storageMode = kind->storage;
    return descriptor;
}

/* Each writer gives false where it does not apply. */

static bool replace_region(struct target target)
{
    if (kind->storage == MTLStorageModePrivate)
        return false;
    const MTLRegion region = region_in(target);
    const struct staging from = random_staging(region.size);
    [target.texture replaceRegion:region
                      mipmapLevel:target.level
                            slice:target.slice
                        withBytes:from.buffer.contents
                      bytesPerRow:from.row
                    bytesPerImage:from.image];
    store(&model, target, region, from.buffer.contents, block_bytes);
    return true;
}

static bool blit_from_buffer(struct target target)
{
    const MTLRegion region = region_in(target);
    const struct staging from = random_staging(region.size);
    upload(target, region, from);
    store(&model, target, region, from.buffer.contents, block_bytes);
    return true;
}

static bool blit_from_texture(struct target target)
{
    id<MTLTexture> other = make_texture(describe_kind());
    const struct target source = {other, .level = target.first_level + target.level};
    const bool is_whole = below(2);
    const MTLRegion region = is_whole ? whole(target) : region_in(target);
    const struct staging from = random_staging(region.size);
    upload(source, region, from);
    run_blits(^(id<MTLBlitCommandEncoder> blit) {
      if (is_whole)
          [blit copyFromTexture:other
                    sourceSlice:0
                    sourceLevel:source.level
                      toTexture:target.texture
               destinationSlice:target.slice
               destinationLevel:target.level
                     sliceCount:1
                     levelCount:1];
      else
          [blit copyFromTexture:other
                    sourceSlice:0
                    sourceLevel:source.level
                   sourceOrigin:region.origin
                     sourceSize:region.size
                      toTexture:target.texture
               destinationSlice:target.slice
               destinationLevel:target.level
              destinationOrigin:region.origin];
    });
    store(&model, target, region, from.buffer.contents, block_bytes);
    return true;
}

static bool blit_a_whole_texture(struct target target __attribute__((unused)))
{
    run_blits(^(id<MTLBlitCommandEncoder> blit) {
      [blit copyFromTexture:make_texture(describe_kind()) toTexture:root];
    });
    memset(model.levels, 0, sizeof(model.levels));
    return true;
}

/* A level of one colour has that colour in every level beneath it. */
static bool generate_mipmaps(struct target target)
{
    if (block_side > 1 || target.texture.mipmapLevelCount == 1)
        return false;
    for (target.slice = 0; target.slice < slice_count(target.texture); target.slice++) {
        target.level = 0;
        const struct staging from = random_staging(whole(target).size);
        const int grey = (int)below(256);
        memset(from.buffer.contents, grey, from.buffer.length);
        upload(target, whole(target), from);
        for (; target.level < target.texture.mipmapLevelCount; target.level++)
            store(&model, target, whole(target), from.buffer.contents, 0);
    }
    run_blits(^(id<MTLBlitCommandEncoder> blit) {
      [blit generateMipmapsForTexture:target.texture];
    });
    return true;
}

static bool run_a_pass(struct target target, bool resolves)
{
    if (block_side > 1)
        return false;
    const uint8_t texel[4] = {(uint8_t)below(256), (uint8_t)below(256), 0, 255};
    MTLRegion region = region_in(target);
    region.origin.x = region.origin.y = 0;
    MTLRenderPassDescriptor *pass =
        clearing_pass(target.texture, MTLClearColorMake(texel[0] / 255.0, texel[1] / 255.0, 0, 1));
    MTLRenderPassColorAttachmentDescriptor *color = pass.colorAttachments[0];
    if (resolves) {
        const MTLSize size = whole(target).size;
        region.size.depth = 1;
        color.texture =
            make_texture(describe_multisample(kind->format, size.width, size.height, 4));
        color.storeAction = MTLStoreActionMultisampleResolve;
        color.resolveTexture = target.texture;
        color.resolveSlice = target.slice;
        color.resolveLevel = target.level;
        color.resolveDepthPlane = region.origin.z;
    } else {
        color.slice = target.slice;
        color.level = target.level;
        color.depthPlane = region.origin.z;
    }
    pass.renderTargetWidth = region.size.width;
    pass.renderTargetHeight = region.size.height;
    pass.renderTargetArrayLength = region.size.depth;
    run_pass(pass);
    store(&model, target, region, texel, 0);
    return true;
}

static bool clear(struct target target)
{
    return run_a_pass(target, false);
}

static bool resolve(struct target target)
{
    return run_a_pass(target, true);
}

static bool scale(struct target target)
{
    if (kind->storage != MTLStorageModePrivate)
        return false;
    MTLFXSpatialScalerDescriptor *descriptor = [MTLFXSpatialScalerDescriptor new];
    descriptor.colorTextureFormat = descriptor.outputTextureFormat = kind->format;
    descriptor.inputWidth = descriptor.inputHeight = 1;
    descriptor.outputWidth = target.texture.width;
    descriptor.outputHeight = target.texture.height;
    id<MTLFXSpatialScaler> scaler = [descriptor newSpatialScalerWithDevice:DEVICE];
    scaler.colorTexture = make_texture(describe(kind->format, 1, 1));
    scaler.outputTexture = target.texture;
    const uint32_t texel = below(UINT32_MAX);
    write_texels(scaler.colorTexture, 0, 0, 4, MTLRegionMake2D(0, 0, 1, 1), &texel);
    id<MTLCommandBuffer> commands = begin_commands();
    [scaler encodeToCommandBuffer:commands];
    run_commands(commands);
    target.level = 0;
    store(&model, target, whole(target), &texel, 0);
    return true;
}

/* The rest never name the texture. Each writes one texel of its first level. */

static uint32_t expect_a_texel(size_t *offset)
{
    const MTLRegion region = MTLRegionMake2D(below(SIDE), below(kind->height), 1, 1);
    const uint32_t texel = below(256) * 0x01010101;
    store(&model, (struct target){0}, region, &texel, 0);
    *offset = region.origin.y * LINEAR_PITCH + region.origin.x * sizeof(texel);
    return texel;
}

static bool write_to_an_address(struct target target __attribute__((unused)))
{
    uint8_t *bytes = root.iosurface ? IOSurfaceGetBaseAddress(root.iosurface) : alias.contents;
    if (!bytes)
        return false;
    size_t offset;
    const uint32_t texel = expect_a_texel(&offset);
    memcpy(bytes + offset, &texel, sizeof(texel));
    return true;
}

static bool fill_a_buffer(struct target target __attribute__((unused)))
{
    if (!alias)
        return false;
    size_t offset;
    const uint32_t texel = expect_a_texel(&offset);
    run_blits(^(id<MTLBlitCommandEncoder> blit) {
      [blit fillBuffer:alias range:NSMakeRange(offset, sizeof(texel)) value:(uint8_t)texel];
    });
    return true;
}

static id<MTLTexture> receive_texture(int socket)
{
    const vkmtl_port port = receive_port(socket);
    id carrier = kind->home == SURFACE
                     ? CFBridgingRelease(IOSurfaceLookupFromMachPort(port))
                     : CFBridgingRelease(hostmetal_shared_texture_handle_create_from_port(port));
    vkmtl_port_deallocate(port);
    return kind->home == SURFACE ? [DEVICE newTextureWithDescriptor:describe_kind()
                                                          iosurface:(__bridge IOSurfaceRef)carrier
                                                              plane:0]
                                 : [DEVICE newSharedTextureWithHandle:carrier];
}

/* Offsets travel plus one, so that 0 can end the work. */
static void write_as_told(int socket)
{
    id<MTLTexture> texture = receive_texture(socket);
    for (uint32_t offset; (offset = receive_number(socket)) && offset--;) {
        const uint32_t texel = receive_number(socket);
        write_texels(texture, 0, 0, 4,
                     MTLRegionMake2D(offset % LINEAR_PITCH / 4, offset / LINEAR_PITCH, 1, 1),
                     &texel);
        send_number(socket, 1);
    }
}

static bool write_in_another_process(struct target target __attribute__((unused)))
{
    if (kind->home < SURFACE)
        return false;
    size_t offset;
    const uint32_t texel = expect_a_texel(&offset);
    send_number(other_process.socket, (uint32_t)offset + 1);
    send_number(other_process.socket, texel);
    assert_int_equal(receive_number(other_process.socket), 1);
    return true;
}

static bool (*const writers[])(struct target target) = {
    replace_region,
    blit_from_buffer,
    blit_from_texture,
    blit_a_whole_texture,
    generate_mipmaps,
    clear,
    resolve,
    scale,
    write_to_an_address,
    fill_a_buffer,
    write_in_another_process,
};

static size_t write_somehow(void)
{
    id<MTLTexture> texture = root;
    struct target target = {0};
    while (below(2)) {
        const NSRange levels = range_in(texture.mipmapLevelCount, 1),
                      slices = range_in(slice_count(texture), 1);
        texture = [texture
            newTextureViewWithPixelFormat:kind->format
                              textureType:kind->type == MTLTextureTypeCube ? MTLTextureType2DArray
                                                                           : kind->type
                                   levels:levels
                                   slices:slices];
        target.first_level += levels.location;
        target.first_slice += slices.location;
    }
    __autoreleasing id<MTLTexture> kept = texture;
    target.texture = kept;
    target.level = below(texture.mipmapLevelCount);
    target.slice = below(slice_count(texture));
    for (;;) {
        const size_t chosen = below(COUNT_OF(writers));
        if (writers[chosen](target))
            return chosen;
    }
}

static void fetch(struct copy *mirror)
{
    const uint64_t count = [root hostmetalWriteCount];
    for (size_t i = 0;
         (count != mirror->count || count == UINT64_MAX) && i < kind->slices * kind->levels; i++) {
        const struct target target = {root, .slice = i / kind->levels, .level = i % kind->levels};
        MTLRegion region;
        if (![root hostmetalGetRegion:&region
                         writtenSince:mirror->count
                          mipmapLevel:target.level
                                slice:target.slice])
            continue;
        const struct staging to = random_staging(region.size);
        run_blits(^(id<MTLBlitCommandEncoder> blit) {
          [blit copyFromTexture:root
                           sourceSlice:target.slice
                           sourceLevel:target.level
                          sourceOrigin:region.origin
                            sourceSize:region.size
                              toBuffer:to.buffer
                     destinationOffset:0
                destinationBytesPerRow:to.row
              destinationBytesPerImage:to.image];
        });
        store(mirror, target, region, to.buffer.contents, block_bytes);
    }
    mirror->count = count;
}

static void make_root(void)
{
    MTLTextureDescriptor *descriptor = describe_kind();
    id<MTLBuffer> bytes;
    if (kind->home >= SURFACE)
        other_process = peer_start(write_as_told);
    if (kind->home == OWN) {
        root = make_texture(descriptor);
    } else if (kind->home == HEAP) {
        root = make_placed_texture(descriptor, &bytes);
    } else if (kind->home == BUFFER || kind->home == SEALED_BUFFER) {
        bytes = make_buffer(LINEAR_PITCH * kind->height);
        root = [bytes newTextureWithDescriptor:descriptor offset:0 bytesPerRow:LINEAR_PITCH];
        if (kind->home == SEALED_BUFFER) {
            [bytes hostmetalSeal];
            bytes = nil;
        }
    } else if (kind->home == SURFACE) {
        IOSurfaceRef surface =
            SURFACE(.width = SIDE, .height = kind->height, .bytes_per_element = 4);
        root = [DEVICE newTextureWithDescriptor:descriptor iosurface:surface plane:0];
        send_port(other_process.socket, IOSurfaceCreateMachPort(surface));
        CFRelease(surface);
    } else {
        root = [DEVICE newSharedTextureWithDescriptor:descriptor];
        send_port(other_process.socket, hostmetal_shared_texture_handle_create_port(
                                            (__bridge void *)[root newSharedTextureHandle]));
    }
    alias = bytes;
}

/* Mirror N looks after each 2^N writes, so the later ones ask about counts that are long past. */
static void write_and_compare(size_t uses[])
{
    static struct copy mirrors[MIRRORS];
    memset(mirrors, 0, sizeof(mirrors));
    memset(&model, 0, sizeof(model));
    for (size_t round = 1; round <= ROUNDS; round++) {
        @autoreleasepool {
            const size_t writer = write_somehow();
            uses[writer]++;
            for (size_t i = 0; i < MIRRORS && round % (1u << i) == 0; i++) {
                fetch(&mirrors[i]);
                if (memcmp(mirrors[i].levels, model.levels, sizeof(model.levels)) != 0)
                    fail_msg("kind %td, round %zu, writer %zu: mirror %zu differs", kind - kinds,
                             round, writer, i);
            }
        }
    }
}

TEST(mirrors_that_fetch_only_what_the_hints_name_miss_no_write)
{
    size_t uses[COUNT_OF(writers)] = {0};
    for (kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        block_side = kind->format == MTLPixelFormatBC1_RGBA ? 4 : 1;
        block_bytes = block_side > 1 ? 8 : 4;
        assert_true(wait_for_thread_count(0));
        make_root();
        write_and_compare(uses);
        assert_int_equal([root hostmetalWriteCount] == UINT64_MAX, kind->home > SEALED_BUFFER);
        if (kind->home >= SURFACE) {
            send_number(other_process.socket, 0);
            peer_finish(other_process);
        }
    }
    root = nil;
    alias = nil;
    for (size_t i = 0; i < COUNT_OF(writers); i++)
        assert_true(uses[i] >= 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(mirrors_that_fetch_only_what_the_hints_name_miss_no_write),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
