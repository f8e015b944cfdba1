/* Foundation's names for byte swaps. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSBYTEORDER_H
#define HOSTMETAL_APPLE_FOUNDATION_NSBYTEORDER_H

#include <CoreFoundation/CFByteOrder.h>

HOSTMETAL_BYTE_SWAPS(unsigned short, 16, NSSwapShort, NSSwapHostShortToBig, NSSwapBigShortToHost,
                     NSSwapHostShortToLittle, NSSwapLittleShortToHost)
HOSTMETAL_BYTE_SWAPS(unsigned, 32, NSSwapInt, NSSwapHostIntToBig, NSSwapBigIntToHost,
                     NSSwapHostIntToLittle, NSSwapLittleIntToHost)
HOSTMETAL_BYTE_SWAPS(unsigned long, 64, NSSwapLong, NSSwapHostLongToBig, NSSwapBigLongToHost,
                     NSSwapHostLongToLittle, NSSwapLittleLongToHost)
HOSTMETAL_BYTE_SWAPS(unsigned long long, 64, NSSwapLongLong, NSSwapHostLongLongToBig,
                     NSSwapBigLongLongToHost, NSSwapHostLongLongToLittle,
                     NSSwapLittleLongLongToHost)

#endif
