#include "input.h"

uint8_t take_byte(struct input *input)
{
    if (!input->left)
        return 0;
    input->left--;
    return *input->bytes++;
}

size_t take_size(struct input *input)
{
    const uint8_t choice = take_byte(input);
    if (choice < 192)
        return choice < 128 ? choice % 8u : (choice - 128u) * 4;
    const size_t power = choice == 255 ? 0 : (size_t)2 << (choice - 192);
    return power + take_byte(input) - 128;
}

void check_and_release_surface(IOSurfaceRef surface)
{
    if (!surface)
        return;
    for (size_t i = 0; i == 0 || i < IOSurfaceGetPlaneCount(surface); i++) {
        const size_t columns = (IOSurfaceGetWidthOfPlane(surface, i) - 1) /
                                   IOSurfaceGetElementWidthOfPlane(surface, i) +
                               1;
        const size_t last_row = (IOSurfaceGetHeightOfPlane(surface, i) - 1) /
                                IOSurfaceGetElementHeightOfPlane(surface, i);
        const size_t row = columns * IOSurfaceGetBytesPerElementOfPlane(surface, i),
                     pitch = IOSurfaceGetBytesPerRowOfPlane(surface, i);
        uint8_t *first = IOSurfaceGetBaseAddressOfPlane(surface, i),
                *last = first + last_row * pitch + row - 1;
        if (row > pitch || last < first ||
            (size_t)(last - (uint8_t *)IOSurfaceGetBaseAddress(surface)) >=
                IOSurfaceGetAllocSize(surface))
            abort();
        *first = *last = 1;
    }
    CFRelease(surface);
}
