/* CAMetalLayer, its drawables, and listeners on a dispatch queue, as ARC code uses them. */
#import <MetalKit/MetalKit.h>
#include <glob.h>
#include <unistd.h>

#include "hostmetal/objects.h"

@interface CountingLayer : CAMetalLayer
@property NSString *note;
@property int count;
@end

@implementation CountingLayer
- (id<CAMetalDrawable>)nextDrawable
{
    self.count++;
    return [super nextDrawable];
}
@end

static CountingLayer *small_layer(void)
{
    CountingLayer *layer = [CountingLayer layer];
    layer.device = DEVICE;
    layer.drawableSize = CGSizeMake(2, 1);
    return layer;
}

static id<MTLCommandBuffer> clear_later(id<CAMetalDrawable> drawable, id<MTLSharedEvent> gate)
{
    id<MTLCommandBuffer> commands = begin_commands();
    [commands encodeWaitForEvent:gate value:1];
    [[commands renderCommandEncoderWithDescriptor:clearing_pass(drawable.texture,
                                                                MTLClearColorMake(1, 0.2, 0.4, 1))]
        endEncoding];
    return commands;
}

static uint32_t first_texel(id<MTLTexture> texture)
{
    return *(uint32_t *)IOSurfaceGetBaseAddress(texture.iosurface);
}

TEST(the_ring_is_bounded_and_its_textures_come_round_again)
{
    __weak CountingLayer *watched;
    @autoreleasepool {
        CountingLayer *layer = watched = small_layer();
        layer.note = [NSString stringWithFormat:@"%d", 1];
        layer.maximumDrawableCount = 2;
        id<CAMetalDrawable> first = [layer nextDrawable];
        id<MTLTexture> dropped;
        @autoreleasepool {
            id<CAMetalDrawable> second = [layer nextDrawable];
            dropped = second.texture;
            const CFTimeInterval start = CACurrentMediaTime();
            assert_null([layer nextDrawable]);
            assert_true(CACurrentMediaTime() - start >= 1 && second.drawableID == 1);
        }
        id<CAMetalDrawable> third = [layer nextDrawable];
        assert_true(third.texture == dropped && dropped != first.texture && third.layer == layer);
        layer.allowsNextDrawableTimeout = NO;
        const CFTimeInterval due = CACurrentMediaTime() + 0.02;
        [first presentAtTime:due];
        assert_true([layer nextDrawable].texture == first.texture && first.presentedTime >= due);
        assert_int_equal(layer.count, 5);
    }
    assert_true(wait_for_thread_count(0));
    assert_null(watched);
}

TEST(a_frame_is_presented_only_after_the_work_that_was_committed_for_it)
{
    for (int is_encoded = 0; is_encoded < 2; is_encoded++) {
        id<MTLSharedEvent> gate = [DEVICE newSharedEvent];
        id<CAMetalDrawable> drawable = [small_layer() nextDrawable];
        __block uint32_t shown = 0;
        [drawable addPresentedHandler:^(id<MTLDrawable> done) {
          shown = first_texel(((id<CAMetalDrawable>)done).texture);
        }];
        id<MTLCommandBuffer> commands = clear_later(drawable, gate), presenting = begin_commands();
        [commands commit];
        if (is_encoded)
            [presenting presentDrawable:drawable];
        else
            [drawable present];
        run_commands(presenting);
        REFUSED([drawable present], "present", "already been presented");
        assert_true(drawable.presentedTime == 0);
        gate.signaledValue = 1;
        [commands waitUntilCompleted];
        assert_int_equal(shown, 0xFFFF3366);
        assert_true(drawable.presentedTime >= commands.GPUStartTime);
        [drawable addPresentedHandler:^(id<MTLDrawable> done __attribute__((unused))) {
          shown = 1;
        }];
        assert_int_equal(shown, 1);
    }
}

TEST(a_minimum_duration_spaces_the_frames)
{
    CAMetalLayer *layer = small_layer();
    id<CAMetalDrawable> first = [layer nextDrawable], second = [layer nextDrawable];
    dispatch_semaphore_t shown = dispatch_semaphore_create(0);
    [second addPresentedHandler:^(id<MTLDrawable> done __attribute__((unused))) {
      dispatch_semaphore_signal(shown);
    }];
    const CFTimeInterval start = CACurrentMediaTime();
    id<MTLCommandBuffer> commands = begin_commands();
    [commands presentDrawable:first atTime:0];
    [commands presentDrawable:second afterMinimumDuration:0.03];
    run_commands(commands);
    dispatch_semaphore_wait(shown, DISPATCH_TIME_FOREVER);
    assert_true(first.presentedTime >= start && second.presentedTime >= start + 0.03);
}

TEST(drawables_follow_the_layer_and_are_only_attachments_unless_it_says_otherwise)
{
    CAMetalLayer *layer = [CAMetalLayer new];
    REFUSED_ZERO([layer nextDrawable], "nextDrawable", "no device");
    layer.device = layer.preferredDevice;
    REFUSED_ZERO([layer nextDrawable], "nextDrawable", "drawableSize is 0x0");
    REFUSED(layer.pixelFormat = MTLPixelFormatR8Unorm, "setPixelFormat", "cannot have the format");
    REFUSED(layer.maximumDrawableCount = 4, "setMaximumDrawableCount", "2 or 3");
    layer.frame = CGRectMake(10, 20, 3, 2);
    layer.contentsScale = 2;
    assert_true(layer.frame.origin.y == 20 && layer.position.x == 11.5 &&
                layer.bounds.origin.x == 0);
    id<MTLTexture> texture = [layer nextDrawable].texture;
    assert_true(texture.width == 6 && texture.height == 4 && texture.framebufferOnly &&
                texture.pixelFormat == MTLPixelFormatBGRA8Unorm &&
                texture.usage == MTLTextureUsageRenderTarget);
    id<MTLBlitCommandEncoder> blit = [begin_commands() blitCommandEncoder];
    REFUSED([blit copyFromTexture:texture toTexture:texture], "copyFromTexture", "framebufferOnly");
    [blit endEncoding];

    layer.framebufferOnly = NO;
    layer.pixelFormat = MTLPixelFormatRGBA16Float;
    layer.drawableSize = CGSizeMake(1, 1);
    CGColorSpaceRef space = CGColorSpaceCreateDeviceRGB();
    layer.colorspace = space;
    CGColorSpaceRelease(space);
    assert_true(CFEqual(CGColorSpaceGetName(layer.colorspace), CFSTR("kCGColorSpaceDeviceRGB")));
    for (int i = 0; i < 4; i++) {
        id<CAMetalDrawable> drawable = [layer nextDrawable];
        write_texels(drawable.texture, 0, 0, 8, MTLRegionMake2D(0, 0, 1, 1), "a texel");
        assert_string_equal(IOSurfaceGetBaseAddress(drawable.texture.iosurface), "a texel");
        [drawable presentAfterMinimumDuration:0];
    }
}

/* The rows of these files are not compressed. */
static void expect_only_dump(const char *folder, const char *samples, size_t size)
{
    glob_t files;
    char path[128], bytes[256];
    snprintf(path, sizeof(path), "%s/%d-layer*-frame000001.png", folder, getpid());
    assert_int_equal(glob(path, 0, NULL, &files), 0);
    FILE *file = fopen(files.gl_pathv[0], "rb");
    const size_t file_size = fread(bytes, 1, sizeof(bytes), file);
    fclose(file);
    assert_non_null(memmem(bytes, file_size, samples, size));
    assert_int_equal(unlink(files.gl_pathv[0]) | rmdir(folder), 0);
    globfree(&files);
}

TEST(the_dump_setting_writes_what_was_presented_in_each_format_and_nothing_else)
{
    static const MTLPixelFormat formats[] = {
        MTLPixelFormatBGRA8Unorm,     MTLPixelFormatBGRA8Unorm_sRGB, MTLPixelFormatRGBA16Float,
        MTLPixelFormatRGB10A2Unorm,   MTLPixelFormatBGR10A2Unorm,    MTLPixelFormatBGRA10_XR,
        MTLPixelFormatBGRA10_XR_sRGB, MTLPixelFormatBGR10_XR,        MTLPixelFormatBGR10_XR_sRGB};
    char folder[] = "/tmp/hostmetal-test-XXXXXX";
    assert_non_null(mkdtemp(folder));
    setenv("VKMETAL_DUMP", folder, 1);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        CAMetalLayer *layer = small_layer();
        layer.pixelFormat = formats[i];
        assert_non_null([layer nextDrawable]);
        id<CAMetalDrawable> drawable = [layer nextDrawable];
        MTLRenderPassDescriptor *left =
            clearing_pass(drawable.texture, MTLClearColorMake(1, 0, 0, 1));
        left.renderTargetWidth = 1;
        id<MTLCommandBuffer> commands = begin_commands();
        [commands presentDrawable:drawable];
        for (MTLRenderPassDescriptor *pass in
             @[ clearing_pass(drawable.texture, MTLClearColorMake(0, 1, 0, 1)), left ])
            [[commands renderCommandEncoderWithDescriptor:pass] endEncoding];
        run_commands(commands);
        if (i < 2)
            expect_only_dump(folder, "\xFF\0\0\xFF\0\xFF\0\xFF", 8);
        else
            expect_only_dump(folder, "\xFF\xFF\0\0\0\0\xFF\xFF\0\0\xFF\xFF\0\0\xFF\xFF", 16);
    }
    setenv("VKMETAL_DUMP", "/dev/null/frames", 1);
    begin_capture();
    [[small_layer() nextDrawable] present];
    expect_part(end_capture(), "VKMETAL_DUMP failed: cannot create /dev/null/frames");
    unsetenv("VKMETAL_DUMP");
}

TEST(a_listener_runs_its_blocks_on_its_queue_and_in_order)
{
    static char key;
    dispatch_queue_t given = dispatch_queue_create("given", DISPATCH_QUEUE_SERIAL);
    for (MTLSharedEventListener *listener in @[
             [[MTLSharedEventListener alloc] initWithDispatchQueue:given],
             [MTLSharedEventListener new]
         ]) {
        dispatch_queue_t queue = listener.dispatchQueue;
        dispatch_queue_set_specific(queue, &key, &key, NULL);
        NSMutableArray *order = [NSMutableArray array];
        __weak id watched;
        @autoreleasepool {
            id<MTLSharedEvent> event = [DEVICE newSharedEvent];
            for (uint64_t value = 3; value; value--) {
                NSNumber *number = @(value);
                NSObject *captured = [NSObject new];
                watched = watched ? watched : captured;
                [event notifyListener:listener
                              atValue:value
                                block:^(id<MTLSharedEvent> signalled, uint64_t seen) {
                                  if (dispatch_get_specific(&key) &&
                                      seen == signalled.signaledValue && captured)
                                      [order addObject:number];
                                }];
            }
            event.signaledValue = 2;
        }
        /* The first lets the event die, which gives up the block that never ran. */
        dispatch_sync(queue, ^{
                      });
        dispatch_sync(queue, ^{
                      });
        assert_true(order.count == 2 && [order[0] isEqual:@1] && [order[1] isEqual:@2]);
        assert_null(watched);
    }
    REFUSED_ZERO([[MTLSharedEventListener alloc] initWithDispatchQueue:nil],
                 "initWithDispatchQueue", "but is nil");
}

TEST(a_frame_is_presented_after_a_wait_that_was_encoded_later)
{
    id<MTLSharedEvent> drawn = [DEVICE newSharedEvent];
    id<CAMetalDrawable> drawable = [small_layer() nextDrawable];
    id<MTLCommandBuffer> commands = begin_commands();
    [commands presentDrawable:drawable];
    [commands encodeWaitForEvent:drawn value:1];
    [commands commit];
    usleep(20000);
    const CFTimeInterval finished = CACurrentMediaTime();
    drawn.signaledValue = 1;
    [commands waitUntilCompleted];
    assert_true(drawable.presentedTime >= finished);
}

TEST(a_layer_starts_with_apples_defaults_and_keeps_what_it_is_told)
{
    CALayer *plain = [CALayer layer];
    CAMetalLayer *layer = [CAMetalLayer layer];
    assert_true(!plain.opaque && !plain.hidden && plain.contentsScale == 1 && !plain.name);
    assert_true(layer.opaque && layer.framebufferOnly && layer.allowsNextDrawableTimeout &&
                layer.displaySyncEnabled && !layer.presentsWithTransaction &&
                !layer.wantsExtendedDynamicRangeContent && layer.maximumDrawableCount == 3 &&
                !layer.device);
    plain.name = @"video";
    plain.hidden = plain.opaque = YES;
    plain.bounds = CGRectMake(0, 0, 4, 2);
    plain.position = CGPointMake(10, 10);
    assert_true(CGRectEqualToRect(plain.frame, CGRectMake(8, 9, 4, 2)) && plain.hidden &&
                plain.opaque && [plain.name isEqual:@"video"]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(the_ring_is_bounded_and_its_textures_come_round_again),
        CHECKED_TEST(a_frame_is_presented_only_after_the_work_that_was_committed_for_it),
        CHECKED_TEST(a_minimum_duration_spaces_the_frames),
        CHECKED_TEST(drawables_follow_the_layer_and_are_only_attachments_unless_it_says_otherwise),
        CHECKED_TEST(the_dump_setting_writes_what_was_presented_in_each_format_and_nothing_else),
        CHECKED_TEST(a_listener_runs_its_blocks_on_its_queue_and_in_order),
        CHECKED_TEST(a_frame_is_presented_after_a_wait_that_was_encoded_later),
        CHECKED_TEST(a_layer_starts_with_apples_defaults_and_keeps_what_it_is_told),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
