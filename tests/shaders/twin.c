#include "shaders/twin.h"

#include <stdio.h>
#include <stdlib.h>

void twin_fail(const char *what)
{
    fprintf(stderr, "failed: %s\n", what);
    exit(EXIT_FAILURE);
}

char *twin_read_shader(const char *name, const char *extension, size_t *size)
{
    enum {
        CAPACITY = 1 << 16
    };
    char path[4096], *bytes = calloc(CAPACITY, 1);
    snprintf(path, sizeof(path), "%s/%s.%s", SHADER_FOLDER, name, extension);
    FILE *file = fopen(path, "rb");
    twin_require(file && bytes, path);
    *size = fread(bytes, 1, CAPACITY - 1, file);
    fclose(file);
    return bytes;
}

float twin_random(void)
{
    static uint32_t state = 1;
    state = state * 1664525 + 1013904223;
    return (float)(state >> 8) / (1 << 24);
}

float *twin_random_triangles(uint32_t count, float reach, float depth)
{
    float *numbers = calloc(count, 24 * sizeof(float)), *next = numbers;
    twin_require(numbers, "calloc");
    for (uint32_t i = 0; i < count; i++) {
        const float centre[2] = {2 * twin_random() - 1, 2 * twin_random() - 1};
        for (int corner = 0; corner < 3; corner++) {
            const float w = 1 + depth * (2 * twin_random() - 1);
            for (int axis = 0; axis < 2; axis++)
                *next++ = centre[axis] + reach * (2 * twin_random() - 1);
            *next++ = w * twin_random() - depth / 8;
            *next++ = w;
            for (int channel = 0; channel < 4; channel++)
                *next++ = twin_random();
        }
    }
    return numbers;
}

size_t twin_level_bytes(const struct twin_texture *texture, uint32_t level)
{
    return (size_t)(texture->width >> level) * (texture->height >> level) * texture->channels;
}
