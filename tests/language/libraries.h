/* What the two libraries of library_test.m offer. */
#ifndef TESTS_LANGUAGE_LIBRARIES_H
#define TESTS_LANGUAGE_LIBRARIES_H

#import <Foundation/Foundation.h>

@protocol Plugin <NSObject>
- (int)answer;
@end

@interface NSObject (Plugin)
- (int)addedLater;
@end

/* Compiled for GCC's ABI, as programs were before there was ARC. */
@protocol Veteran <NSObject>
+ (id)veteranHolding:(id)object;
- (id)held;
- (NSString *)constant;
- (int (^)(void))adder:(int)amount;
- (id)catchFrom:(void (^)(void))block;
- (void)throwHeld;
- (BOOL)isVeteran:(id)object;
@end

#endif
