#version 450
layout(location = 0) out vec4 color;

// Red stripes, 16 pixels wide, on a green that rises down the frame.
void main()
{
    color = vec4(int(gl_FragCoord.x) / 16 % 2, floor(gl_FragCoord.y) / 255, 0, 1);
}
