/* Core Foundation's names for byte swaps. */
#ifndef HOSTMETAL_APPLE_COREFOUNDATION_CFBYTEORDER_H
#define HOSTMETAL_APPLE_COREFOUNDATION_CFBYTEORDER_H

#include <CoreFoundation/CFBase.h>
#include <libkern/OSByteOrder.h>

HOSTMETAL_BYTE_SWAPS(uint16_t, 16, CFSwapInt16, CFSwapInt16HostToBig, CFSwapInt16BigToHost,
                     CFSwapInt16HostToLittle, CFSwapInt16LittleToHost)
HOSTMETAL_BYTE_SWAPS(uint32_t, 32, CFSwapInt32, CFSwapInt32HostToBig, CFSwapInt32BigToHost,
                     CFSwapInt32HostToLittle, CFSwapInt32LittleToHost)
HOSTMETAL_BYTE_SWAPS(uint64_t, 64, CFSwapInt64, CFSwapInt64HostToBig, CFSwapInt64BigToHost,
                     CFSwapInt64HostToLittle, CFSwapInt64LittleToHost)

#endif
