/* Byte swaps, for a little-endian host. */
#ifndef HOSTMETAL_APPLE_LIBKERN_OSBYTEORDER_H
#define HOSTMETAL_APPLE_LIBKERN_OSBYTEORDER_H

#include <hostmetal_base.h>

#define HOSTMETAL_CONVERSION(type, name, result)                                                   \
    static inline type name(type value)                                                            \
    {                                                                                              \
        return result;                                                                             \
    }
#define HOSTMETAL_BYTE_SWAPS(type, bits, swap, to_big, from_big, to_little, from_little)           \
    HOSTMETAL_CONVERSION(type, swap, __builtin_bswap##bits(value))                                 \
    HOSTMETAL_CONVERSION(type, to_big, swap(value))                                                \
    HOSTMETAL_CONVERSION(type, from_big, swap(value))                                              \
    HOSTMETAL_CONVERSION(type, to_little, value)                                                   \
    HOSTMETAL_CONVERSION(type, from_little, value)

HOSTMETAL_BYTE_SWAPS(uint16_t, 16, OSSwapInt16, OSSwapHostToBigInt16, OSSwapBigToHostInt16,
                     OSSwapHostToLittleInt16, OSSwapLittleToHostInt16)
HOSTMETAL_BYTE_SWAPS(uint32_t, 32, OSSwapInt32, OSSwapHostToBigInt32, OSSwapBigToHostInt32,
                     OSSwapHostToLittleInt32, OSSwapLittleToHostInt32)
HOSTMETAL_BYTE_SWAPS(uint64_t, 64, OSSwapInt64, OSSwapHostToBigInt64, OSSwapBigToHostInt64,
                     OSSwapHostToLittleInt64, OSSwapLittleToHostInt64)

#endif
