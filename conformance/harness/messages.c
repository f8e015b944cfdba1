#include "harness/messages.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "harness/check.h"
#include "harness/excuses.h"
#include "harness/target.h"

#define OUR_PREFIX "vkmetal: "

struct pending {
    struct pending *next;
    struct message message;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct pending *pending;

static const char *copy_text(const char *text)
{
    return text ? (const char *)bytes_copy(text, strlen(text) + 1).data : NULL;
}

static void append(struct pending *entry)
{
    pthread_mutex_lock(&lock);
    struct pending **end = &pending;
    while (*end)
        end = &(*end)->next;
    *end = entry;
    pthread_mutex_unlock(&lock);
}

static VKAPI_ATTR VkBool32 VKAPI_CALL capture(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                              VkDebugUtilsMessageTypeFlagsEXT type,
                                              const VkDebugUtilsMessengerCallbackDataEXT *data,
                                              void *user_data)
{
    (void)user_data;
    const char *id = data->pMessageIdName ? data->pMessageIdName : "";
    if (strncmp(data->pMessage, OUR_PREFIX, strlen(OUR_PREFIX)) != 0) {
        /* The loader and drivers also use messengers, for general remarks. */
        if (type != VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT) {
            if (is_excused(id, type))
                return VK_FALSE;
            /* A case's last line is its verdict, and a message may have several. */
            if (strchr(data->pMessage, '\n'))
                fprintf(stderr, "%s\n", data->pMessage);
            FAIL("validation message %s: %.*s", id, (int)strcspn(data->pMessage, "\n"),
                 data->pMessage);
        }
        if (severity == VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT)
            fprintf(stderr, "%s: %s\n", id, data->pMessage);
        return VK_FALSE;
    }
    struct pending *entry = case_alloc(sizeof(*entry));
    struct message *message = &entry->message;
    *message = (struct message){
        .id = copy_text(id), .text = copy_text(data->pMessage), .severity = severity, .type = type};
    for (uint32_t i = 0; i < data->objectCount && i < MESSAGE_MAX_OBJECTS; i++) {
        message->objects[message->object_count++] = data->pObjects[i];
        message->objects[i].pObjectName = copy_text(data->pObjects[i].pObjectName);
    }
    fprintf(stderr, "[%s] %s\n", id, data->pMessage);
    append(entry);
    return VK_FALSE;
}

VkDebugUtilsMessengerCreateInfoEXT messages_messenger_info(void)
{
    return (VkDebugUtilsMessengerCreateInfoEXT){
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                           VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = capture,
    };
}

static bool ends_with(const char *text, const char *end)
{
    return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

/* The link that points at the first match, or the list's end. The caller holds the lock. */
static struct pending **find(const char *id, const char *text)
{
    struct pending **link = &pending;
    while (*link && !(ends_with((*link)->message.id, id) && strstr((*link)->message.text, text)))
        link = &(*link)->next;
    return link;
}

void messages_expect(const char *file, int line, const char *const *ids)
{
    if (target.driver_only)
        return;
    pthread_mutex_lock(&lock);
    for (; *ids; ids++) {
        struct pending **link = find(*ids, "");
        if (!*link)
            case_fail(file, line, "no message %s", *ids);
        *link = (*link)->next;
    }
    if (pending)
        case_fail(file, line, "unexpected message %s", pending->message.id);
    pthread_mutex_unlock(&lock);
}

static const struct message *find_locking(const char *id, const char *text)
{
    pthread_mutex_lock(&lock);
    const struct pending *entry = *find(id, text);
    pthread_mutex_unlock(&lock);
    return entry ? &entry->message : NULL;
}

void messages_expect_text(const char *file, int line, const char *id, const char *text)
{
    if (!target.driver_only && !find_locking(id, text))
        case_fail(file, line, "no message %s that contains \"%s\"", id, text);
}

const struct message *messages_find(const char *id)
{
    return find_locking(id, "");
}

size_t messages_discard(void)
{
    size_t count = 0;
    pthread_mutex_lock(&lock);
    for (; pending; pending = pending->next)
        count++;
    pthread_mutex_unlock(&lock);
    return count;
}
