#version 450
layout(location = 0) in vec4 color;
layout(location = 0) out vec4 result;
layout(binding = 0) uniform sampler2D image;

void main()
{
    vec2 uv = color.xy * exp2(floor(gl_FragCoord.y / 16)) + 0.013;
    vec4 sampled = texture(image, uv), biased = texture(image, color.xy, 2);
    vec2 slopes = vec2(dFdxFine(color.x * color.x), dFdyFine(color.x * color.y)) * 30;
    if (int(gl_FragCoord.x) % 5 == 0)
        discard;
    result = vec4(sampled.r, biased.g, slopes);
}
