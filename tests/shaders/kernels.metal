#include <metal_stdlib>
using namespace metal;

kernel void places(device uint4 *out, ushort3 at [[thread_position_in_grid]],
                   uint3 grid [[threads_per_grid]], uint3 size [[threads_per_threadgroup]],
                   uint3 full [[dispatch_threads_per_threadgroup]],
                   uint3 group [[threadgroup_position_in_grid]],
                   uint3 groups [[threadgroups_per_grid]],
                   uint3 local [[thread_position_in_threadgroup]],
                   uint index [[thread_index_in_threadgroup]],
                   uint lane [[thread_index_in_simdgroup]], uint width [[threads_per_simdgroup]],
                   uint simd [[simdgroup_index_in_threadgroup]],
                   uint simds [[simdgroups_per_threadgroup]],
                   uint full_simds [[dispatch_simdgroups_per_threadgroup]],
                   uint corner [[thread_index_in_quadgroup]],
                   uint quad [[quadgroup_index_in_threadgroup]],
                   device float *never_bound [[buffer(9)]])
{
    out += 4 * ((at.z * grid.y + at.y) * grid.x + at.x);
    out[0] = uint4(group * full + local, index);
    out[1] = uint4(size, simd * width + lane);
    out[2] = uint4(groups, quad * 4 + corner);
    out[3] += uint4(simds, full_simds, 0, 1);
}

// Sums each group's squares as a tree, then reverses them through the other kind of memory.
kernel void reduce(device uint *out [[buffer(0)]], device atomic_uint *totals [[buffer(1)]],
                   constant uint &scale [[buffer(2)]], threadgroup uint *given [[threadgroup(3)]],
                   uint at [[thread_position_in_grid]], uint i [[thread_index_in_threadgroup]],
                   uint size [[threads_per_threadgroup]])
{
    threadgroup uint sums[1024];
    threadgroup uint *alias = sums;
    given[i] = alias[i] = at * scale;
    for (uint half_size = size / 2; half_size; half_size /= 2) {
        threadgroup_barrier(mem_flags::mem_threadgroup);
        if (i < half_size)
            sums[i] += sums[i + half_size];
    }
    out[at] = given[size - 1 - i];
    if (i == 0)
        atomic_fetch_add_explicit(totals, sums[0], memory_order_relaxed);
    atomic_fetch_max_explicit(totals + 1, at, memory_order_relaxed);
    atomic_fetch_add_explicit((device atomic_float *)totals + 2, 0.5, memory_order_relaxed);
}

static uint active() { return simd_sum(1u); }

kernel void across(device uint *out, uint i [[thread_position_in_grid]])
{
    out += 12 * i;
    out[0] = simd_prefix_exclusive_sum(i);
    out[1] = simd_shuffle_xor(uint2(0, i), 1).y;
    out[2] = quad_max(i);
    out[3] = uint(ulong(simd_ballot(i % 3 == 0)));
    // Threads that part ways count only those that came along, and then meet again.
    if (i % 4 == 0)
        out[4] = active();
    else
        out[4] = active();
    out[5] = active();
    for (uint turn = 0; turn < 3; turn++) {
        out[6] += active();
        if (i % 2)
            continue;
        out[7] += active();
    }
    out[8] = i % 8 == 0 && active() ? 1 : 0;
    out[9] = active();
    uint left = i % 4;
    do
        out[10] = active();
    while (left--);
    simdgroup_barrier(mem_flags::mem_none);
    out[11] = simd_is_first() + 2 * simd_all(i < 36);
}

struct Layout {
    char small;
    packed_float3 tight;
    float3 loose;
    half2x2 matrix;
};
static_assert(sizeof(Layout) == 48, "");

static void set(thread int &target) { target = 1; }
static void set(device int &target) { target = 1; }

kernel void language(device int *out, constant int *in)
{
    // None of these may trap.
    out[0] = in[1] / in[0] + in[1] % in[0] + in[2] / in[3] + (uint2(in[1]) / uint2(in[0])).y;
    out[1] = -in[1] / 2 * 100 + in[1] % 4;
    float4 v = float4(1, float2(2, 3), 4);
    v.zx = v.xz;
    v.rgb *= 2;
    out[2] = dot(v, float4(1000, 100, 10, 1));
    out[3] = as_type<ushort>(half(in[1]) + 0.001h);
    out[4] = as_type<int>(uchar4(1, 2, 3, 4).wzyx);
    out[5] = addsat(uchar(250), uchar(in[1])) + clz(ushort(in[1])) + rotate(0x80000000u, 2u);
    out[6] = pack_float_to_unorm10a2(unpack_unorm10a2_to_float(0x9ABCDEF0)) == 0x9ABCDEF0;
    out[7] = pack_float_to_srgb_unorm4x8(unpack_unorm4x8_srgb_to_float(0x10407FFE));
    set(out[8]);
    out[10] = (1 << (in[1] + 26)) + (uint2(256) >> uint2(in[1] + 32)).x;
    out[9] = int(in[1] * 1e20) == INT_MAX && int(-in[1] * 0.5) == -3 && uint(-in[1] * 1.0) == 0 &&
             int(in[0] * INFINITY) == 0 && uint(in[1] * 5e8) == 3500000000u;
}

template <class T> static uint4 bits(vec<T, 4> value) { return as_type<uint4>(value); }

// Writes a texel and reads it back, for each kind of number.
kernel void round_trip(device uint4 &value, texture2d<float, access::read_write> real,
                       texture2d<int, access::read_write> whole,
                       texture2d<uint, access::read_write> natural)
{
    const uint2 at(1, 1), outside(2, 1);
#define TRY(texture, T)                                                                            \
    if (!is_null_texture(texture)) {                                                               \
        texture.write(as_type<vec<T, 4>>(value), at);                                              \
        texture.write(0, outside);                                                                 \
        texture.write(0, at, 5);                                                                   \
        value = bits(texture.read(at)) | bits(texture.read(uint2(1 << 30)));                       \
    }
    TRY(real, float)
    TRY(whole, int)
    TRY(natural, uint)
}

// `at` has the coordinates, and then a level or a reference. One texture is bound.
kernel void look(device float4 *out, constant float4 &at, sampler state,
                 array<texture2d<float>, 2> flat, texture1d<half> line, texture2d_array<float> layers,
                 texture3d<float> volume, texturecube_array<float> cubes, depth2d<float> depth,
                 texture2d_ms<float> samples, texture2d<uint> stencil, texture_buffer<float> texels)
{
    if (!is_null_texture(flat[1])) {
        out[0] = flat[1].sample(state, at.xy, level(at.w));
        out[1] = flat[1].sample(state, at.xy, gradient2d(float2(at.w, 0), 0));
        out[2] = flat[1].sample(sampler(coord::pixel, address::clamp_to_zero), at.xy, int2(1, 0));
    }
    if (!is_null_texture(line))
        out[0] = float4(line.sample(state, at.x));
    if (!is_null_texture(layers))
        out[0] = float4(layers.sample(state, at.xy, uint(at.z)).x, layers.get_array_size(), 0, 0);
    if (!is_null_texture(volume))
        out[0] = float4(volume.sample(state, at.xyz).x, volume.get_depth(), 0, 0);
    if (!is_null_texture(cubes)) {
        out[0].x = cubes.sample(state, at.xyz, uint(at.w)).x;
        out[0].y = cubes.sample(state, at.xyz, 0, gradientcube(0.01, 0.01)).x;
    }
    if (!is_null_texture(depth)) {
        out[0].xy = float2(depth.sample(state, at.xy), depth.sample_compare(state, at.xy, at.w));
        out[1] = depth.gather_compare(state, at.xy, at.w);
    }
    if (!is_null_texture(samples))
        out[0] = float4(samples.read(uint2(0), 3).x, samples.read(uint2(0), 4).x,
                        samples.get_num_samples(), 0);
    if (!is_null_texture(stencil))
        out[0] = float4(stencil.sample(state, at.xy));
    if (!is_null_texture(texels))
        out[0] = texels.read(uint(at.x));
}
