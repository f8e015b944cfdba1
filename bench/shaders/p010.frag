// Full-range BT.2020 to RGB.
#version 450

layout(binding = 0) uniform sampler2D luma;
layout(binding = 1) uniform sampler2D chroma;
layout(location = 0) in vec2 place;
layout(location = 0) out vec4 colour;

void main()
{
    float y = texture(luma, place).r;
    vec2 c = texture(chroma, place).rg - 0.5;
    colour = vec4(y + vec3(1.4746 * c.y, -0.1646 * c.x - 0.5714 * c.y, 1.8814 * c.x), 1.0);
}
