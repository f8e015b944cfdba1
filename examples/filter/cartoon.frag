#version 450
/* Flattens colours and inks edges, in integers so that reference.c can match it exactly. */

layout(binding = 0) uniform sampler2D source;
layout(location = 0) out vec4 result;

ivec4 fetch(int dx, int dy)
{
    ivec2 at = clamp(ivec2(gl_FragCoord.xy) + ivec2(dx, dy), ivec2(0), textureSize(source, 0) - 1);
    return ivec4(round(texelFetch(source, at, 0) * 255));
}

void main()
{
    ivec4 across = ivec4(0), down = ivec4(0);
    for (int i = -1; i <= 1; i++) {
        int weight = 2 - abs(i);
        across += weight * (fetch(1, i) - fetch(-1, i));
        down += weight * (fetch(i, 1) - fetch(i, -1));
    }
    ivec4 edges = abs(across) + abs(down);
    int paper = 255 - clamp(max(edges.r, max(edges.g, edges.b)) - 64, 0, 255);

    ivec4 centre = fetch(0, 0);
    ivec3 flattened = (centre.rgb & 0xE0) + 16;
    result = vec4(flattened * paper / 255, centre.a) / 255;
}
