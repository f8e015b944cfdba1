/* Making vectors, and arithmetic on those of floats. The functions are overloaded, so they need
 * clang. */
#ifndef HOSTMETAL_APPLE_SIMD_GEOMETRY_H
#define HOSTMETAL_APPLE_SIMD_GEOMETRY_H

#include <simd/vector_types.h>

#ifdef __clang__
#define HOSTMETAL_SIMD static inline __attribute__((overloadable, unused))
#ifdef __cplusplus
#define HOSTMETAL_SIMD_FUNCTION(name)                                                              \
    extern "C++" {                                                                                 \
    namespace simd                                                                                 \
    {                                                                                              \
    template <typename... Values>                                                                  \
    static inline auto name(Values... values) -> decltype(::simd_##name(values...))                \
    {                                                                                              \
        return ::simd_##name(values...);                                                           \
    }                                                                                              \
    }                                                                                              \
    }
#else
#define HOSTMETAL_SIMD_FUNCTION(name)
#endif

/* clang-format off */
#define HOSTMETAL_MAKER(name, parameters, ...)                                                     \
    HOSTMETAL_SIMD simd_##name simd_make_##name parameters                                         \
    { const simd_##name made = {__VA_ARGS__}; return made; }
#define HOSTMETAL_MAKERS(scalar, name)                                                             \
    HOSTMETAL_MAKER(name##2, (scalar x, scalar y), x, y)                                           \
    HOSTMETAL_MAKER(name##3, (scalar x, scalar y, scalar z), x, y, z)                              \
    HOSTMETAL_MAKER(name##3, (simd_##name##2 v, scalar z), v.x, v.y, z)                            \
    HOSTMETAL_MAKER(name##3, (simd_##name##4 v), v.x, v.y, v.z)                                    \
    HOSTMETAL_MAKER(name##4, (scalar x, scalar y, scalar z, scalar w), x, y, z, w)                 \
    HOSTMETAL_MAKER(name##4, (simd_##name##3 v, scalar w), v.x, v.y, v.z, w)                       \
    HOSTMETAL_SIMD_FUNCTION(make_##name##2) HOSTMETAL_SIMD_FUNCTION(make_##name##3)                \
    HOSTMETAL_SIMD_FUNCTION(make_##name##4)
HOSTMETAL_MAKERS(float, float)
HOSTMETAL_MAKERS(int, int)
HOSTMETAL_MAKERS(unsigned, uint)

#define HOSTMETAL_GEOMETRY(V, count)                                                               \
    HOSTMETAL_SIMD float simd_dot(V a, V b)                                                        \
    { float sum = 0; for (int i = 0; i < (count); i++) sum += a[i] * b[i]; return sum; }           \
    HOSTMETAL_SIMD V simd_min(V a, V b)                                                            \
    { for (int i = 0; i < (count); i++) a[i] = __builtin_fminf(a[i], b[i]); return a; }            \
    HOSTMETAL_SIMD V simd_max(V a, V b) { return -simd_min(-a, -b); }                              \
    HOSTMETAL_SIMD V simd_clamp(V a, V low, V high) { return simd_min(simd_max(a, low), high); }   \
    HOSTMETAL_SIMD V simd_mix(V a, V b, V share) { return a + share * (b - a); }                   \
    HOSTMETAL_SIMD float simd_length_squared(V a) { return simd_dot(a, a); }                       \
    HOSTMETAL_SIMD float simd_length(V a) { return __builtin_sqrtf(simd_dot(a, a)); }              \
    HOSTMETAL_SIMD float simd_distance(V a, V b) { return simd_length(a - b); }                    \
    HOSTMETAL_SIMD V simd_normalize(V a) { return a / simd_length(a); }
HOSTMETAL_GEOMETRY(simd_float2, 2)
HOSTMETAL_GEOMETRY(simd_float3, 3)
HOSTMETAL_GEOMETRY(simd_float4, 4)
/* clang-format on */

HOSTMETAL_SIMD simd_float3 simd_cross(simd_float3 a, simd_float3 b)
{
    return a.yzx * b.zxy - a.zxy * b.yzx;
}

HOSTMETAL_SIMD_FUNCTION(dot)
HOSTMETAL_SIMD_FUNCTION(min)
HOSTMETAL_SIMD_FUNCTION(max)
HOSTMETAL_SIMD_FUNCTION(clamp)
HOSTMETAL_SIMD_FUNCTION(mix)
HOSTMETAL_SIMD_FUNCTION(length_squared)
HOSTMETAL_SIMD_FUNCTION(length)
HOSTMETAL_SIMD_FUNCTION(distance)
HOSTMETAL_SIMD_FUNCTION(normalize)
HOSTMETAL_SIMD_FUNCTION(cross)
#endif

#endif
