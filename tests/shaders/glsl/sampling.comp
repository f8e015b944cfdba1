#version 450
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 3, rgba8) writeonly uniform image2D result;
layout(binding = 0) uniform sampler2D image;

// Each quarter of the rows tries one function, at coordinates that go past every edge.
void main()
{
    ivec2 at = ivec2(gl_GlobalInvocationID.xy);
    vec2 uv = (vec2(at.x, at.y % 16 * 4) + 0.37) / 20 - 1.1;
    vec4 color;
    switch (at.y / 16) {
    case 0:
        color = textureLod(image, uv, float(at.x % 9) * 0.375 + 0.0625);
        break;
    case 1:
        color = textureLodOffset(image, uv, 0, ivec2(2, -3));
        break;
    case 2:
        color = textureGather(image, uv, 1);
        break;
    default:
        color = texelFetch(image, at % textureSize(image, 1), 1);
    }
    imageStore(result, at, color);
}
