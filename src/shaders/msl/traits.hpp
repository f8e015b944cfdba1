// Scalar types, and questions about types.
#define HM_SCALAR_TYPES                                                                            \
    typedef __fp16 half;                                                                           \
    typedef signed char int8_t;                                                                    \
    typedef short int16_t;                                                                         \
    typedef int int32_t;                                                                           \
    typedef long int64_t, ptrdiff_t, intptr_t;                                                     \
    typedef unsigned char uchar, uint8_t;                                                          \
    typedef unsigned short ushort, uint16_t;                                                       \
    typedef unsigned uint, uint32_t;                                                               \
    typedef unsigned long ulong, uint64_t, size_t, uintptr_t;

HM_SCALAR_TYPES

namespace metal
{
HM_SCALAR_TYPES
template <class T, int N, bool Packed = false> struct vec;

template <class T, T Value> struct integral_constant {
    static constexpr T value = Value;
};
template <bool Value> using bool_constant = integral_constant<bool, Value>;
typedef bool_constant<true> true_type;
typedef bool_constant<false> false_type;

template <bool, class T = void> struct enable_if {
};
template <class T> struct enable_if<true, T> {
    typedef T type;
};
template <bool B, class T = void> using enable_if_t = typename enable_if<B, T>::type;

template <bool, class Yes, class> struct conditional {
    typedef Yes type;
};
template <class Yes, class No> struct conditional<false, Yes, No> {
    typedef No type;
};
template <bool B, class Y, class N> using conditional_t = typename conditional<B, Y, N>::type;

template <class A, class B> struct is_same : bool_constant<__is_same(A, B)> {
};
template <class A, class B> constexpr bool is_same_v = __is_same(A, B);

template <class T> struct remove_cv : enable_if<true, T> {
};
template <class T> struct remove_cv<const T> : enable_if<true, T> {
};
template <class T> using remove_cv_t = typename remove_cv<T>::type;
template <class T> struct remove_reference : enable_if<true, T> {
};
template <class T> struct remove_reference<T &> : enable_if<true, T> {
};
template <class T> struct remove_reference<T &&> : enable_if<true, T> {
};
template <class T> using remove_reference_t = typename remove_reference<T>::type;

template <class T, size_t N> struct array {
    T hm_items[N];
    HM_CONSTEXPR T &operator[](size_t i)
    {
        return hm_items[i];
    }
    HM_CONSTEXPR const T &operator[](size_t i) const
    {
        return hm_items[i];
    }
    HM_CONSTEXPR T *data()
    {
        return hm_items;
    }
    HM_CONSTEXPR const T *data() const
    {
        return hm_items;
    }
    HM_CONSTEXPR T *begin()
    {
        return hm_items;
    }
    HM_CONSTEXPR const T *begin() const
    {
        return hm_items;
    }
    HM_CONSTEXPR T *end()
    {
        return hm_items + N;
    }
    HM_CONSTEXPR const T *end() const
    {
        return hm_items + N;
    }
    HM_CONSTEXPR size_t size() const
    {
        return N;
    }
};
} // namespace metal

namespace hm
{
using metal::conditional_t;
using metal::vec;
template <bool B> using If = metal::enable_if_t<B, int>;
template <class T> using Bare = metal::remove_cv_t<metal::remove_reference_t<T>>;

// A scalar has one component, and what is neither scalar nor vector has none.
template <class T> struct Shape {
    static constexpr int count = __is_arithmetic(T) || __is_enum(T);
    typedef T Element;
};
template <class T, int N, bool Packed> struct Shape<vec<T, N, Packed>> {
    static constexpr int count = N;
    typedef T Element;
};
template <class T> constexpr int count = Shape<T>::count;
template <class T> constexpr bool is_scalar = count<T> == 1;
template <class T> using Element = typename Shape<T>::Element;
template <class T> constexpr bool is_real = __is_floating_point(Element<T>);
template <class T> constexpr bool is_signed = __is_signed(Element<T>);
template <class T, int N> using Sized = conditional_t<N == 1, T, vec<T, N>>;

// The type in which a function of several arguments works: that of a vector, if there is one.
template <class A, class B> constexpr auto wider()
{
    if constexpr (count < A >> 1)
        return vec<Element<A>, count<A>>();
    else if constexpr (count<B> > 1)
        return vec<Element<B>, count<B>>();
    else if constexpr (__is_same(A, B))
        return A();
    else
        return decltype(A() + B())();
}
template <class A, class... Rest> struct Widest {
    typedef decltype(wider<A, A>()) Type;
};
template <class A, class B, class... Rest>
struct Widest<A, B, Rest...> : Widest<decltype(wider<A, B>()), Rest...> {
};
template <class... A> using Common = typename Widest<metal::enable_if_t<count<A> != 0, A>...>::Type;
template <class... A> using Real = conditional_t<is_real<Common<A...>>, Common<A...>, float>;
} // namespace hm

namespace metal
{
#define HM_TRAIT(name, answer)                                                                     \
    template <class T> struct name : bool_constant<answer> {                                       \
    };                                                                                             \
    template <class T> constexpr bool name##_v = answer;
HM_TRAIT(is_floating_point, hm::is_real<T>)
HM_TRAIT(is_integral, __is_integral(hm::Element<T>))
HM_TRAIT(is_arithmetic, hm::count<T> != 0)
HM_TRAIT(is_signed, hm::is_signed<T>)
HM_TRAIT(is_unsigned, __is_unsigned(hm::Element<T>))
HM_TRAIT(is_scalar, hm::is_scalar<T>)
template <class T> struct make_scalar : enable_if<true, hm::Element<T>> {
};
template <class T> using make_scalar_t = hm::Element<T>;

template <class T> struct numeric_limits {
    static constexpr int hm_bits = 8 * sizeof(T) - __is_signed(T);
    static constexpr T max()
    {
        return T(~0UL >> (64 - hm_bits));
    }
    static constexpr T min()
    {
        return __is_signed(T) ? T(-max() - 1) : T(0);
    }
    static constexpr T lowest()
    {
        return min();
    }
};
#define HM_REAL_LIMITS(T, least, most, step)                                                       \
    template <> struct numeric_limits<T> {                                                         \
        static constexpr T min()                                                                   \
        {                                                                                          \
            return least;                                                                          \
        }                                                                                          \
        static constexpr T max()                                                                   \
        {                                                                                          \
            return most;                                                                           \
        }                                                                                          \
        static constexpr T lowest()                                                                \
        {                                                                                          \
            return -most;                                                                          \
        }                                                                                          \
        static constexpr T epsilon()                                                               \
        {                                                                                          \
            return step;                                                                           \
        }                                                                                          \
        static constexpr T infinity()                                                              \
        {                                                                                          \
            return __builtin_inff();                                                               \
        }                                                                                          \
        static constexpr T quiet_NaN()                                                             \
        {                                                                                          \
            return __builtin_nanf("");                                                             \
        }                                                                                          \
    };
HM_REAL_LIMITS(float, 0x1p-126F, 0x1.fffffep127F, 0x1p-23F)
HM_REAL_LIMITS(half, 0x1p-14F, 65504.0F, 0x1p-10F)
} // namespace metal

template <class To, class From> HM_CONSTEXPR To as_type(From value)
{
    return __builtin_bit_cast(To, value);
}
