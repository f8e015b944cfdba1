#version 450
/* Rings that move with the frame's number, in integers so that the consumer can check them. */

layout(push_constant) uniform Constants { uint frame; };
layout(location = 0) out vec4 result;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy), from_centre = at - ivec2(320, 180);
    uint phase = uint(from_centre.x * from_centre.x + from_centre.y * from_centre.y) / 48 + 5 * frame;
    result = vec4(abs(int(phase % 510) - 255), at.y * 255 / 360, 255 - at.x * 255 / 640, 255) / 255;
}
