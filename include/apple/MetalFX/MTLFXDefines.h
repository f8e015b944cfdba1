#include <Metal/MTLDefines.h>
