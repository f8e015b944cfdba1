// Common, relational, geometric and mathematical functions. Halves are worked on as floats.

// These define a function of each component from an expression in x, y and z of the type T.
#define HM_EACH1(Kind, T_, name, ...)                                                              \
    template <class A, class R = hm::Kind<A>> HM_CONSTEXPR R name(A a)                             \
    {                                                                                              \
        typedef T_ T;                                                                              \
        return hm::each<R>([](T x) HM_ALWAYS { return __VA_ARGS__; }, R(a));                       \
    }
#define HM_EACH2(Kind, T_, name, ...)                                                              \
    template <class A, class B, class R = hm::Kind<A, B>> HM_CONSTEXPR R name(A a, B b)            \
    {                                                                                              \
        typedef T_ T;                                                                              \
        return hm::each<R>([](T x, T y) HM_ALWAYS { return __VA_ARGS__; }, R(a), R(b));            \
    }
#define HM_EACH3(Kind, T_, name, ...)                                                              \
    template <class A, class B, class C, class R = hm::Kind<A, B, C>>                              \
    HM_CONSTEXPR R name(A a, B b, C c)                                                             \
    {                                                                                              \
        typedef T_ T;                                                                              \
        return hm::each<R>([](T x, T y, T z) HM_ALWAYS { return __VA_ARGS__; }, R(a), R(b), R(c)); \
    }
#define HM_REAL1(...) HM_EACH1(Real, float, __VA_ARGS__)
#define HM_REAL2(...) HM_EACH2(Real, float, __VA_ARGS__)
#define HM_REAL3(...) HM_EACH3(Real, float, __VA_ARGS__)
#define HM_ANY1(...) HM_EACH1(Common, hm::Element<R>, __VA_ARGS__)
#define HM_ANY2(...) HM_EACH2(Common, hm::Element<R>, __VA_ARGS__)
#define HM_ANY3(...) HM_EACH3(Common, hm::Element<R>, __VA_ARGS__)
#define HM_LIBM1(name) HM_REAL1(name, __builtin_##name##f(x))
#define HM_LIBM2(name) HM_REAL2(name, __builtin_##name##f(x, y))
#define HM_CLASSIFY(name, ...)                                                                     \
    template <class A, class R = hm::Sized<bool, hm::count<hm::Real<A>>>> HM_INLINE R name(A a)    \
    {                                                                                              \
        return hm::each<R>([](float x) HM_ALWAYS { return __VA_ARGS__; }, a);                      \
    }

namespace metal
{
// clang-format off
HM_LIBM1(sin) HM_LIBM1(cos) HM_LIBM1(tan) HM_LIBM1(asin) HM_LIBM1(acos) HM_LIBM1(atan)
HM_LIBM1(sinh) HM_LIBM1(cosh) HM_LIBM1(tanh) HM_LIBM1(asinh) HM_LIBM1(acosh) HM_LIBM1(atanh)
HM_LIBM1(exp) HM_LIBM1(exp2) HM_LIBM1(log) HM_LIBM1(log2) HM_LIBM1(log10) HM_LIBM1(sqrt)
HM_LIBM1(floor) HM_LIBM1(ceil) HM_LIBM1(trunc) HM_LIBM1(round) HM_LIBM1(rint) HM_LIBM1(fabs)
HM_LIBM2(pow) HM_LIBM2(atan2) HM_LIBM2(fmod) HM_LIBM2(copysign) HM_LIBM2(fdim)

HM_ANY1(abs, x <= T(0) ? T(T(0) - x) : x)
HM_ANY2(min, y < x || x != x ? y : x)
HM_ANY2(max, y > x || x != x ? y : x)
HM_ANY3(clamp, min(max(x, y), z))
HM_ANY3(min3, min(min(x, y), z))
HM_ANY3(max3, max(max(x, y), z))
HM_ANY3(median3, max(min(x, y), min(max(x, y), z)))

HM_REAL1(rsqrt, 1 / __builtin_sqrtf(x))
HM_REAL1(exp10, __builtin_powf(10, x))
HM_REAL1(saturate, hm_clamp(x, 0, 1))
HM_REAL1(sign, x > 0 ? 1.0F : x < 0 ? -1.0F : x == x ? x : 0.0F)
HM_REAL1(fract, min(x - __builtin_floorf(x), sizeof(hm::Element<R>) == 2 ? 0x1.ffcp-1F : 0x1.fffffep-1F))
HM_REAL1(sinpi, __builtin_sinf(__builtin_remainderf(x, 2) * 3.14159265F))
HM_REAL1(cospi, __builtin_cosf(__builtin_remainderf(x, 2) * 3.14159265F))
HM_REAL1(tanpi, __builtin_tanf(__builtin_remainderf(x, 1) * 3.14159265F))
HM_REAL2(powr, __builtin_powf(x, y))
HM_REAL2(divide, x / y)
HM_REAL2(fmin, min(x, y))
HM_REAL2(fmax, max(x, y))
HM_REAL2(step, y < x ? 0.0F : 1.0F)
HM_REAL3(fmin3, min3(x, y, z))
HM_REAL3(fmax3, max3(x, y, z))
HM_REAL3(fmedian3, median3(x, y, z))
HM_REAL3(fma, __builtin_fmaf(x, y, z))
HM_REAL3(mix, hm_lerp(x, y, z))
HM_REAL3(smoothstep, (z = hm_clamp((z - x) / (y - x), 0, 1), z * z * (3 - 2 * z)))

HM_CLASSIFY(isnan, x != x)
HM_CLASSIFY(isinf, __builtin_isinf(x) != 0)
HM_CLASSIFY(isfinite, __builtin_isfinite(x) != 0)
HM_CLASSIFY(isnormal, __builtin_isfinite(x) && fabs(x) >= numeric_limits<hm::Element<A>>::min())
HM_CLASSIFY(signbit, __builtin_signbit(x) != 0)
    // clang-format on

    template <class A>
    HM_INLINE A modf(A value, A &whole)
{
    whole = trunc(value);
    return value - whole;
}

template <class A> HM_INLINE A sincos(A angle, A &cosine)
{
    cosine = cos(angle);
    return sin(angle);
}

template <class A, class E> HM_INLINE A ldexp(A value, E exponent)
{
    return hm::each<A>([](float x, int e) HM_ALWAYS { return __builtin_ldexpf(x, e); }, value,
                       hm::Sized<int, hm::count<A>>(exponent));
}

template <class A, class E> HM_INLINE A frexp(A value, E &exponent)
{
    exponent = hm::each<E>(
        [](float x) {
            int e;
            return __builtin_frexpf(x, &e), e;
        },
        value);
    return ldexp(value, -exponent);
}

template <class A, class B, class C, class W = hm::Common<A, B>,
          int N = hm::is_scalar<C> ? hm::count<W> : hm::count<C>,
          class R = hm::Sized<hm::Element<W>, N>>
HM_CONSTEXPR R select(A no, B yes, C choice)
{
    typedef hm::Element<R> T;
    return hm::each<R>([](T x, T y, bool z) HM_ALWAYS { return z ? y : x; }, R(no), R(yes),
                       hm::Sized<bool, N>(choice));
}

HM_CONSTEXPR bool any(bool value)
{
    return value;
}
HM_CONSTEXPR bool all(bool value)
{
    return value;
}
template <int N> HM_CONSTEXPR bool any(vec<bool, N> v)
{
    return v.x | v.y | hm::pick<2>(v, false) | hm::pick<3>(v, false, false);
}
template <int N> HM_CONSTEXPR bool all(vec<bool, N> v)
{
    return !any(!v);
}

#define HM_OF_ONE template <class A, class R = hm::Real<A>> HM_INLINE
#define HM_OF_TWO template <class A, class B, class R = hm::Real<A, B>> HM_INLINE

HM_OF_TWO hm::Element<R> dot(A a, B b)
{
    typedef vec<float, hm::count<R>> Floats;
    const Floats p = Floats(R(a)) * Floats(R(b));
    if constexpr (hm::count<R> == 2)
        return p.x + p.y;
    else if constexpr (hm::count<R> == 3)
        return p.x + p.y + p.z;
    else
        return p.x + p.y + p.z + p.w;
}
HM_OF_ONE hm::Element<R> length_squared(A a)
{
    return dot(a, a);
}
HM_OF_ONE hm::Element<R> length(A a)
{
    const vec<float, hm::count<R>> floats(a);
    return sqrt(dot(floats, floats));
}
HM_OF_ONE R normalize(A a)
{
    const vec<float, hm::count<R>> floats(a);
    return R(floats * rsqrt(dot(floats, floats)));
}
HM_OF_TWO hm::Element<R> distance(A a, B b)
{
    return length(R(a) - R(b));
}
HM_OF_TWO hm::Element<R> distance_squared(A a, B b)
{
    return length_squared(R(a) - R(b));
}
HM_OF_TWO R cross(A a, B b)
{
    return R(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}
HM_OF_TWO R reflect(A incident, B normal)
{
    return incident - 2 * dot(normal, incident) * normal;
}
HM_OF_TWO R refract(A incident, B normal, float eta)
{
    const float cosine = dot(normal, incident), k = 1 - eta * eta * (1 - cosine * cosine);
    return k < 0 ? R(0) : eta * incident - (eta * cosine + sqrt(k)) * normal;
}
HM_OF_TWO R faceforward(A normal, B incident, R reference)
{
    return dot(reference, incident) < 0 ? R(normal) : -normal;
}

namespace fast
{
using namespace metal;
}
namespace precise
{
using namespace metal;
}
} // namespace metal
