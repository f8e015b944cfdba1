/* Objective-C as it is written for a Mac, without ARC. */
#import <IOSurface/IOSurface.h>
#import <Metal/Metal.h>

#include "hostmetal/support.h"

#define DEVICE ((id<MTLDevice>)device)

static int frames_alive;

@interface Frame : NSObject {
    id<MTLTexture> _texture;
    NSString *_name;
    int (^_action)(int);
}
@property(retain) id<MTLTexture> texture;
@property(copy) NSString *name;
@property(copy) int (^action)(int);
@end

@implementation Frame
@synthesize texture = _texture, name = _name, action = _action;

- (instancetype)init
{
    self = [super init];
    frames_alive++;
    return self;
}

- (void)dealloc
{
    frames_alive--;
    [_texture release];
    [_name release];
    [_action release];
    [super dealloc];
}
@end

TEST(literals_describe_a_surface)
{
    @autoreleasepool {
        const size_t height = 6;
        NSMutableDictionary *properties = [[@{
            (id)kIOSurfaceWidth : @8,
            (__bridge NSString *)kIOSurfaceHeight : @(height),
            (id)kIOSurfaceIsGlobal : @YES,
            @"unknown" : @1.5,
        } mutableCopy] autorelease];
        [properties setObject:@[
            @{@"IOSurfacePlaneWidth" : @4u,
              @"IOSurfacePlaneHeight" : @3ll}
        ]
                       forKey:(id)kIOSurfacePlaneInfo];
        IOSurfaceRef surface = IOSurfaceCreate((__bridge CFDictionaryRef)properties);
        assert_int_equal(IOSurfaceGetHeight(surface), 6);
        assert_int_equal(IOSurfaceGetWidthOfPlane(surface, 0), 4);
        assert_int_equal([CFBridgingRelease(surface) retainCount], 1);
    }
}

TEST(collections_can_be_copied_changed_and_walked)
{
    @autoreleasepool {
        NSMutableArray<NSNumber *> *numbers = [NSMutableArray arrayWithObject:@1];
        [numbers addObject:@2.5f];
        NSArray<NSNumber *> *frozen = [[numbers copy] autorelease];
        [numbers addObject:@'d'];
        double sum = 0;
        for (NSNumber *number in numbers)
            sum += number.doubleValue;
        assert_true(sum == 103.5);
        assert_int_equal(frozen.count, 2);
        assert_true([frozen.firstObject isEqualToNumber:@1.0] &&
                    [frozen objectAtIndex:1].boolValue);
        assert_null([[NSArray array] firstObject]);

        NSMutableDictionary *table = [NSMutableDictionary dictionaryWithObject:@1 forKey:@"one"];
        [table setObject:@2 forKeyedSubscript:@"two"];
        [table setObject:nil forKeyedSubscript:@"one"];
        for (NSString *key in [[table copy] autorelease])
            assert_int_equal([[table objectForKey:key] intValue], 2);
        assert_int_equal(table.count + [[NSDictionary dictionary] count], 1);
        REFUSED([numbers addObject:nil], "-[NSMutableArray addObject:]", "nil");
    }
}

TEST(strings_are_formatted_compared_and_logged)
{
    @autoreleasepool {
        NSString *text = [NSString stringWithFormat:@"%@ %@ %@ %@ %03d %zu %.1f %s 100%%", @"é",
                                                    @-2, @0.25, nil, 7, SIZE_MAX, 1.5, "c"];
        assert_string_equal(text.UTF8String,
                            "é -2 0.25 (null) 007 18446744073709551615 1.5 c 100%");
        assert_true([[NSString stringWithCString:"a"
                                        encoding:NSASCIIStringEncoding] isEqualToString:@"a"]);
        assert_int_equal([[[NSString alloc] initWithUTF8String:"é"] autorelease].length, 1);
        assert_null([@"é" cStringUsingEncoding:NSASCIIStringEncoding]);
        begin_capture();
        NSLog(@"%@", DEVICE.debugDescription);
        expect_part(end_capture(), "<MTLDevice: 0x");
        REFUSED_ZERO([NSString stringWithFormat:@"%n"], "stringWithFormat:", "cannot format %n");
        REFUSED_ZERO([NSString stringWithFormat:@"%"], "stringWithFormat:", "cannot format %");
    }
}

TEST(clangs_built_in_constant_strings_are_strings)
{
    NSString *plain = (NSString *)__builtin___CFStringMakeConstantString("plain");
    NSString *wide = (NSString *)__builtin___CFStringMakeConstantString("aé€😀");
    [plain release];
    assert_true([plain isEqualToString:@"plain"]);
    assert_string_equal(wide.UTF8String, "aé€😀");
    assert_int_equal(CFGetTypeID(wide), CFStringGetTypeID());
}

TEST(a_subclass_has_properties_that_retain_and_copy)
{
    NSAutoreleasePool *pool = [NSAutoreleasePool new];
    [NSAutoreleasePool new]; /* Forgotten: the outer one drains it. */
    Frame *frame = [[Frame new] autorelease];
    const int step = 3;
    frame.texture = [[DEVICE
        newTextureWithDescriptor:[MTLTextureDescriptor
                                     texture2DDescriptorWithPixelFormat:MTLPixelFormatBGRA8Unorm
                                                                  width:9
                                                                 height:4
                                                              mipmapped:YES]] autorelease];
    frame.name = @"first";
    frame.action = ^(int value) {
      return value + step;
    };
    [pool addObject:[frame retain]];
    assert_int_equal(frame.texture.mipmapLevelCount, 4);
    assert_int_equal(frame.texture.storageMode, MTLStorageModeManaged);
    assert_int_equal(frame.action(4), 7);
    assert_true([frame isKindOfClass:[NSObject class]] &&
                ![frame isMemberOfClass:[NSObject class]]);
    assert_true(frame.superclass == [Frame superclass] && [frame isEqual:frame] &&
                frame.hash != DEVICE.hash);
    assert_int_equal(frames_alive, 1);
    [pool drain];
    assert_int_equal(frames_alive, 0);
}

TEST(a_block_retains_the_objects_that_it_captures)
{
    __block uint64_t seen = 0;
    @autoreleasepool {
        id<MTLCommandQueue> queue = [[DEVICE newCommandQueue] autorelease];
        id<MTLSharedEvent> event = [[DEVICE newSharedEvent] autorelease];
        id<MTLCommandBuffer> commands = [queue commandBuffer];
        Frame *frame = [Frame new];
        frame.name = @"four";
        [commands addCompletedHandler:^(id<MTLCommandBuffer> done) {
          seen = frame.name.length + done.status;
        }];
        [frame release];
        assert_int_equal(frames_alive, 1);
        [event notifyListener:[[MTLSharedEventListener new] autorelease]
                      atValue:1
                        block:^(id<MTLSharedEvent> signalled, uint64_t value) {
                          signalled.signaledValue = value + 1;
                        }];
        [commands encodeSignalEvent:event value:1];
        [commands encodeWaitForEvent:event value:2];
        [commands commit];
        [commands waitUntilCompleted];
        assert_null(commands.error);
    }
    assert_int_equal(seen, 4 + MTLCommandBufferStatusCompleted);
    assert_int_equal(frames_alive, 0);
}

TEST(objects_conform_to_their_protocols_and_to_no_other)
{
    @autoreleasepool {
        id<MTLBuffer> buffer =
            [[DEVICE newBufferWithLength:4 options:MTLResourceStorageModePrivate] autorelease];
        assert_true([buffer conformsToProtocol:@protocol(MTLBuffer)] &&
                    [buffer conformsToProtocol:@protocol(MTLResource)] &&
                    [buffer conformsToProtocol:@protocol(NSObject)]);
        assert_false([buffer conformsToProtocol:@protocol(MTLTexture)]);
        assert_false(
            [[[DEVICE newEvent] autorelease] conformsToProtocol:@protocol(MTLSharedEvent)]);
        assert_true([buffer respondsToSelector:@selector(contents)]);
        assert_null(buffer.contents);
        assert_int_equal([buffer setPurgeableState:MTLPurgeableStateVolatile],
                         MTLPurgeableStateNonVolatile);
        assert_int_equal([buffer setPurgeableState:MTLPurgeableStateKeepCurrent],
                         MTLPurgeableStateVolatile);
        REFUSED_ZERO([[buffer class] new], "+[MTLBuffer alloc]", "come only from");
        REFUSED(buffer.label = (id) @1, "setLabel:", "but is NSNumber");

        id<NSObject> observer;
        NSArray *devices = [MTLCopyAllDevicesWithObserver(&observer, nil) autorelease];
        assert_true(devices.count == 1 && devices.firstObject == DEVICE);
        MTLRemoveDeviceObserver([observer autorelease]);
    }
}

TEST(the_shorter_forms_of_methods_reach_the_same_bytes)
{
    @autoreleasepool {
        MTLTextureDescriptor *descriptor =
            [MTLTextureDescriptor textureCubeDescriptorWithPixelFormat:MTLPixelFormatR8Unorm
                                                                  size:2
                                                             mipmapped:NO];
        id<MTLTexture> cube =
            [[DEVICE newTextureWithDescriptor:[[descriptor copy] autorelease]] autorelease];
        id<MTLBuffer> buffer =
            [[DEVICE newBufferWithLength:16 options:MTLResourceStorageModeShared] autorelease];
        [cube replaceRegion:MTLRegionMake2D(0, 0, 2, 2)
                mipmapLevel:0
                  withBytes:"abc"
                bytesPerRow:2];
        id<MTLCommandBuffer> commands = [[[DEVICE newCommandQueue] autorelease] commandBuffer];
        id<MTLBlitCommandEncoder> blit = [commands blitCommandEncoder];
        [blit pushDebugGroup:@"copies"];
        [blit copyFromTexture:cube
                         sourceSlice:0
                         sourceLevel:0
                        sourceOrigin:MTLOriginMake(0, 0, 0)
                          sourceSize:MTLSizeMake(2, 2, 1)
                            toBuffer:buffer
                   destinationOffset:0
              destinationBytesPerRow:2
            destinationBytesPerImage:0];
        [blit copyFromBuffer:buffer
                   sourceOffset:2
              sourceBytesPerRow:1
            sourceBytesPerImage:0
                     sourceSize:MTLSizeMake(1, 1, 1)
                      toTexture:cube
               destinationSlice:0
               destinationLevel:0
              destinationOrigin:MTLOriginMake(0, 0, 0)];
        [blit synchronizeTexture:cube slice:5 level:0];
        [blit synchronizeResource:cube];
        [blit endEncoding];
        [commands commit];
        [commands waitUntilCompleted];

        char text[4];
        [cube getBytes:text bytesPerRow:2 fromRegion:MTLRegionMake2D(0, 0, 2, 2) mipmapLevel:0];
        assert_string_equal(text, "cbc");
        descriptor =
            [MTLTextureDescriptor textureBufferDescriptorWithPixelFormat:MTLPixelFormatR8Uint
                                                                   width:4
                                                         resourceOptions:buffer.resourceOptions
                                                                   usage:MTLTextureUsageShaderRead];
        [[[buffer newTextureWithDescriptor:descriptor offset:0
                               bytesPerRow:16] autorelease] getBytes:text
                                                         bytesPerRow:0
                                                          fromRegion:MTLRegionMake1D(0, 4)
                                                         mipmapLevel:0];
        assert_string_equal(text, "abc");
    }
}

TEST(an_aliasable_resource_gives_up_its_room_in_a_heap)
{
    @autoreleasepool {
        MTLHeapDescriptor *descriptor = [[MTLHeapDescriptor new] autorelease];
        assert_int_equal(descriptor.storageMode, MTLStorageModePrivate);
        descriptor.resourceOptions = MTLResourceStorageModeShared;
        descriptor.size = 4096;
        id<MTLHeap> heap =
            [[DEVICE newHeapWithDescriptor:[[descriptor copy] autorelease]] autorelease];
        id<MTLBuffer> first = [[heap newBufferWithLength:256 options:0] autorelease];
        assert_int_equal([heap maxAvailableSizeWithAlignment:1024], heap.size - 1024);
        assert_false([first isAliasable]);
        [first makeAliasable];
        assert_true([first isAliasable]);
        assert_ptr_equal([[heap newBufferWithLength:4096 options:0] autorelease].contents,
                         first.contents);
        REFUSED_ZERO([heap maxAvailableSizeWithAlignment:3], "maxAvailableSize", "power of two");
    }
}

TEST(a_failed_command_buffer_has_an_error)
{
    @autoreleasepool {
        id<MTLCommandBuffer> commands =
            [[[DEVICE newCommandQueue] autorelease] commandBufferWithUnretainedReferences];
        id<MTLBuffer> buffer = [DEVICE newBufferWithLength:1 options:0];
        id<MTLBlitCommandEncoder> blit = [commands blitCommandEncoder];
        [blit fillBuffer:buffer range:NSMakeRange(0, 1) value:1];
        [blit endEncoding];
        [buffer release];
        REFUSED(([commands commit], [commands waitUntilCompleted]), "Unretained", "was released");
        assert_false(commands.retainedReferences);
        assert_int_equal(commands.error.code, MTLCommandBufferErrorInvalidResource);
        assert_true([commands.error.domain isEqualToString:MTLCommandBufferErrorDomain]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(literals_describe_a_surface),
        CHECKED_TEST(collections_can_be_copied_changed_and_walked),
        CHECKED_TEST(strings_are_formatted_compared_and_logged),
        CHECKED_TEST(clangs_built_in_constant_strings_are_strings),
        CHECKED_TEST(a_subclass_has_properties_that_retain_and_copy),
        CHECKED_TEST(a_block_retains_the_objects_that_it_captures),
        CHECKED_TEST(objects_conform_to_their_protocols_and_to_no_other),
        CHECKED_TEST(the_shorter_forms_of_methods_reach_the_same_bytes),
        CHECKED_TEST(an_aliasable_resource_gives_up_its_room_in_a_heap),
        CHECKED_TEST(a_failed_command_buffer_has_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
