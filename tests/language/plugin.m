/* A library that the program opens long after it has started. */
#include "language/common.h"
#include "language/libraries.h"

@interface Plugin : Probe <Plugin>
@end

static int loads;

@implementation Plugin {
    int _own;
}

+ (void)load
{
    loads++;
}

- (int)answer
{
    _own = 1000;
    return self.value + _own * loads + (int)@[ @"a", @"b" ].count;
}
@end

@implementation NSObject (Plugin)
- (int)addedLater
{
    return 77;
}
@end
