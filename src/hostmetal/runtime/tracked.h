#include "foundation/tracked.h"
