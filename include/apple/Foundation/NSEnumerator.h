/* What a for-in loop asks of a collection. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSENUMERATOR_H
#define HOSTMETAL_APPLE_FOUNDATION_NSENUMERATOR_H

#include <Foundation/NSObject.h>

#ifdef __OBJC__
@protocol NSFastEnumeration
- (NSUInteger)countByEnumeratingWithState:(NSFastEnumerationState *)state
                                  objects:(id HOSTMETAL_UNRETAINED[])objects
                                    count:(NSUInteger)count;
@end
#endif

#endif
