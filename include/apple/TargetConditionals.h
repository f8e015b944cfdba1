/* hostmetal has the API of macOS, so code that asks which of Apple's systems it is on
 * hears that. */
#ifndef HOSTMETAL_APPLE_TARGETCONDITIONALS_H
#define HOSTMETAL_APPLE_TARGETCONDITIONALS_H

#define TARGET_OS_MAC 1
#define TARGET_OS_OSX 1
#define TARGET_OS_IPHONE 0
#define TARGET_OS_IOS 0
#define TARGET_OS_TV 0
#define TARGET_OS_WATCH 0
#define TARGET_OS_VISION 0
#define TARGET_OS_MACCATALYST 0
#define TARGET_OS_SIMULATOR 0

#endif
