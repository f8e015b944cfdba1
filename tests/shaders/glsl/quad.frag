#version 450
#if FLOATS
#define real4 vec4
#else
#extension GL_EXT_shader_explicit_arithmetic_types_float16 : require
#define real4 f16vec4
#endif
layout(location = 0) in vec4 color;
layout(location = 0) out vec4 result;
layout(binding = 0) uniform sampler2D image;

void main()
{
    result = vec4(real4(texture(image, color.xy)) * real4(0.9, 0.8, 0.7, 1) + real4(0.05));
}
