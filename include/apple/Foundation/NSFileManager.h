/* Questions about files, and making folders. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSFILEMANAGER_H
#define HOSTMETAL_APPLE_FOUNDATION_NSFILEMANAGER_H

#include <Foundation/NSString.h>

#ifdef __OBJC__
HOSTMETAL_FINAL
@interface NSFileManager : NSObject
@property(class, readonly, strong) NSFileManager *defaultManager;
@property(readonly, copy) NSString *currentDirectoryPath;
- (BOOL)fileExistsAtPath:(NSString *)path;
- (BOOL)fileExistsAtPath:(NSString *)path isDirectory:(BOOL *)isDirectory;
/* The attributes must be nil. */
- (BOOL)createDirectoryAtPath:(NSString *)path
    withIntermediateDirectories:(BOOL)makesParents
                     attributes:(id)attributes
                          error:(NSError **)error;
@end
#endif

#endif
