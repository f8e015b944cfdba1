#include "runtime/framework.h"
#include "dispatch/strand.h"

FRAMEWORK(dispatch, .level = LEVEL_DISPATCH, .init = strands_init);
