/* Everything that hostmetal declares is available, so these annotations say nothing. */
#ifndef HOSTMETAL_APPLE_OS_AVAILABILITY_H
#define HOSTMETAL_APPLE_OS_AVAILABILITY_H

#define API_AVAILABLE(...)
#define API_AVAILABLE_BEGIN(...)
#define API_AVAILABLE_END
#define API_UNAVAILABLE(...)
#define API_UNAVAILABLE_BEGIN(...)
#define API_UNAVAILABLE_END
#define API_DEPRECATED(...)
#define API_DEPRECATED_BEGIN(...)
#define API_DEPRECATED_END
#define API_DEPRECATED_WITH_REPLACEMENT(...)
#define SPI_AVAILABLE(...)
#define API_TO_BE_DEPRECATED 100000

#endif
