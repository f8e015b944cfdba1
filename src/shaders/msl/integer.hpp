// Functions of integers, and packing.
namespace hm
{
template <class T> constexpr uint width = 8 * sizeof(Element<T>);
template <class T> HM_CONSTEXPR ulong bits_of(T value)
{
    return ulong(value) & (~0UL >> (64 - width<T>));
}
template <class T> HM_CONSTEXPR T saturated(__int128 value)
{
    typedef metal::numeric_limits<T> Limits;
    return value < Limits::min() ? Limits::min() : value > Limits::max() ? Limits::max() : T(value);
}
template <class V> HM_INLINE V from_srgb(V c)
{
    return metal::select(metal::pow((c + 0.055F) / 1.055F, 2.4F), c / 12.92F, c <= 0.04045F);
}
template <class V> HM_INLINE V to_srgb(V c)
{
    return metal::select(1.055F * metal::pow(c, 1 / 2.4F) - 0.055F, c * 12.92F, c <= 0.0031308F);
}
} // namespace hm

namespace metal
{
// clang-format off
HM_ANY1(popcount, __builtin_popcountl(hm::bits_of(x)))
HM_ANY1(clz, x ? __builtin_clzl(hm::bits_of(x)) - (64 - hm::width<T>) : hm::width<T>)
HM_ANY1(ctz, x ? __builtin_ctzl(x) : hm::width<T>)
HM_ANY1(reverse_bits, __builtin_bitreverse64(x) >> (64 - hm::width<T>))
HM_ANY2(absdiff, x > y ? x - y : y - x)
HM_ANY2(addsat, hm::saturated<T>(__int128(x) + y))
HM_ANY2(subsat, hm::saturated<T>(__int128(x) - y))
HM_ANY2(hadd, T((__int128(x) + y) >> 1))
HM_ANY2(rhadd, T((__int128(x) + y + 1) >> 1))
HM_ANY2(mulhi, T(__int128(x) * y >> hm::width<T>))
HM_ANY2(mul24, x * y)
HM_ANY2(rotate, T(hm::bits_of(x) << (y & (hm::width<T> - 1)) | hm::bits_of(x) >> (-y & (hm::width<T> - 1))))
HM_ANY3(mad24, x * y + z)
HM_ANY3(madhi, mulhi(x, y) + z)
HM_ANY3(madsat, hm::saturated<T>(__int128(x) * y + z))
// clang-format on

template <class A> HM_INLINE A extract_bits(A value, uint offset, uint bits)
{
    return bits ? A(A(value << (hm::width<A> - offset - bits)) >> (hm::width<A> - bits)) : A(0);
}

template <class A> HM_INLINE A insert_bits(A base, A insert, uint offset, uint bits)
{
    const A mask = A(bits ? ~0UL >> (64 - bits) << offset : 0);
    return (base & ~mask) | (insert << offset & mask);
}

// The templates keep a source that packs nothing from paying for these.
#define HM_PACKING_OF(real, name, N, Code, least, scale)                                           \
    template <int K = N> HM_INLINE uint pack_##real##_to_##name(vec<real, N> value)                \
    {                                                                                              \
        return as_type<uint>(vec<Code, K>(rint(clamp(vec<float, K>(value), least, 1) * scale)));   \
    }                                                                                              \
    template <int K = N> HM_INLINE vec<real, K> unpack_##name##_to_##real(uint word)               \
    {                                                                                              \
        return vec<real, K>(max(vec<float, K>(as_type<vec<Code, K>>(word)) / scale, least));       \
    }
#define HM_FIELDS_OF(real, name, N, Word, shifts, codes)                                           \
    template <int K = N> HM_INLINE Word pack_##real##_to_##name(vec<real, N> value)                \
    {                                                                                              \
        const vec<uint, K> fields =                                                                \
            vec<uint, K>(rint(saturate(vec<float, K>(value)) * vec<float, K> codes))               \
            << vec<uint, K> shifts;                                                                \
        return fields.x | fields.y | fields.z | hm::pick<3>(fields, 0);                            \
    }                                                                                              \
    template <int K = N> HM_INLINE vec<real, K> unpack_##name##_to_##real(Word word)               \
    {                                                                                              \
        return vec<real, K>(vec<float, K>(word >> vec<uint, K> shifts & vec<uint, K> codes) /      \
                            vec<float, K> codes);                                                  \
    }
#define HM_PACKINGS(real)                                                                          \
    HM_PACKING_OF(real, unorm4x8, 4, uchar, 0, 255)                                                \
    HM_PACKING_OF(real, snorm4x8, 4, char, -1, 127)                                                \
    HM_PACKING_OF(real, unorm2x16, 2, ushort, 0, 65535)                                            \
    HM_PACKING_OF(real, snorm2x16, 2, short, -1, 32767)                                            \
    HM_FIELDS_OF(real, unorm10a2, 4, uint, (0, 10, 20, 30), (1023, 1023, 1023, 3))                 \
    HM_FIELDS_OF(real, unorm565, 3, ushort, (0, 5, 11), (31, 63, 31))                              \
    template <int K = 4> HM_INLINE uint pack_##real##_to_srgb_unorm4x8(vec<real, 4> value)         \
    {                                                                                              \
        const vec<float, K> linear(value);                                                         \
        vec<float, K> coded = hm::to_srgb(linear);                                                 \
        return coded.w = linear.w, pack_float_to_unorm4x8(coded);                                  \
    }                                                                                              \
    template <int K = 4> HM_INLINE vec<real, K> unpack_unorm4x8_srgb_to_##real(uint word)          \
    {                                                                                              \
        const vec<float, K> coded = unpack_unorm4x8_to_float<K>(word);                             \
        vec<float, K> linear = hm::from_srgb(coded);                                               \
        return linear.w = coded.w, vec<real, K>(linear);                                           \
    }
HM_PACKINGS(float)
HM_PACKINGS(half)
} // namespace metal
