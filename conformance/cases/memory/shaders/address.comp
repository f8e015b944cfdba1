// Inverts words that it knows only by their address.
#version 450
#extension GL_EXT_buffer_reference : require

layout(local_size_x = 64) in;
layout(buffer_reference, buffer_reference_align = 4) buffer Words { uint at[]; };
layout(push_constant) uniform Arguments { Words words; };

void main()
{
    words.at[gl_GlobalInvocationID.x] = ~words.at[gl_GlobalInvocationID.x];
}
