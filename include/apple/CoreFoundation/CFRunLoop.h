/* The main thread's run loop, whose one source is the main queue. Other threads have none. */
#ifndef HOSTMETAL_APPLE_COREFOUNDATION_CFRUNLOOP_H
#define HOSTMETAL_APPLE_COREFOUNDATION_CFRUNLOOP_H

#include <CoreFoundation/CFBase.h>

typedef struct CF_BRIDGED_MUTABLE_TYPE(id) __CFRunLoop *CFRunLoopRef;
typedef CFStringRef CFRunLoopMode;

typedef HOSTMETAL_ENUM(SInt32, CFRunLoopRunResult){
    kCFRunLoopRunFinished = 1,
    kCFRunLoopRunStopped = 2,
    kCFRunLoopRunTimedOut = 3,
    kCFRunLoopRunHandledSource = 4,
};

CF_IMPLICIT_BRIDGING_ENABLED
HOSTMETAL_EXTERN const CFRunLoopMode kCFRunLoopDefaultMode;
HOSTMETAL_EXTERN CFRunLoopRef CFRunLoopGetMain(void);
HOSTMETAL_EXTERN CFRunLoopRef CFRunLoopGetCurrent(void);
HOSTMETAL_EXTERN void CFRunLoopRun(void);
HOSTMETAL_EXTERN CFRunLoopRunResult CFRunLoopRunInMode(CFRunLoopMode mode, CFTimeInterval seconds,
                                                       Boolean returns_after_one);
HOSTMETAL_EXTERN void CFRunLoopStop(CFRunLoopRef loop);
CF_IMPLICIT_BRIDGING_DISABLED

#endif
