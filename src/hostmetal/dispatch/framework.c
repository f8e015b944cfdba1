#include "runtime/framework.h"
#include "system/strand.h"

FRAMEWORK(dispatch, .level = LEVEL_SYSTEM, .init = strands_init);
