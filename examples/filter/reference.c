#include "reference.h"

#include <stdlib.h>

static int clamp(int value, int low, int high)
{
    return value < low ? low : value > high ? high : value;
}

static int fetch(struct picture source, int x, int y, int channel)
{
    struct pixel pixel = *picture_at(source, clamp(x, 0, (int)source.width - 1),
                                     clamp(y, 0, (int)source.height - 1));
    return channel == 0 ? pixel.r : channel == 1 ? pixel.g : pixel.b;
}

static int strongest_edge(struct picture source, int x, int y)
{
    int strongest = 0;
    for (int c = 0; c < 3; c++) {
        int across = 0, down = 0;
        for (int i = -1; i <= 1; i++) {
            int weight = 2 - abs(i);
            across += weight * (fetch(source, x + 1, y + i, c) - fetch(source, x - 1, y + i, c));
            down += weight * (fetch(source, x + i, y + 1, c) - fetch(source, x + i, y - 1, c));
        }
        if (abs(across) + abs(down) > strongest)
            strongest = abs(across) + abs(down);
    }
    return strongest;
}

static uint8_t ink(uint8_t value, int paper)
{
    return (uint8_t)(((value & 0xE0) + 16) * paper / 255);
}

struct picture reference_cartoon(struct picture source)
{
    struct picture result = picture_new(source.width, source.height);
    for (uint32_t y = 0; y < source.height; y++) {
        for (uint32_t x = 0; x < source.width; x++) {
            int paper = 255 - clamp(strongest_edge(source, (int)x, (int)y) - 64, 0, 255);
            struct pixel centre = *picture_at(source, x, y);
            *picture_at(result, x, y) = (struct pixel){ink(centre.r, paper), ink(centre.g, paper),
                                                       ink(centre.b, paper), centre.a};
        }
    }
    return result;
}
