/* Code that asks which of Apple's systems it is on hears macOS, or iOS with -DTARGET_OS_IOS=1 or
 * -DTARGET_OS_IPHONE=1. */
#ifndef HOSTMETAL_APPLE_TARGETCONDITIONALS_H
#define HOSTMETAL_APPLE_TARGETCONDITIONALS_H

#if !defined(TARGET_OS_IOS) && defined(TARGET_OS_IPHONE)
#define TARGET_OS_IOS TARGET_OS_IPHONE
#elif !defined(TARGET_OS_IOS)
#define TARGET_OS_IOS 0
#endif
#ifndef TARGET_OS_IPHONE
#define TARGET_OS_IPHONE TARGET_OS_IOS
#endif

#define TARGET_OS_MAC 1
#if TARGET_OS_IPHONE
#define TARGET_OS_OSX 0
#else
#define TARGET_OS_OSX 1
#endif
#define TARGET_OS_TV 0
#define TARGET_OS_WATCH 0
#define TARGET_OS_VISION 0
#define TARGET_OS_MACCATALYST 0
#define TARGET_OS_SIMULATOR 0
#define TARGET_IPHONE_SIMULATOR 0

#ifdef __aarch64__
#define TARGET_CPU_ARM64 1
#else
#define TARGET_CPU_ARM64 0
#endif
#ifdef __x86_64__
#define TARGET_CPU_X86_64 1
#else
#define TARGET_CPU_X86_64 0
#endif
#define TARGET_CPU_ARM 0
#define TARGET_CPU_X86 0
#define TARGET_RT_64_BIT 1
#define TARGET_RT_LITTLE_ENDIAN 1
#define TARGET_RT_BIG_ENDIAN 0

#endif
