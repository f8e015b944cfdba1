/* The URLs of files. Any other is only text, which nothing can read. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSURL_H
#define HOSTMETAL_APPLE_FOUNDATION_NSURL_H

#include <Foundation/NSString.h>

#ifdef __OBJC__
HOSTMETAL_FINAL
@interface NSURL : NSObject <NSCopying>
+ (NSURL *)fileURLWithPath:(NSString *)path;
+ (NSURL *)fileURLWithPath:(NSString *)path isDirectory:(BOOL)isDirectory;
+ (instancetype)URLWithString:(NSString *)string;
- (instancetype)initFileURLWithPath:(NSString *)path;
- (NSURL *)URLByAppendingPathComponent:(NSString *)component;
- (NSURL *)URLByAppendingPathExtension:(NSString *)extension;
@property(readonly, copy) NSURL *URLByDeletingLastPathComponent;
@property(readonly, copy) NSString *absoluteString, *path, *lastPathComponent, *pathExtension;
@property(readonly, getter=isFileURL) BOOL fileURL;
@property(readonly) const char *fileSystemRepresentation NS_RETURNS_INNER_POINTER;
@end
#endif

#endif
