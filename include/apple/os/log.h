/* Logging. Here a message goes to stderr, with nothing hidden; those for information and debugging
 * are off. */
#ifndef HOSTMETAL_APPLE_OS_LOG_H
#define HOSTMETAL_APPLE_OS_LOG_H

#include <objc/NSObject.h>

/* clang-format off */
#ifdef __OBJC__
@protocol OS_os_log <NSObject>
@end
typedef NSObject<OS_os_log> *os_log_t;
HOSTMETAL_EXTERN __attribute__((ns_returns_retained))
#else
typedef struct os_log_s *os_log_t;
HOSTMETAL_EXTERN
#endif
os_log_t os_log_create(const char *subsystem, const char *category);
/* clang-format on */

typedef HOSTMETAL_ENUM(uint8_t, os_log_type_t){
    OS_LOG_TYPE_DEFAULT = 0,  OS_LOG_TYPE_INFO = 1,     OS_LOG_TYPE_DEBUG = 2,
    OS_LOG_TYPE_ERROR = 0x10, OS_LOG_TYPE_FAULT = 0x11,
};

HOSTMETAL_EXTERN os_log_t const hostmetal_default_log;
#define OS_LOG_DEFAULT hostmetal_default_log
#define OS_LOG_DISABLED ((os_log_t)0)

HOSTMETAL_EXTERN bool os_log_type_enabled(os_log_t log, os_log_type_t type);
HOSTMETAL_EXTERN void hostmetal_log(os_log_t log, os_log_type_t type, const char *format, ...);

#define os_log_with_type(log, type, ...) hostmetal_log(log, type, __VA_ARGS__)
#define os_log(log, ...) hostmetal_log(log, OS_LOG_TYPE_DEFAULT, __VA_ARGS__)
#define os_log_info(log, ...) hostmetal_log(log, OS_LOG_TYPE_INFO, __VA_ARGS__)
#define os_log_debug(log, ...) hostmetal_log(log, OS_LOG_TYPE_DEBUG, __VA_ARGS__)
#define os_log_error(log, ...) hostmetal_log(log, OS_LOG_TYPE_ERROR, __VA_ARGS__)
#define os_log_fault(log, ...) hostmetal_log(log, OS_LOG_TYPE_FAULT, __VA_ARGS__)

#endif
