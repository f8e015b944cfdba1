#include <metal_stdlib>
using namespace metal;

struct Corner {
    float4 position, color;
};

typedef struct {
    float4 position [[position]];
    float size [[point_size]];
    float4 color;
} Varyings;

vertex Varyings place(const device Corner *corners [[buffer(0)]], uint i [[vertex_id]])
{
    return {corners[i].position, corners[i].color.a, corners[i].color};
}

struct Attributes {
    float4 value [[attribute(2)]];
    int2 whole [[attribute(5)]];
};

// It draws nothing, and records what each vertex of each instance was given.
vertex void record(Attributes in [[stage_in]], device float4 *out [[buffer(3)]],
                   uint i [[vertex_id]], uint instance [[instance_id]],
                   uint base [[base_vertex]], uint base_instance [[base_instance]])
{
    out += 2 * (4 * (instance - base_instance) + i - base);
    out[0] = in.value;
    out[1] = float4(float2(in.whole), i, instance);
}

// No vertex function gives `idle`, which is fine as long as it is not used.
struct Paint {
    float4 color;
    float2 idle;
};

fragment float4 paint(Paint in [[stage_in]]) { return in.color; }

fragment float4 identify(float2 point [[point_coord]], bool is_front [[front_facing]],
                         uint primitive [[primitive_id]])
{
    return float4(point, is_front, primitive);
}

struct Several {
    half4 doubled [[color(0)]];
    uint2 place [[color(2)]];
    float depth [[depth(any)]];
};

fragment Several several(Varyings in [[stage_in]], half4 before [[color(0)]])
{
    if (in.position.x < 1)
        discard_fragment();
    return {2 * before, uint2(in.position.xy), in.color.r + dfdx(in.position.x) / 4};
}

fragment float4 count(Varyings in [[stage_in]], device atomic_uint &total)
{
    if (in.position.x < 1)
        discard_fragment();
    atomic_fetch_add_explicit(&total, 1, memory_order_relaxed);
    return in.color.g > 0 ? fwidth(in.color) : in.color;
}

fragment float4 unmatched(float other [[stage_in]]) { return other; }

fragment half4 textured(Varyings in [[stage_in]], texture2d<half> image, sampler state)
{
    return image.sample(state, in.color.xy) * half4(1, 1, half(in.position.z), half(in.color.a));
}

kernel void convert(texture2d<float> image, texture2d<float, access::write> out, sampler state,
                    uint2 at [[thread_position_in_grid]])
{
    const float2 size = float2(out.get_width(), out.get_height());
    out.write(1, at);
    if (at.x != 7)
        out.write(image.sample(state, float2(at) / size * 1.2 - 0.1) - image.read(at) / 4, at);
}
