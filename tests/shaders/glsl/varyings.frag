#version 450
layout(location = 0) in vec4 color;
layout(location = 0) out vec4 result;
layout(location = 1) flat in int number;
layout(location = 2) noperspective in float ramp;

void main()
{
    result = vec4(color.r * gl_FragCoord.w / 3, float(number * 37 % 256) / 255, ramp,
                  gl_FrontFacing ? gl_FragCoord.z : 1 - gl_FragCoord.z);
}
