#include "foundation/pages.h"
