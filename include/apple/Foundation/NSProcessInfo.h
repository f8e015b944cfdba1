/* This process and its machine. The system's version is that of <Availability.h>. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSPROCESSINFO_H
#define HOSTMETAL_APPLE_FOUNDATION_NSPROCESSINFO_H

#include <Foundation/NSDictionary.h>

typedef struct {
    NSInteger majorVersion, minorVersion, patchVersion;
} NSOperatingSystemVersion;

#ifdef __OBJC__
HOSTMETAL_FINAL
@interface NSProcessInfo : NSObject
@property(class, readonly, strong) NSProcessInfo *processInfo;
@property(readonly, copy) NSDictionary<NSString *, NSString *> *environment;
@property(readonly, copy) NSArray<NSString *> *arguments;
@property(readonly, copy) NSString *processName;
@property(readonly) int processIdentifier;
@property(readonly) NSUInteger processorCount, activeProcessorCount;
@property(readonly) unsigned long long physicalMemory;
@property(readonly) NSTimeInterval systemUptime;
@property(readonly) NSOperatingSystemVersion operatingSystemVersion;
- (BOOL)isOperatingSystemAtLeastVersion:(NSOperatingSystemVersion)version;
@end
#endif

#endif
