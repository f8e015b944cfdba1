// A variant is a function compiled again for the formats, samplers and blending of one use, as a
// loop over neighbouring threads that clang can vectorize. The loop stores only to local arrays,
// so clang can prove that safe; where it cannot, the loop stays scalar and is still right.
namespace hm
{
struct Fixed {
    hm_layout layout;
    hm_sampler sampler;
};

// HM_VARIANT defines fixed_resources, input_count, target_layout and target_blend.
HM_VARIANT

constexpr uint resource_count = sizeof(fixed_resources) / sizeof(Fixed) - 1;
#ifdef __AVX512F__
constexpr uint vector_width = 16;
#else
constexpr uint vector_width = 8;
#endif

// What does not change along a span. It is copied, so that it needs no load under a condition.
struct Uniforms {
    hm_resource resources[resource_count + 1];
    hm_level tops[resource_count + 1];
    hm_plane planes[HM_INPUT_PLANES + 4 * input_count];

    HM_INLINE Uniforms(const hm_resource *bound, const hm_span &span)
    {
#pragma unroll
        for (uint i = 0; i < resource_count; i++) {
            resources[i] = bound[i];
            if (fixed_resources[i].layout)
                tops[i] = bound[i].texture->levels[0];
        }
        if (HM_IS_FRAGMENT)
            __builtin_memcpy(planes, span.planes, sizeof(planes));
    }
};

struct SpanThread {
    const Uniforms &uniforms;
    const hm_span &span;
    uint x;
    Store store = {};
    hm_color color = {};

    HM_INLINE float plane(uint i) const
    {
        return hm_plane_at(uniforms.planes[i], int(x) - span.origin_x, int(span.y) - span.origin_y);
    }
    template <class T> HM_INLINE T input(uint i, const Attributes &attributes)
    {
        if (!HM_IS_FRAGMENT)
            return from_value<T>({{x, span.y, span.z}});
        if (attributes.role == HM_position)
            return from_value<T>(to_value(float4(int(x) + 0.5F, int(span.y) + 0.5F,
                                                 plane(HM_DEPTH_PLANE), plane(HM_WEIGHT_PLANE))));
        const bool is_flat = !is_real<T> || attributes.interpolation == HM_FLAT;
        const bool is_linear =
            attributes.interpolation == HM_LINEAR || attributes.role == HM_point_coord;
        const float scale = is_linear ? 1 : 1 / plane(HM_WEIGHT_PLANE);
        const auto at = [&](uint component) HM_ALWAYS {
            const uint index = HM_INPUT_PLANES + 4 * i + component;
            return is_flat ? uniforms.planes[index].bits : as_type<uint>(plane(index) * scale);
        };
        return from_value<T>({{at(0), at(1), at(2), at(3)}});
    }
    template <class T> HM_INLINE void output(uint, const T &value)
    {
        const float4 floats = from_value<float4>(to_value(value));
        color = {floats.x, floats.y, floats.z, floats.w};
    }
    HM_INLINE void bind(Texture &texture, const hm_resource *resources, uint i)
    {
        texture.hm_data = resources[i].texture;
        texture.hm_fixed_layout = fixed_resources[i].layout;
        texture.hm_top = uniforms.tops[i];
        texture.hm_store = &store;
    }
    HM_INLINE hm_sampler sampler(const hm_resource *, uint i)
    {
        return fixed_resources[i].sampler;
    }

    template <class Signature> HM_INLINE void run()
    {
        Binder<SpanThread> binder = {uniforms.resources, *this};
        Signature::with(binder);
    }
};

template <class Signature> HM_INLINE void run_kernels(const Uniforms &uniforms, const hm_span &span)
{
    uint *addresses[HM_SPAN], words[HM_SPAN];
#pragma clang loop vectorize_width(vector_width) interleave_count(1) unroll(disable)
    for (ulong i = 0; i < span.count; i++) {
        SpanThread thread = {uniforms, span, span.x + uint(i)};
        thread.run<Signature>();
        addresses[i] = thread.store.address;
        words[i] = thread.store.word;
    }
    for (uint i = 0; i < span.count; i++) {
        if (addresses[i])
            *addresses[i] = words[i];
    }
}

// The function writes nothing else, so the last fragment can be repeated to fill a vector.
template <class Signature>
HM_INLINE void run_fragments(const Uniforms &uniforms, const hm_span &span)
{
    uint *const pixels = (uint *)span.row + span.x;
    const float *given = span.blend_color;
    const hm_color constant = hm_clamp_color({given[0], given[1], given[2], given[3]}, 0, 1);
    uint words[HM_SPAN] = {};
    if (target_blend.is_enabled || target_blend.write_mask != 15)
        __builtin_memcpy(words, pixels, 4 * span.count);
    const ulong padded = (span.count + vector_width - 1) / vector_width * vector_width;
#pragma clang loop vectorize_width(vector_width) interleave_count(1) unroll(disable)
    for (ulong i = 0; i < padded; i++) {
        SpanThread thread = {uniforms, span, span.x + metal::min(uint(i), span.count - 1)};
        thread.run<Signature>();
        words[i] =
            hm_pack(target_layout, hm_blend_colors(target_blend, hm_clamp_color(thread.color, 0, 1),
                                                   hm_unpack(target_layout, words[i]), constant));
    }
    if (span.mask == ~0UL >> (HM_SPAN - span.count)) {
        __builtin_memcpy(pixels, words, 4 * span.count);
        return;
    }
    for (ulong mask = span.mask; mask; mask &= mask - 1)
        pixels[__builtin_ctzl(mask)] = words[__builtin_ctzl(mask)];
}
} // namespace hm

#undef HM_EXPORT
#define HM_EXPORT(Signature)                                                                       \
    extern "C" HM_EXPORTED void hm_run_span(const hm_resource *resources, const hm_span *given)    \
    {                                                                                              \
        const hm_span span = *given;                                                               \
        const hm::Uniforms uniforms(resources, span);                                              \
        if constexpr (HM_IS_FRAGMENT)                                                              \
            hm::run_fragments<Signature>(uniforms, span);                                          \
        else                                                                                       \
            hm::run_kernels<Signature>(uniforms, span);                                            \
    }
