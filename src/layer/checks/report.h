/* Telling the program what went wrong, and tracing what went right. Nothing here allocates. */
#ifndef LAYER_CHECKS_REPORT_H
#define LAYER_CHECKS_REPORT_H

#include "checks/tolerated_table.h"
#include "core/device.h"

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* The Vulkan command being served. `device` is NULL until there is one. */
struct call {
    struct instance *instance;
    struct device *device;
    const char *name;
};

static inline struct call call_on(struct device *device, const char *name)
{
    return (struct call){.instance = device->instance, .device = device, .name = name};
}

#define RULE_ENUM(NAME, vuid, broken_when, outcome, fix) RULE_##NAME,
enum message {
    /* Trouble that breaks no numbered rule. */
    NOTICE_MISFIT,
    NOTICE_UNSHAREABLE,
    NOTICE_CHAIN,
    NOTICE_DEVICE_LOST,
    NOTICE_FAILURE,
    NOTICE_UNFOLLOWED,
    NOTICE_EVENT_ORDER,
    NOTICE_MOLTENVK_CALL,
    RULES(RULE_ENUM) EXTENSION_RULES(RULE_ENUM)
};

/* `format` says what was found. A NULL `subject` stands for the call's device or instance. */
void report(const struct call *call, enum message message, const struct object *subject,
            const char *format, ...) PRINTF_LIKE(4);

/* For a rule that MoltenVK tolerates only with some values, and these may not be among them. */
void report_judged(const struct call *call, bool moltenvk_serves_it, enum message message,
                   const struct object *subject, const char *format, ...) PRINTF_LIKE(5);

void trace_line(const struct call *call, const struct object *subject, const char *format, ...)
    PRINTF_LIKE(3);
#define trace(call, ...)                                                                           \
    ((call)->instance->settings.trace ? trace_line(call, __VA_ARGS__) : (void)0)

/* Complains of each muted name that is no rule or notice. */
void report_check_mute(const struct settings *settings);

/* Writes the debug name, or nothing, with control characters made harmless. */
void copy_debug_name(struct instance *instance, const struct object *object, char *name,
                     size_t capacity);

#endif
