#version 450
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 3, rgba8) writeonly uniform image2D result;
layout(binding = 0) uniform sampler2D luma;
layout(binding = 1) uniform sampler2D chroma;

void main()
{
    ivec2 at = ivec2(gl_GlobalInvocationID.xy);
    vec2 uv = (vec2(at) + 0.5) / vec2(imageSize(result));
    vec3 yuv = vec3(texelFetch(luma, at, 0).r, textureLod(chroma, uv, 0).rg) - vec3(0.0627, 0.502, 0.502);
    mat3 to_rgb = mat3(1.164, 1.164, 1.164, 0, -0.213, 2.112, 1.793, -0.533, 0);
    imageStore(result, at, vec4(to_rgb * yuv, 1));
}
