#version 450
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 3, rgba8) writeonly uniform image2D result;
layout(binding = 2) buffer Numbers {
    uvec4 counters;
    vec4 values[];
};
shared vec4 tile[8][8];
const float weights[3] = float[](0.25, 0.5, 0.25);

void main()
{
    uvec2 local = gl_LocalInvocationID.xy;
    uint i = 24 * (gl_GlobalInvocationID.y * 16 + gl_GlobalInvocationID.x);
    vec4 a = values[i], b = values[i + 1] * 4 - 2, c = values[i + 2] + 0.5;
    mat3 m = mat3(a.xyz, b.xyz, c.xyz) + mat3(6);
    uvec4 u = floatBitsToUint(a);
    ivec4 s = ivec4(b * 1000);

    tile[local.y][local.x] = a;
    barrier();
    vec4 blurred = vec4(0);
    for (uint k = 0; k < 3; k++)
        blurred += weights[k] * tile[7 - local.y][(local.x + k) % 8];
    values[i++] = blurred;
    values[i++] = vec4(sin(b.x), cos(b.y), tan(a.z), atan(b.w, c.w));
    values[i++] = vec4(asin(a.x), acos(a.y), sinh(b.z), tanh(b.w));
    values[i++] = vec4(exp(b.x), exp2(b.y), log(c.z), log2(c.w));
    values[i++] = pow(c, b) + sqrt(a) * inversesqrt(c);
    values[i++] = floor(b) + 10 * ceil(b.yzwx) + trunc(b.zwxy) * roundEven(b.wxyz);
    values[i++] = fract(b) + mod(b, c) * sign(b) + abs(b);
    values[i++] = mix(a, b, c) + clamp(b, -0.5, 0.75) + min(a, b) * max(b, 0.1);
    values[i++] = smoothstep(vec4(0.2), c, a) + step(0.5, a) + fma(a, b, c);
    values[i++] = mix(a, b, lessThan(a, b)) + float(any(greaterThan(b, c))) + 2 * float(all(lessThan(a, c)));
    values[i++] = vec4(cross(a.xyz, b.xyz), distance(a, b));
    values[i++] = reflect(b, normalize(c)) + faceforward(a, b, c) * length(b.xy);
    values[i++] = refract(normalize(b), normalize(c), 0.8);
    values[i++] = vec4(m * a.xyz + b.xyz * m, determinant(m));
    values[i++] = vec4((inverse(m) * transpose(m))[1], determinant(mat4(a, b, c, a * b)));
    values[i++] = outerProduct(a, b.xy) * c.zw;
    values[i++] = vec4(bitCount(u.x), findMSB(u.y), findLSB(u.z), bitfieldReverse(u.w) & 255);
    values[i++] = vec4(bitfieldExtract(s, 2, 5)) + vec4(bitfieldInsert(u, u.yzwx, 3, 4) & 255);
    values[i++] = vec4(s / 7 + (s >> 3)) + vec4(u % 13 ^ 5);
    values[i++] = unpackUnorm4x8(packUnorm4x8(b)) + unpackSnorm4x8(packSnorm4x8(b));
    values[i++] = vec4(unpackHalf2x16(packHalf2x16(a.xy)), unpackSnorm2x16(packUnorm2x16(a.zw / 3)));
    ivec4 exponent;
    vec4 whole;
    values[i++] = frexp(b, exponent) + modf(b, whole);
    values[i++] = ldexp(a, exponent) + whole;

    // Read as floats, these two come to 2 and to 8 more than 2^23.
    atomicAdd(counters.x, 1u << 22);
    atomicMax(counters.y, 0x4B000000 + local.x + 1);
    imageStore(result, ivec2(gl_GlobalInvocationID.xy), vec4(local, gl_WorkGroupID.xy) / 15);
}
