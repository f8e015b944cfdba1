#version 450
layout(binding = 2) readonly buffer Vertices {
    vec4 values[];
};
layout(location = 0) out vec4 color;
layout(location = 1) flat out int number;
layout(location = 2) noperspective out float ramp;

void main()
{
    gl_Position = values[2 * gl_VertexIndex];
    color = values[2 * gl_VertexIndex + 1];
    number = gl_VertexIndex;
    ramp = color.a;
}
