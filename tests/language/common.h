/* What the Objective-C tests share. Most are compiled both with ARC and without. */
#ifndef TESTS_LANGUAGE_COMMON_H
#define TESTS_LANGUAGE_COMMON_H

#import <Foundation/Foundation.h>
#import <Metal/Metal.h>
#import <objc/runtime.h>

#ifdef __cplusplus
extern "C" {
#endif
#include "hostmetal/support.h"

int run_object_tests(void);
int run_weak_tests(void);
int run_block_tests(void);
int run_cxx_tests(void);
int run_library_tests(void);

/* Calls the function from C. */
void call_from_c(void (*function)(void));
#ifdef __cplusplus
}
#endif

/* OWNED takes what the caller owns, and gives what needs no release. DROP ends an ownership now. */
#if __has_feature(objc_arc)
#define OWNED(object) (object)
#define DROP(variable) ((variable) = nil)
#define DEALLOC_SUPER
#else
#define OWNED(object) [(object) autorelease]
#define DROP(variable) ([(variable) release], (variable) = nil)
#define DEALLOC_SUPER [super dealloc]
#endif

#define assert_text(string, expected)                                                              \
    assert_string_equal([(string) UTF8String] ?: "(nil)", expected)
#define RETAIN_COUNT(object) CFGetRetainCount((__bridge CFTypeRef)(object))

/* Counts its living objects, and those of its subclasses. */
__attribute__((visibility("default")))
@interface Probe : NSObject
@property(class, readonly) int alive;
@property int value;
+ (instancetype)probeWithValue:(int)value;
@end

#endif
