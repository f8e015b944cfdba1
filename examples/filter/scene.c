#include "scene.h"

#include <math.h>

enum {
    WIDTH = 600,
    HEIGHT = 240,
};

struct color {
    double r, g, b;
};

/* From far to near. */
static const struct hill {
    double top, height, wavelength, phase;
    struct color crest, foot;
} hills[] = {
    {138, 24, 47, 0.6, {150, 105, 175}, {205, 140, 175}},
    {170, 17, 63, 3.4, {50, 120, 150}, {110, 175, 175}},
    {208, 15, 85, 1.2, {140, 205, 90}, {40, 130, 85}},
};

static struct color mix(struct color from, struct color to, double amount)
{
    amount = fmin(fmax(amount, 0), 1);
    return (struct color){from.r + (to.r - from.r) * amount, from.g + (to.g - from.g) * amount,
                          from.b + (to.b - from.b) * amount};
}

static struct color color_at(double x, double y)
{
    double from_sun = hypot(x - 410, y - 84);
    struct color color =
        mix((struct color){255, 170, 110}, (struct color){80, 130, 220}, (from_sun - 40) / 380);
    color = mix(color, (struct color){255, 245, 190}, 42 - from_sun);
    for (size_t i = 0; i < sizeof hills / sizeof *hills; i++) {
        const struct hill *hill = &hills[i];
        double angle = x / hill->wavelength + hill->phase;
        double depth = y - hill->top - hill->height * (sin(angle) + 0.35 * sin(2.3 * angle));
        color = mix(color, mix(hill->crest, hill->foot, depth / 60), depth);
    }
    return color;
}

struct picture scene_draw(void)
{
    struct picture picture = picture_new(WIDTH, HEIGHT);
    for (uint32_t y = 0; y < HEIGHT; y++) {
        for (uint32_t x = 0; x < WIDTH; x++) {
            struct color color = color_at(x, y);
            *picture_at(picture, x, y) =
                (struct pixel){(uint8_t)color.r, (uint8_t)color.g, (uint8_t)color.b, 255};
        }
    }
    return picture;
}
