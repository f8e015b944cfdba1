/* Strings as paths. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSPATHUTILITIES_H
#define HOSTMETAL_APPLE_FOUNDATION_NSPATHUTILITIES_H

#include <Foundation/NSArray.h>
#include <Foundation/NSString.h>

typedef HOSTMETAL_ENUM(NSUInteger, NSSearchPathDirectory){
    NSDocumentDirectory = 9,
    NSCachesDirectory = 13,
    NSApplicationSupportDirectory = 14,
};

typedef HOSTMETAL_OPTIONS(NSUInteger, NSSearchPathDomainMask){
    NSUserDomainMask = 1,
};

#ifdef __OBJC__
@interface NSString (Paths)
@property(readonly, getter=isAbsolutePath) BOOL absolutePath;
@property(readonly, copy) NSString *lastPathComponent, *pathExtension;
@property(readonly, copy) NSString *stringByDeletingLastPathComponent;
@property(readonly, copy) NSString *stringByDeletingPathExtension;
@property(readonly, copy) NSString *stringByExpandingTildeInPath;
@property(readonly) const char *fileSystemRepresentation NS_RETURNS_INNER_POINTER;
- (NSString *)stringByAppendingPathComponent:(NSString *)component;
- (NSString *)stringByAppendingPathExtension:(NSString *)extension;
@end

HOSTMETAL_EXTERN NSString *NSHomeDirectory(void);
HOSTMETAL_EXTERN NSString *NSTemporaryDirectory(void);
/* Gives ~/Documents, ~/.cache or ~/.local/share. */
HOSTMETAL_EXTERN NSArray<NSString *> *
NSSearchPathForDirectoriesInDomains(NSSearchPathDirectory directory, NSSearchPathDomainMask domains,
                                    BOOL expandsTilde);
#endif

#endif
