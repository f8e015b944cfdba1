#include "runtime/framework.h"
#include "share/doorbell.h"

FRAMEWORK(share, .level = LEVEL_SHARE, .init = doorbells_init);
