/* A library for GCC's ABI. */
#include "language/libraries.h"

@interface Veteran : NSObject <Veteran> {
    id held;
}
@property(retain) id held;
@end

@implementation Veteran
@synthesize held;

+ (id)veteranHolding:(id)object
{
    Veteran *made = [[self new] autorelease];
    made.held = object;
    return made;
}

- (NSString *)constant
{
    return @"é constant";
}

- (int (^)(void))adder:(int)amount
{
    id captured = held;
    return [[^{
      return amount + [captured intValue];
    } copy] autorelease];
}

- (id)catchFrom:(void (^)(void))block
{
    @try {
        block();
    } @catch (NSNumber *number) {
        return number;
    }
    return nil;
}

- (void)throwHeld
{
    @throw held;
}

- (BOOL)isVeteran:(id)object
{
    return [object conformsToProtocol:@protocol(Veteran)];
}

- (void)dealloc
{
    [held release];
    [super dealloc];
}
@end
