// One triangle that covers the viewport, at the depth whose bits are TEXEL in way.h.
#version 450

void main()
{
    vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
    gl_Position = vec4(corner * 4.0 - 1.0, uintBitsToFloat(0x3e804020u), 1.0);
}
