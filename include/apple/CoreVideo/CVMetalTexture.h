#include <CoreVideo/CVMetalTextureCache.h>
