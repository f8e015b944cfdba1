/* Vectors and matrices with the layouts of shaders, and the commonest arithmetic on floats. */
#ifndef HOSTMETAL_APPLE_SIMD_SIMD_H
#define HOSTMETAL_APPLE_SIMD_SIMD_H

#include <simd/matrix.h>

#endif
