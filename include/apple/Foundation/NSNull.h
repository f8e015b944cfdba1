/* The object that stands for nil in a collection. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSNULL_H
#define HOSTMETAL_APPLE_FOUNDATION_NSNULL_H

#include <Foundation/NSObject.h>

#ifdef __OBJC__
HOSTMETAL_FINAL
@interface NSNull : NSObject <NSCopying>
+ (NSNull *)null;
@end
#endif

#endif
