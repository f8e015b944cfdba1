#include <metal_stdlib>
using namespace metal;

// Puts in blue how much red changes from one pixel to the next.
kernel void mark_edges(texture2d<half> frame [[texture(0)]],
                       texture2d<half, access::write> marked [[texture(1)]],
                       uint2 at [[thread_position_in_grid]])
{
    half4 color = frame.read(at);
    color.b = abs(color.r - frame.read(uint2(max(at.x, 1u) - 1, at.y)).r);
    marked.write(color, at);
}

struct Corner {
    float4 position [[position]];
    float2 uv;
};

// The picture is mirrored, like a camera's preview.
vertex Corner corner(uint i [[vertex_id]])
{
    const float2 at = float2(i % 2, i / 2);
    return {float4(2 * at.x - 1, 1 - 2 * at.y, 0, 1), float2(1 - at.x, at.y)};
}

fragment half4 show(Corner in [[stage_in]], texture2d<half> picture [[texture(0)]])
{
    constexpr sampler smooth(filter::linear);
    return picture.sample(smooth, in.uv);
}
