/* A folder of resources. The main one is the program's, as for a Mac program that is in no bundle.
 */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSBUNDLE_H
#define HOSTMETAL_APPLE_FOUNDATION_NSBUNDLE_H

#include <Foundation/NSURL.h>

#ifdef __OBJC__
HOSTMETAL_FINAL
@interface NSBundle : NSObject
@property(class, readonly, strong) NSBundle *mainBundle;
+ (instancetype)bundleWithPath:(NSString *)path;
+ (NSBundle *)bundleForClass:(Class)type;
- (NSString *)pathForResource:(NSString *)name ofType:(NSString *)extension;
- (NSString *)pathForResource:(NSString *)name
                       ofType:(NSString *)extension
                  inDirectory:(NSString *)folder;
- (NSURL *)URLForResource:(NSString *)name withExtension:(NSString *)extension;
@property(readonly, copy) NSString *bundlePath, *resourcePath, *executablePath;
@property(readonly, copy) NSURL *bundleURL, *resourceURL;
/* nil, as there is no Info.plist. */
@property(readonly, copy) NSString *bundleIdentifier;
@end
#endif

#endif
