#include <MetalKit/MetalKit.h>
