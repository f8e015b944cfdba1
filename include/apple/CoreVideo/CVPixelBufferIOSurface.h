#include <CoreVideo/CVPixelBuffer.h>
