/* Vector types. Three lanes take the room of four. Only clang has members such as .xy. */
#ifndef HOSTMETAL_APPLE_SIMD_VECTOR_TYPES_H
#define HOSTMETAL_APPLE_SIMD_VECTOR_TYPES_H

#include <hostmetal_base.h>

#ifdef __clang__
#define HOSTMETAL_LANES(scalar, count) __attribute__((ext_vector_type(count)))
#else
#define HOSTMETAL_LANES(scalar, count)                                                             \
    __attribute__((vector_size(sizeof(scalar) * ((count) + (count) % 2))))
#endif

#ifdef __cplusplus
#define HOSTMETAL_SIMD_ALIAS(name)                                                                 \
    namespace simd                                                                                 \
    {                                                                                              \
    typedef ::simd_##name name;                                                                    \
    }
#else
#define HOSTMETAL_SIMD_ALIAS(name)
#endif

#define HOSTMETAL_VECTOR(scalar, name, count)                                                      \
    typedef scalar simd_##name##count HOSTMETAL_LANES(scalar, count);                              \
    typedef simd_##name##count vector_##name##count;                                               \
    HOSTMETAL_SIMD_ALIAS(name##count)
#define HOSTMETAL_VECTORS(scalar, name)                                                            \
    HOSTMETAL_VECTOR(scalar, name, 2)                                                              \
    HOSTMETAL_VECTOR(scalar, name, 3)                                                              \
    HOSTMETAL_VECTOR(scalar, name, 4)                                                              \
    typedef simd_##name##2 simd_packed_##name##2 __attribute__((aligned(sizeof(scalar))));         \
    typedef simd_##name##4 simd_packed_##name##4 __attribute__((aligned(sizeof(scalar))));

HOSTMETAL_VECTORS(signed char, char)
HOSTMETAL_VECTORS(unsigned char, uchar)
HOSTMETAL_VECTORS(short, short)
HOSTMETAL_VECTORS(unsigned short, ushort)
HOSTMETAL_VECTORS(int, int)
HOSTMETAL_VECTORS(unsigned, uint)
HOSTMETAL_VECTORS(long, long)
HOSTMETAL_VECTORS(unsigned long, ulong)
HOSTMETAL_VECTORS(float, float)
HOSTMETAL_VECTORS(double, double)

#endif
