#include "language/common.h"

#include <stdatomic.h>

static atomic_int alive;

@implementation Probe
+ (int)alive
{
    return alive;
}

+ (instancetype)probeWithValue:(int)value
{
    Probe *probe = OWNED([self new]);
    probe.value = value;
    return probe;
}

- (instancetype)init
{
    alive++;
    return [super init];
}

- (void)dealloc
{
    alive--;
    _value = -1;
    DEALLOC_SUPER;
}
@end
