#include "checks/report.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "checks/messenger.h"
#include "util/numbers.h"

enum {
    NAME_CAPACITY = 256,
    TEXT_CAPACITY = 512
};

#define RULE_ROW(NAME, vuid, broken_when, outcome, fix) [RULE_##NAME] = {vuid, fix},
static const struct {
    const char *id;
    const char *fix; /* NULL for a notice, whose text has the advice. */
} messages[] = {[NOTICE_MISFIT] = {"vkmetal-misfit", NULL},
                [NOTICE_UNSHAREABLE] = {"vkmetal-unshareable", NULL},
                [NOTICE_CHAIN] = {"vkmetal-chain", NULL},
                [NOTICE_DEVICE_LOST] = {"vkmetal-device-lost", NULL},
                [NOTICE_FAILURE] = {"vkmetal-failure", NULL},
                [NOTICE_UNFOLLOWED] = {"vkmetal-unfollowed", NULL},
                [NOTICE_EVENT_ORDER] = {"vkmetal-event-order", NULL},
                [NOTICE_MOLTENVK_CALL] = {"vkmetal-moltenvk-call", NULL},
                RULES(RULE_ROW) EXTENSION_RULES(RULE_ROW)};

#define TOLERATED_ROW(NAME) [RULE_##NAME] = true,
static const bool moltenvk_tolerates[COUNT_OF(messages)] = {TOLERATED_RULES(TOLERATED_ROW)};

_Static_assert(COUNT_OF(messages) <= REPORTER_MAX_KINDS / 2,
               "every id needs a place among the repeats");

void report_check_mute(const struct settings *settings)
{
    const char *ids[COUNT_OF(messages)];
    for (size_t i = 0; i < COUNT_OF(messages); i++)
        ids[i] = messages[i].id;
    settings_check_mute(settings, ids, COUNT_OF(ids));
}

void copy_debug_name(struct instance *instance, const struct object *object, char *name,
                     size_t capacity)
{
    pthread_mutex_lock(&instance->reporter->lock);
    size_t length = object->name ? strnlen(object->name, capacity - 1) : 0;
    /* A cut must not fall inside a UTF-8 letter. */
    while (length && ((unsigned char)object->name[length] & 0xc0) == 0x80)
        length--;
    snprintf(name, capacity, "%.*s", (int)length, length ? object->name : "");
    pthread_mutex_unlock(&instance->reporter->lock);
    for (char *letter = name; *letter; letter++) {
        if ((unsigned char)*letter < ' ' || *letter == '\x7f')
            *letter = '?';
    }
}

/* Such as: VkImage 0x2a "frame". An object that is still being created has no handle to show. */
static void describe(struct instance *instance, const struct object *object, char *text,
                     size_t capacity)
{
    char name[NAME_CAPACITY];
    copy_debug_name(instance, object, name, sizeof(name));
    const char *type = object_kind_name(object->kind);
    if (!object->handle)
        snprintf(text, capacity, "%s", type);
    else if (*name)
        snprintf(text, capacity, "%s 0x%" PRIx64 " \"%s\"", type, object->handle, name);
    else
        snprintf(text, capacity, "%s 0x%" PRIx64, type, object->handle);
}

static const struct object *subject_or_parent(const struct call *call, const struct object *subject)
{
    if (subject)
        return subject;
    return call->device ? &call->device->object : &call->instance->object;
}

/* `vkmetal run --strict` counts these lines. One write each keeps processes from interleaving. */
static void append_to_report_file(const char *path, const char *verdict, const char *vuid)
{
    char line[TEXT_CAPACITY];
    const int length = snprintf(line, sizeof(line), "%s\t%s\n", verdict, vuid);
    const int file = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
    if (file < 0 || write(file, line, (size_t)length) != length)
        fprintf(stderr, "vkmetal: cannot add %s to the report file %s\n", vuid, path);
    if (file >= 0)
        close(file);
}

static uint64_t fingerprint_of(const char *text)
{
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * UINT64_C(0x100000001b3);
    return hash;
}

static VkDebugUtilsObjectNameInfoEXT attachment(const struct object *object)
{
    return (VkDebugUtilsObjectNameInfoEXT){
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
        .objectType = object_kind_type(object->kind),
        .objectHandle = object->handle,
        .pObjectName = object->name,
    };
}

/* The program did nothing wrong, and the call goes on. */
static bool is_warning(enum message message)
{
    return message == NOTICE_UNSHAREABLE || message == NOTICE_UNFOLLOWED ||
           message == NOTICE_EVENT_ORDER || message == NOTICE_MOLTENVK_CALL;
}

__attribute__((format(printf, 5, 0))) static void
send_report(const struct call *call, bool moltenvk_serves_it, enum message message,
            const struct object *subject, const char *format, va_list arguments)
{
    struct instance *instance = call->instance;
    const char *id = messages[message].id, *fix = messages[message].fix;
    if (settings_mutes(&instance->settings, id))
        return;
    const bool is_tolerated =
        instance->settings.like_moltenvk && moltenvk_tolerates[message] && moltenvk_serves_it;
    if (fix && instance->settings.report_file)
        append_to_report_file(instance->settings.report_file, is_tolerated ? "tolerated" : "rule",
                              id);

    char found[TEXT_CAPACITY], who[TEXT_CAPACITY], text[4 * TEXT_CAPACITY];
    vsnprintf(found, sizeof(found), format, arguments);
    subject = subject_or_parent(call, subject);
    describe(instance, subject, who, sizeof(who));
    const bool suggests_mode = moltenvk_tolerates[message] && !instance->settings.like_moltenvk;
    snprintf(text, sizeof(text), "vkmetal: %s: %s: %s: %s.%s%s%s", id, call->name, who, found,
             fix ? " Fix: " : "", fix ? fix : "",
             suggests_mode ? " For a program written for MoltenVK, use --like-moltenvk." : "");

    /* Unknown handles aside, the first object is one that the program can act on. */
    const struct object *parent = subject_or_parent(call, NULL);
    const struct object *first = subject->handle ? subject : parent;
    pthread_mutex_lock(&instance->reporter->lock);
    const VkDebugUtilsObjectNameInfoEXT objects[] = {attachment(first), attachment(parent)};
    const VkDebugUtilsMessengerCallbackDataEXT data = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT,
        .pMessageIdName = id,
        .messageIdNumber = (int32_t)(fingerprint_of(id) & INT32_MAX),
        .pMessage = text,
        .objectCount = first == parent ? 1 : 2,
        .pObjects = objects,
    };
    reporter_send(instance->reporter,
                  is_tolerated || is_warning(message)
                      ? VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT
                      : VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
                  fix ? VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT
                      : VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT,
                  &data, fingerprint_of(found));
    pthread_mutex_unlock(&instance->reporter->lock);
}

void report(const struct call *call, enum message message, const struct object *subject,
            const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    send_report(call, true, message, subject, format, arguments);
    va_end(arguments);
}

void report_judged(const struct call *call, bool moltenvk_serves_it, enum message message,
                   const struct object *subject, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    send_report(call, moltenvk_serves_it, message, subject, format, arguments);
    va_end(arguments);
}

void trace_line(const struct call *call, const struct object *subject, const char *format, ...)
{
    char what[TEXT_CAPACITY], who[TEXT_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(what, sizeof(what), format, arguments);
    va_end(arguments);
    describe(call->instance, subject_or_parent(call, subject), who, sizeof(who));
    fprintf(stderr, "vkmetal trace: %s: %s: %s\n", call->name, who, what);
}
