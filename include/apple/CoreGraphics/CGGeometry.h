/* The geometry types that metal-cpp's declarations mention. */
#ifndef HOSTMETAL_APPLE_COREGRAPHICS_CGGEOMETRY_H
#define HOSTMETAL_APPLE_COREGRAPHICS_CGGEOMETRY_H

typedef double CGFloat;

typedef struct CGSize {
    CGFloat width, height;
} CGSize;

#endif
