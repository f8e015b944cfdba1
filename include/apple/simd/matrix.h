/* Matrices of floats, stored by columns, and arithmetic on the square ones. */
#ifndef HOSTMETAL_APPLE_SIMD_MATRIX_H
#define HOSTMETAL_APPLE_SIMD_MATRIX_H

#include <simd/geometry.h>

#define HOSTMETAL_MATRIX(count, rows)                                                              \
    typedef struct {                                                                               \
        simd_float##rows columns[count];                                                           \
    } simd_float##count##x##rows, matrix_float##count##x##rows;
#define HOSTMETAL_MATRICES(count)                                                                  \
    HOSTMETAL_MATRIX(count, 2) HOSTMETAL_MATRIX(count, 3) HOSTMETAL_MATRIX(count, 4)
HOSTMETAL_MATRICES(2)
HOSTMETAL_MATRICES(3)
HOSTMETAL_MATRICES(4)

static const simd_float2x2 matrix_identity_float2x2 __attribute__((unused)) = {{{1, 0}, {0, 1}}};
static const simd_float3x3 matrix_identity_float3x3
    __attribute__((unused)) = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
static const simd_float4x4 matrix_identity_float4x4
    __attribute__((unused)) = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

/* clang-format off */
#ifdef __clang__
#define HOSTMETAL_EACH(i, count) for (int i = 0; i < (count); i++)
#define HOSTMETAL_ALGEBRA(M, V, count, parameters, ...)                                            \
    HOSTMETAL_SIMD simd_##M simd_matrix parameters                                                 \
    { const simd_##M made = {{__VA_ARGS__}}; return made; }                                        \
    HOSTMETAL_SIMD V simd_mul(simd_##M a, V v)                                                     \
    { V sum = 0; HOSTMETAL_EACH(i, count) sum += a.columns[i] * v[i]; return sum; }                \
    HOSTMETAL_SIMD simd_##M simd_mul(simd_##M a, simd_##M b)                                       \
    { HOSTMETAL_EACH(i, count) b.columns[i] = simd_mul(a, b.columns[i]); return b; }               \
    HOSTMETAL_SIMD simd_##M simd_transpose(simd_##M a)                                             \
    {                                                                                              \
        simd_##M b = a;                                                                            \
        HOSTMETAL_EACH(i, count) HOSTMETAL_EACH(j, count) b.columns[i][j] = a.columns[j][i];       \
        return b;                                                                                  \
    }                                                                                              \
    HOSTMETAL_SIMD simd_##M simd_matrix_from_rows parameters                                       \
    { return simd_transpose(simd_matrix(__VA_ARGS__)); }                                           \
    /* Gauss-Jordan elimination on columns, with the largest pivot. */                             \
    HOSTMETAL_SIMD simd_##M simd_inverse(simd_##M a)                                               \
    {                                                                                              \
        simd_##M b = matrix_identity_##M;                                                          \
        HOSTMETAL_EACH(i, count) {                                                                 \
            int pivot = i;                                                                         \
            for (int j = i; j < (count); j++)                                                      \
                if (__builtin_fabsf(a.columns[j][i]) > __builtin_fabsf(a.columns[pivot][i]))       \
                    pivot = j;                                                                     \
            const float scale = a.columns[pivot][i];                                               \
            const V from = a.columns[pivot] / scale, to = b.columns[pivot] / scale;                \
            a.columns[pivot] = a.columns[i];                                                       \
            b.columns[pivot] = b.columns[i];                                                       \
            HOSTMETAL_EACH(j, count) {                                                             \
                const float share = a.columns[j][i];                                               \
                b.columns[j] = j == i ? to : b.columns[j] - to * share;                            \
                a.columns[j] = j == i ? from : a.columns[j] - from * share;                        \
            }                                                                                      \
        }                                                                                          \
        return b;                                                                                  \
    }
HOSTMETAL_ALGEBRA(float2x2, simd_float2, 2, (simd_float2 a, simd_float2 b), a, b)
HOSTMETAL_ALGEBRA(float3x3, simd_float3, 3, (simd_float3 a, simd_float3 b, simd_float3 c), a, b, c)
HOSTMETAL_ALGEBRA(float4x4, simd_float4, 4,
                  (simd_float4 a, simd_float4 b, simd_float4 c, simd_float4 d), a, b, c, d)
#define matrix_multiply simd_mul

#ifdef __cplusplus
#define HOSTMETAL_MATRIX_CLASS(M, V, count, parameters, ...)                                       \
    struct M : ::simd_##M {                                                                        \
        M() : ::simd_##M() {}                                                                      \
        M(float diagonal) : ::simd_##M() { HOSTMETAL_EACH(i, count) columns[i][i] = diagonal; }    \
        M(V diagonal) : ::simd_##M() { HOSTMETAL_EACH(i, count) columns[i][i] = diagonal[i]; }     \
        M parameters : ::simd_##M(::simd_matrix(__VA_ARGS__)) {}                                   \
        M(::simd_##M plain) : ::simd_##M(plain) {}                                                 \
    };                                                                                             \
    inline M operator*(M a, M b) { return ::simd_mul(a, b); }                                      \
    inline V operator*(M a, V v) { return ::simd_mul(a, v); }                                      \
    inline M transpose(M a) { return ::simd_transpose(a); }                                        \
    inline M inverse(M a) { return ::simd_inverse(a); }
extern "C++" {
namespace simd {
HOSTMETAL_MATRIX_CLASS(float2x2, float2, 2, (float2 a, float2 b), a, b)
HOSTMETAL_MATRIX_CLASS(float3x3, float3, 3, (float3 a, float3 b, float3 c), a, b, c)
HOSTMETAL_MATRIX_CLASS(float4x4, float4, 4, (float4 a, float4 b, float4 c, float4 d), a, b, c, d)
}
}
#endif
#endif
/* clang-format on */

#endif
