#version 450
/* Video-range BT.709 to RGB, in integers so that the CPU can match it exactly. */

layout(binding = 0) uniform sampler2D luma;
layout(binding = 1) uniform sampler2D chroma;
layout(location = 0) out vec4 result;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    int y = 298 * (int(round(texelFetch(luma, at, 0).r * 255)) - 16) + 128;
    ivec2 c = ivec2(round(texelFetch(chroma, at / 2, 0).rg * 255)) - 128;
    ivec3 rgb = y + ivec3(459 * c.y, -55 * c.x - 136 * c.y, 541 * c.x);
    result = vec4(clamp(rgb, 0, 0xFFFF) >> 8, 255) / 255;
}
