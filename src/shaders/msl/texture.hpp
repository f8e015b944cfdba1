// The texture types.
namespace hm
{
// `Type` is an MTLTextureType. A depth texture gives one component.
template <class T, metal::access Access, uint Type, bool IsDepth> struct TypedTexture : Texture {
    typedef T Channel;
    typedef conditional_t<IsDepth, T, vec<T, 4>> Texel;
    static constexpr metal::access hm_access = Access;
    static constexpr uint hm_type = Type;
    static constexpr bool hm_is_depth = IsDepth;

    static HM_INLINE Texel hm_narrow(vec<T, 4> color)
    {
        if constexpr (IsDepth)
            return color.x;
        else
            return color;
    }
    HM_INLINE Texel hm_read(hm_texel_address address) const
    {
        static_assert(Access != metal::access::write,
                      "the texture's access does not allow reading");
        return hm_narrow(hm::read<T>(*this, address));
    }
    HM_INLINE void hm_write(vec<T, 4> color, hm_texel_address address) const
    {
        static_assert(Access == metal::access::write || Access == metal::access::read_write,
                      "the texture's access does not allow writing");
        hm::write(*this, address, color);
    }
    template <class C>
    HM_INLINE vec<T, 4> hm_look(const metal::sampler &sampler, C at, uint layer, bool gathers,
                                bool compares, float reference, const Option &first,
                                const Option &second, const Option &third, uint site) const
    {
        static_assert(Access == metal::access::sample,
                      "the texture's access does not allow sampling");
        hm_lookup lookup = {{pick<0>(at), pick<1>(at, 0.0F), pick<2>(at, 0.0F, 0.0F)}, layer};
        lookup.gathers = gathers;
        lookup.compares = compares;
        lookup.reference = reference;
        lookup.site = site;
        first.apply(lookup);
        second.apply(lookup);
        third.apply(lookup);
        return hm::sample<T>(*this, sampler.hm_state, lookup);
    }
};
} // namespace hm

#define HM_OPTIONS hm::Option a = {}, hm::Option b = {}, hm::Option c = {}, HM_SITE
#define HM_WITH(...) __VA_ARGS__,
#define HM_WITHOUT(...)

// `with` is one of the two above, and says whether there is a layer.
#define HM_SAMPLING(Coordinates, with, layer)                                                      \
    HM_INLINE auto sample(sampler s, Coordinates at, with(uint slice) HM_OPTIONS) const            \
    {                                                                                              \
        return this->hm_narrow(this->hm_look(s, at, layer, false, false, 0, a, b, c, site));       \
    }                                                                                              \
    HM_INLINE vec<T, 4> gather(sampler s, Coordinates at, with(uint slice) HM_OPTIONS) const       \
    {                                                                                              \
        return this->hm_look(s, at, layer, true, false, 0, a, b, c, site);                         \
    }
#define HM_COMPARING(Coordinates, with, layer)                                                     \
    HM_SAMPLING(Coordinates, with, layer)                                                          \
    HM_INLINE T sample_compare(sampler s, Coordinates at, with(uint slice) float reference,        \
                               HM_OPTIONS) const                                                   \
    {                                                                                              \
        return this->hm_look(s, at, layer, false, true, reference, a, b, c, site).x;               \
    }                                                                                              \
    HM_INLINE vec<T, 4> gather_compare(sampler s, Coordinates at,                                  \
                                       with(uint slice) float reference, HM_OPTIONS) const         \
    {                                                                                              \
        return this->hm_look(s, at, layer, true, true, reference, a, b, c, site);                  \
    }
// The last arguments are the parameters between the position and the level.
#define HM_TEXELS(N, layer, with, ...)                                                             \
    HM_INLINE auto read(hm::Position<N> at, with(__VA_ARGS__) uint lod = 0) const                  \
    {                                                                                              \
        return this->hm_read({at.x, at.y, at.z, layer, lod});                                      \
    }                                                                                              \
    HM_INLINE void write(vec<T, 4> color, hm::Position<N> at, with(__VA_ARGS__) uint lod = 0)      \
        const                                                                                      \
    {                                                                                              \
        this->hm_write(color, {at.x, at.y, at.z, layer, lod});                                     \
    }
#define HM_SAMPLES(with, layer)                                                                    \
    HM_INLINE auto read(hm::Position<2> at, with(uint slice) uint index) const                     \
    {                                                                                              \
        return this->hm_read({at.x, at.y, index, layer, 0});                                       \
    }
#define HM_TEXTURE(name, usual, type, is_depth, ...)                                               \
    template <class T, access A = access::usual>                                                   \
    struct name : hm::TypedTexture<T, A, type, is_depth> {                                         \
        __VA_ARGS__                                                                                \
    };
#define HM_FLAT_AND_CUBE(kind, is_depth, LOOKUPS)                                                  \
    HM_TEXTURE(kind##2d, sample, 2, is_depth,                                                      \
               LOOKUPS(float2, HM_WITHOUT, 0) HM_TEXELS(2, 0, HM_WITHOUT))                         \
    HM_TEXTURE(kind##2d_array, sample, 3, is_depth,                                                \
               LOOKUPS(float2, HM_WITH, slice) HM_TEXELS(2, slice, HM_WITH, uint slice))           \
    HM_TEXTURE(kind##cube, sample, 5, is_depth,                                                    \
               LOOKUPS(float3, HM_WITHOUT, 0) HM_TEXELS(2, face, HM_WITH, uint face))              \
    HM_TEXTURE(kind##cube_array, sample, 6, is_depth,                                              \
               LOOKUPS(float3, HM_WITH, slice)                                                     \
                   HM_TEXELS(2, slice * 6 + face, HM_WITH, uint face, uint slice))                 \
    HM_TEXTURE(kind##2d_ms, read, 4, is_depth, HM_SAMPLES(HM_WITHOUT, 0))                          \
    HM_TEXTURE(kind##2d_ms_array, read, 8, is_depth, HM_SAMPLES(HM_WITH, slice))

namespace metal
{
HM_FLAT_AND_CUBE(texture, false, HM_SAMPLING)
HM_FLAT_AND_CUBE(depth, true, HM_COMPARING)
HM_TEXTURE(texture1d, sample, 0, false,
           HM_SAMPLING(float, HM_WITHOUT, 0) HM_TEXELS(1, 0, HM_WITHOUT))
HM_TEXTURE(texture1d_array, sample, 1, false,
           HM_SAMPLING(float, HM_WITH, slice) HM_TEXELS(1, slice, HM_WITH, uint slice))
HM_TEXTURE(texture3d, sample, 7, false,
           HM_SAMPLING(float3, HM_WITHOUT, 0) HM_TEXELS(3, 0, HM_WITHOUT))
HM_TEXTURE(texture_buffer, read, 9, false, HM_TEXELS(1, 0, HM_WITHOUT))

HM_INLINE bool is_null_texture(const hm::Texture &texture)
{
    return !texture.hm_data;
}
} // namespace metal
