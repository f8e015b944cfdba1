// Vectors are structures of scalars: clang's own vector types have no constructors, and their
// casts keep the bits rather than the values.
namespace hm
{
// Component I of the arguments laid end to end.
template <int I, class A, class... Rest> HM_CONSTEXPR auto pick(const A &a, const Rest &...rest)
{
    if constexpr (I >= count<A>)
        return pick<I - count<A>>(rest...);
    else if constexpr (is_scalar<A>)
        return a;
    else if constexpr (I == 0)
        return a.x;
    else if constexpr (I == 1)
        return a.y;
    else if constexpr (I == 2)
        return a.z;
    else
        return a.w;
}

// Applies a function to each component.
template <class R, class F, class... A> HM_CONSTEXPR R each(F f, const A &...a)
{
    if constexpr (count<R> == 1)
        return R(f(a...));
    else if constexpr (count<R> == 2)
        return R(f(a.x...), f(a.y...));
    else if constexpr (count<R> == 3)
        return R(f(a.x...), f(a.y...), f(a.z...));
    else
        return R(f(a.x...), f(a.y...), f(a.z...), f(a.w...));
}

#define HM_PAIRWISE(R, op)                                                                         \
    if constexpr (N == 2)                                                                          \
        return R(a.x op b.x, a.y op b.y);                                                          \
    else if constexpr (N == 3)                                                                     \
        return R(a.x op b.x, a.y op b.y, a.z op b.z);                                              \
    else                                                                                           \
        return R(a.x op b.x, a.y op b.y, a.z op b.z, a.w op b.w);
#define HM_BINARY(R, op)                                                                           \
    friend HM_CONSTEXPR R operator op(V a, V b)                                                    \
    {                                                                                              \
        HM_PAIRWISE(R, op)                                                                         \
    }
#define HM_ARITHMETIC(X)                                                                           \
    X(V, +) X(V, -) X(V, *) X(V, /) X(V, %) X(V, &) X(V, |) X(V, ^) X(V, <<) X(V, >>)
#define HM_RELATIONS(X) X(B, <) X(B, >) X(B, <=) X(B, >=) X(B, ==) X(B, !=) X(B, &&) X(B, ||)

// These are not templates, so scalars and packed vectors convert to their parameters.
template <class T, int N> struct Operators {
    typedef vec<T, N> V;
    typedef vec<bool, N> B;
    HM_ARITHMETIC(HM_BINARY)
    HM_RELATIONS(HM_BINARY)
    friend HM_CONSTEXPR V operator+(V a)
    {
        return a;
    }
    friend HM_CONSTEXPR V operator-(V a)
    {
        return each<V>([](T x) HM_ALWAYS { return -x; }, a);
    }
    friend HM_CONSTEXPR V operator~(V a)
    {
        return a ^ V(-1);
    }
    friend HM_CONSTEXPR B operator!(V a)
    {
        return a == V(0);
    }
};

#define HM_COMPONENT(position, color)                                                              \
    union {                                                                                        \
        T position, color;                                                                         \
    };
template <class T, int N> struct Components;
template <class T> struct Components<T, 2> : Operators<T, 2> {
    HM_COMPONENT(x, r)
    HM_COMPONENT(y, g)
    Components() = default;
    template <class... A>
    HM_CONSTEXPR Components(int, const A &...v) : x(T(pick<0>(v...))), y(T(pick<1>(v...)))
    {
    }
};
template <class T> struct Components<T, 3> : Operators<T, 3> {
    HM_COMPONENT(x, r)
    HM_COMPONENT(y, g)
    HM_COMPONENT(z, b)
    Components() = default;
    template <class... A>
    HM_CONSTEXPR Components(int, const A &...v)
        : x(T(pick<0>(v...))), y(T(pick<1>(v...))), z(T(pick<2>(v...)))
    {
    }
};
template <class T> struct Components<T, 4> : Operators<T, 4> {
    HM_COMPONENT(x, r)
    HM_COMPONENT(y, g)
    HM_COMPONENT(z, b)
    HM_COMPONENT(w, a)
    Components() = default;
    template <class... A>
    HM_CONSTEXPR Components(int, const A &...v)
        : x(T(pick<0>(v...))), y(T(pick<1>(v...))), z(T(pick<2>(v...))), w(T(pick<3>(v...)))
    {
    }
};
} // namespace hm

// A swizzle is a property. Its value is const, so that an assignment to part of it is an error.
#define HM_SWIZZLE(name, K, stores, ...)                                                           \
    HM_CONSTEXPR const vec<T, K> hm_get_##name() const                                             \
    {                                                                                              \
        return vec<T, K>(__VA_ARGS__);                                                             \
    }                                                                                              \
    HM_CONSTEXPR vec<T, K> hm_put_##name(vec<T, K> v) &                                            \
    {                                                                                              \
        return stores, v;                                                                          \
    }                                                                                              \
    __declspec(property(get = hm_get_##name, put = hm_put_##name)) vec<T, K> name;
#define HM_SWIZZLE2(name, i, j)                                                                    \
    HM_SWIZZLE(name, 2, (this->i = v.x, this->j = v.y), this->i, this->j)
#define HM_SWIZZLE3(name, i, j, k)                                                                 \
    HM_SWIZZLE(name, 3, (this->i = v.x, this->j = v.y, this->k = v.z), this->i, this->j, this->k)
#define HM_SWIZZLE4(name, i, j, k, l)                                                              \
    HM_SWIZZLE(name, 4, (this->i = v.x, this->j = v.y, this->k = v.z, this->l = v.w), this->i,     \
               this->j, this->k, this->l)

#define HM_COMPOUND(V, op)                                                                         \
    HM_CONSTEXPR vec &operator op##=(V other) &                                                    \
    {                                                                                              \
        return *this = V(*this) op other;                                                          \
    }

namespace metal
{
template <class T, int N, bool Packed>
struct alignas(sizeof(T) * (Packed   ? 1
                            : N == 3 ? 4
                                     : N)) vec : hm::Components<T, N> {
    typedef hm::Components<T, N> Base;
    typedef vec<T, N> V;

    vec() = default;
    template <class A, hm::If<hm::is_scalar<A>> = 0> HM_CONSTEXPR vec(A v) : Base(0, v, v, v, v)
    {
    }
    template <bool P, hm::If<P != Packed> = 0> HM_CONSTEXPR vec(const vec<T, N, P> &v) : Base(0, v)
    {
    }
    template <class U, bool P, hm::If<!__is_same(U, T)> = 0>
    HM_CONSTEXPR explicit vec(const vec<U, N, P> &v) : Base(0, v)
    {
    }
    template <class A, class B, class... C,
              hm::If<hm::count<A> && hm::count<B> &&
                     (hm::count<C> + ... + (hm::count<A> + hm::count<B>)) == N> = 0>
    HM_CONSTEXPR vec(A first, B second, C... rest) : Base(0, first, second, rest...)
    {
    }

    // An index out of range stays inside the vector.
    HM_INLINE T &operator[](uint i) &
    {
        return (&this->x)[i < N ? i : 0];
    }
    HM_INLINE const T &operator[](uint i) const &
    {
        return (&this->x)[i < N ? i : 0];
    }

    HM_ARITHMETIC(HM_COMPOUND)
    template <class M, class = typename M::Column> HM_INLINE vec &operator*=(const M &m) &
    {
        return *this = V(*this) * m;
    }
    template <class U, hm::If<!__is_same(U, T)> = 0> HM_INLINE vec &operator<<=(vec<U, N> by) &
    {
        return *this <<= V(by);
    }
    template <class U, hm::If<!__is_same(U, T)> = 0> HM_INLINE vec &operator>>=(vec<U, N> by) &
    {
        return *this >>= V(by);
    }
    HM_CONSTEXPR vec &operator++()
    {
        return *this += 1;
    }
    HM_CONSTEXPR vec &operator--()
    {
        return *this -= 1;
    }
    HM_CONSTEXPR vec operator++(int)
    {
        const vec before = *this;
        return ++*this, before;
    }
    HM_CONSTEXPR vec operator--(int)
    {
        const vec before = *this;
        return --*this, before;
    }

    HM_SWIZZLES
};

template <class T, int N> using packed_vec = vec<T, N, true>;

template <class T, class U, int N, hm::If<!__is_same(T, U)> = 0>
HM_CONSTEXPR vec<T, N> operator<<(vec<T, N> value, vec<U, N> by)
{
    return value << vec<T, N>(by);
}
template <class T, class U, int N, hm::If<!__is_same(T, U)> = 0>
HM_CONSTEXPR vec<T, N> operator>>(vec<T, N> value, vec<U, N> by)
{
    return value >> vec<T, N>(by);
}
} // namespace metal

#define HM_VECTOR(T, N)                                                                            \
    typedef metal::vec<T, N> T##N, vector_##T##N, simd_##T##N;                                     \
    typedef metal::vec<T, N, true> packed_##T##N;
#define HM_VECTORS(T) HM_VECTOR(T, 2) HM_VECTOR(T, 3) HM_VECTOR(T, 4)
#define HM_VECTOR_TYPES                                                                            \
    HM_VECTORS(bool)                                                                               \
    HM_VECTORS(char)                                                                               \
    HM_VECTORS(uchar) HM_VECTORS(short) HM_VECTORS(ushort) HM_VECTORS(int) HM_VECTORS(uint)        \
        HM_VECTORS(long) HM_VECTORS(ulong) HM_VECTORS(half) HM_VECTORS(float)

HM_VECTOR_TYPES
using metal::vec;

namespace metal
{
HM_VECTOR_TYPES
using ::as_type;
} // namespace metal

namespace simd
{
using namespace metal;
}
