// Fills the scratch buffer from words that it reaches through a view, or by their address.
#version 450
#extension GL_EXT_buffer_reference : enable

layout(local_size_x = 64) in;
layout(binding = 0) writeonly buffer Scratch { uint scratch[]; };

#ifdef FROM_texels
layout(binding = 1) uniform usamplerBuffer texels;
#define WORD(i) texelFetch(texels, int(i)).x
#else
layout(buffer_reference, buffer_reference_align = 4) readonly buffer Words { uint at[]; };
layout(push_constant) uniform Arguments { Words words; };
#define WORD(i) words.at[i]
#endif

void main()
{
    scratch[gl_GlobalInvocationID.x] = WORD(gl_GlobalInvocationID.x) * 2654435761u + 1u;
}
