// How a texture's functions reach its texels: through the engine, or in a variant by themselves.
namespace hm
{
template <class T> HM_INLINE T from_value(const hm_value &value)
{
    if constexpr (is_scalar<T>) {
        return from_value<vec<T, 2>>(value).x;
    } else {
        typedef conditional_t<is_real<T>, float, conditional_t<is_signed<T>, int, uint>> Word;
        const auto at = [&](int i) HM_ALWAYS { return as_type<Word>(value.bits[i]); };
        if constexpr (count<T> == 2)
            return T(at(0), at(1));
        else if constexpr (count<T> == 3)
            return T(at(0), at(1), at(2));
        else
            return T(at(0), at(1), at(2), at(3));
    }
}

// Missing components are 0, 0, 0 and 1.
template <class T> HM_INLINE hm_value to_value(const T &from)
{
    typedef conditional_t<is_real<T>, float, int> Word;
    return {{as_type<uint>(Word(pick<0>(from))), as_type<uint>(Word(pick<1>(from, 0))),
             as_type<uint>(Word(pick<2>(from, 0, 0))),
             as_type<uint>(Word(count<T> < 4 ? 1 : pick<3>(from, 0, 0, 0)))}};
}

// The last write of a thread. A variant stores it after its loop, where it cannot alias a load.
struct Store {
    uint *address;
    uint word;
};

struct Texture {
    const hm_texture *hm_data = nullptr;
    Opaque hm_opaque;
#ifdef HM_VARIANT
    hm_layout hm_fixed_layout = HM_OTHER_LAYOUT;
    hm_level hm_top = {};
    Store *hm_store = nullptr;
#endif

    HM_INLINE hm_level hm_level_at(uint level) const
    {
#ifdef HM_VARIANT
        if (hm_fixed_layout)
            return hm_top;
#endif
        return hm_data && level < hm_data->level_count ? hm_data->levels[level] : hm_level{};
    }
    HM_INLINE uint get_width(uint level = 0) const
    {
        return hm_level_at(level).width;
    }
    HM_INLINE uint get_height(uint level = 0) const
    {
        return hm_level_at(level).height;
    }
    HM_INLINE uint get_depth(uint level = 0) const
    {
        return hm_level_at(level).depth;
    }
    HM_INLINE uint get_num_mip_levels() const
    {
        return hm_data ? hm_data->level_count : 0;
    }
    HM_INLINE uint get_num_samples() const
    {
        return hm_data ? hm_data->sample_count : 0;
    }
    HM_INLINE uint get_array_size() const
    {
        return hm_data ? hm_data->layer_count / (hm_data->is_cube ? 6 : 1) : 0;
    }
    // A thread's writes are in order already.
    HM_INLINE void fence() const
    {
    }
};

#ifdef HM_VARIANT
// Processors gather only whole words. An aligned one never crosses into another page.
HM_INLINE vec<float, 4> fetch(const Texture &texture, int x, int y)
{
    const int offset =
        y * int(texture.hm_top.row_pitch) + x * int(hm_layout_bytes(texture.hm_fixed_layout));
    const uint word = ((const uint *)texture.hm_top.bytes)[offset >> 2];
    const hm_color color =
        hm_unpack(texture.hm_fixed_layout,
                  texture.hm_fixed_layout >= HM_RGBA8 ? word : word >> 8 * (offset & 3));
    return {color.red, color.green, color.blue, color.alpha};
}

HM_INLINE vec<float, 4> filter_clamped(const Texture &texture, const hm_sampler &sampler,
                                       const hm_lookup &lookup)
{
    const int width = texture.hm_top.width, height = texture.hm_top.height;
    const bool is_linear = sampler.magnifies_linearly;
    const float u = hm_texel_position(lookup.coordinates[0], sampler.counts_pixels ? 1 : width,
                                      is_linear),
                v = hm_texel_position(lookup.coordinates[1], sampler.counts_pixels ? 1 : height,
                                      is_linear),
                left = __builtin_floorf(u), top = __builtin_floorf(v);
    const auto at = [&](int right, int down) HM_ALWAYS {
        return fetch(texture, metal::clamp(int(left) + lookup.offset[0] + right, 0, width - 1),
                     metal::clamp(int(top) + lookup.offset[1] + down, 0, height - 1));
    };
    if (!is_linear)
        return at(0, 0);
    return metal::mix(metal::mix(at(0, 0), at(1, 0), u - left),
                      metal::mix(at(0, 1), at(1, 1), u - left), v - top);
}
#endif

template <class T> HM_INLINE vec<T, 4> read(const Texture &texture, hm_texel_address at)
{
#ifdef HM_VARIANT
    if (texture.hm_fixed_layout) {
        const bool is_inside =
            (at.x < texture.hm_top.width) & (at.y < texture.hm_top.height) & !at.level;
        return vec<T, 4>(metal::select(
            0, fetch(texture, is_inside ? at.x : 0, is_inside ? at.y : 0), is_inside));
    }
#endif
    // The copies keep the originals in registers.
    const hm_texel_address address = at;
    hm_value value;
    hm_host->read(texture.hm_data, &address, &value);
    return from_value<vec<T, 4>>(value);
}

template <class T>
HM_INLINE void write(const Texture &texture, hm_texel_address at, vec<T, 4> color)
{
#ifdef HM_VARIANT
    if (texture.hm_fixed_layout) {
        Store &store = *texture.hm_store;
        if (store.address)
            *store.address = store.word;
        const bool is_inside =
            (at.x < texture.hm_top.width) & (at.y < texture.hm_top.height) & !at.level;
        store.address =
            is_inside
                ? (uint *)(texture.hm_top.bytes + at.y * uint(texture.hm_top.row_pitch)) + at.x
                : nullptr;
        store.word = hm_pack(texture.hm_fixed_layout,
                             {float(color.x), float(color.y), float(color.z), float(color.w)});
        return;
    }
#endif
    const hm_texel_address address = at;
    const hm_value value = to_value(color);
    hm_host->write(texture.hm_data, &address, &value);
}

template <class T>
HM_INLINE vec<T, 4> sample(const Texture &texture, const hm_sampler &state, const hm_lookup &wanted)
{
#ifdef HM_VARIANT
    const bool has_one_filter = state.magnifies_linearly == state.minifies_linearly;
    if (texture.hm_fixed_layout && has_one_filter && !wanted.gathers &&
        state.address[0] == HM_CLAMP_TO_EDGE && state.address[1] == HM_CLAMP_TO_EDGE)
        return vec<T, 4>(filter_clamped(texture, state, wanted));
    // This needs the rest of the quad. The engine does not run a variant that mentions hm_lanes.
    if (HM_IS_FRAGMENT && !has_one_filter)
        hm_lanes->barrier();
#endif
    const hm_sampler sampler = state;
    hm_lookup lookup = wanted;
    if (!HM_IS_FRAGMENT && lookup.choice == HM_LEVEL_FROM_QUAD)
        lookup.choice = HM_LEVEL_GIVEN;
    hm_value value;
    hm_host->sample(texture.hm_data, &sampler, &lookup, &value);
    return from_value<vec<T, 4>>(value);
}

// One of the optional arguments of a lookup, which can be told apart by their types.
struct Option {
    enum {
        NONE,
        LEVEL,
        BIAS,
        CLAMP,
        GRADIENTS,
        OFFSET,
        COMPONENT
    } kind = NONE;
    float number = 0, along_x[3] = {}, along_y[3] = {};
    int whole[3] = {};

    HM_CONSTEXPR Option()
    {
    }
    HM_CONSTEXPR Option(metal::level level) : kind(LEVEL), number(level.value)
    {
    }
    HM_CONSTEXPR Option(metal::bias bias) : kind(BIAS), number(bias.value)
    {
    }
    HM_CONSTEXPR Option(metal::min_lod_clamp clamp) : kind(CLAMP), number(clamp.value)
    {
    }
    HM_CONSTEXPR Option(metal::component which) : kind(COMPONENT), whole{int(which)}
    {
    }
    HM_CONSTEXPR Option(int offset) : kind(OFFSET), whole{offset, offset, offset}
    {
    }
    template <int N>
    HM_CONSTEXPR Option(vec<int, N> offset)
        : kind(OFFSET), whole{offset.x, offset.y, pick<2>(offset, 0)}
    {
    }
    template <int N>
    HM_CONSTEXPR Option(metal::hm_gradient<N> g)
        : kind(GRADIENTS), along_x{g.dPdx.x, g.dPdx.y, pick<2>(g.dPdx, 0.0F)},
          along_y{g.dPdy.x, g.dPdy.y, pick<2>(g.dPdy, 0.0F)}
    {
    }

    HM_INLINE void apply(hm_lookup &lookup) const
    {
        if (kind == LEVEL || kind == GRADIENTS)
            lookup.choice = kind == LEVEL ? HM_LEVEL_GIVEN : HM_LEVEL_FROM_GRADIENTS;
        if (kind == LEVEL || kind == BIAS)
            lookup.level = number;
        if (kind == CLAMP)
            lookup.least_level = number;
        if (kind == COMPONENT)
            lookup.component = whole[0];
        if (kind == OFFSET)
            __builtin_memcpy(lookup.offset, whole, sizeof(whole));
        if (kind == GRADIENTS) {
            __builtin_memcpy(lookup.gradients[0], along_x, sizeof(along_x));
            __builtin_memcpy(lookup.gradients[1], along_y, sizeof(along_y));
        }
    }
};

// Coordinates of a texel: uint or ushort, as a scalar or a vector.
template <int N> struct Position {
    uint x, y, z;
    template <class V, If<(count<V> == N || is_scalar<V>)&&(N == 1 || is_scalar<V> ||
                                                            __is_unsigned(Element<V>))> = 0>
    HM_CONSTEXPR Position(V v)
        : x(pick<0>(v)), y(N > 1 ? pick<1>(v, v) : 0), z(N > 2 ? pick<2>(v, v, v) : 0)
    {
    }
    HM_CONSTEXPR Position(uint x, uint y, uint z = 0) : x(x), y(y), z(z)
    {
    }
};
} // namespace hm
