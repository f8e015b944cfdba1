// Samplers, and the options of a lookup.
namespace hm
{
// Textures and samplers have one. It gives any structure that holds them, however deep, two
// properties that plain data does not have together, which is how an argument buffer is known.
struct Opaque {
    Opaque() = default;
    Opaque(const Opaque &) = default;
    HM_CONSTEXPR Opaque &operator=(const Opaque &)
    {
        return *this;
    }
    char open = 0;

  private:
    char closed = 0;
};
template <class T>
constexpr bool holds_resources = !__is_standard_layout(T) && !__is_trivially_copyable(T);
} // namespace hm

namespace metal
{
#define HM_ADDRESS_MODES(name)                                                                     \
    enum class name {                                                                              \
        clamp_to_edge = HM_CLAMP_TO_EDGE,                                                          \
        repeat = HM_REPEAT,                                                                        \
        mirrored_repeat = HM_MIRROR_REPEAT,                                                        \
        clamp_to_zero = HM_CLAMP_TO_ZERO,                                                          \
        clamp_to_border = HM_CLAMP_TO_BORDER                                                       \
    };
HM_ADDRESS_MODES(address)
HM_ADDRESS_MODES(s_address)
HM_ADDRESS_MODES(t_address)
HM_ADDRESS_MODES(r_address)
// clang-format off
enum class coord { normalized, pixel };
enum class filter { nearest, linear };
enum class mag_filter { nearest, linear };
enum class min_filter { nearest, linear };
enum class mip_filter { none, nearest, linear };
enum class compare_func { never, less, equal, less_equal, greater, not_equal, greater_equal, always, none = never };
enum class border_color { transparent_black, opaque_black, opaque_white };
enum class access { sample, read, write, read_write };
enum class component { x, y, z, w };
// clang-format on

struct lod_clamp {
    float least, most;
    constexpr lod_clamp(float least, float most) : least(least), most(most)
    {
    }
};
struct max_anisotropy {
    constexpr max_anisotropy(int)
    {
    }
};

struct sampler {
    hm_sampler hm_state = {{}, 0, 0, 0, 0, 0, 0, 0, __FLT_MAX__};
    hm::Opaque hm_opaque;

    constexpr sampler()
    {
    }
    template <class... A, hm::If<(!__is_same(A, sampler) && ...)> = 0>
    HM_CONSTEXPR explicit sampler(A... options)
    {
        (hm_set(options), ...);
    }

#define HM_OPTION(Type, ...)                                                                       \
    HM_CONSTEXPR void hm_set(Type option)                                                          \
    {                                                                                              \
        __VA_ARGS__ = uchar(option);                                                               \
    }
    HM_OPTION(address, hm_state.address[0] = hm_state.address[1] = hm_state.address[2])
    HM_OPTION(s_address, hm_state.address[0])
    HM_OPTION(t_address, hm_state.address[1])
    HM_OPTION(r_address, hm_state.address[2])
    HM_OPTION(coord, hm_state.counts_pixels)
    HM_OPTION(filter, hm_state.magnifies_linearly = hm_state.minifies_linearly)
    HM_OPTION(mag_filter, hm_state.magnifies_linearly)
    HM_OPTION(min_filter, hm_state.minifies_linearly)
    HM_OPTION(mip_filter, hm_state.mip_filter)
    HM_OPTION(compare_func, hm_state.compare)
    HM_OPTION(border_color, hm_state.border)
    HM_CONSTEXPR void hm_set(lod_clamp range)
    {
        hm_state.least_level = range.least;
        hm_state.most_level = range.most;
    }
    // It is an upper bound, and one sample is within it.
    HM_CONSTEXPR void hm_set(max_anisotropy)
    {
    }
    HM_CONSTEXPR void hm_set(const hm_sampler &state)
    {
        hm_state = state;
    }
};

#define HM_LOOKUP_OPTION(name)                                                                     \
    struct name {                                                                                  \
        float value;                                                                               \
        HM_CONSTEXPR explicit name(float value) : value(value)                                     \
        {                                                                                          \
        }                                                                                          \
    };
HM_LOOKUP_OPTION(level)
HM_LOOKUP_OPTION(bias)
HM_LOOKUP_OPTION(min_lod_clamp)

template <int N> struct hm_gradient {
    vec<float, N> dPdx, dPdy;
    HM_CONSTEXPR hm_gradient(vec<float, N> dPdx, vec<float, N> dPdy) : dPdx(dPdx), dPdy(dPdy)
    {
    }
};
typedef hm_gradient<2> gradient2d;
typedef hm_gradient<3> gradient3d, gradientcube;
} // namespace metal
