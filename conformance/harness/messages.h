/*
 * Warnings and errors from every context's messenger. One from the Khronos layer fails the case, as
 * does one of vkmetal's that no check has taken when the case ends. Thread-safe.
 */
#ifndef HARNESS_MESSAGES_H
#define HARNESS_MESSAGES_H

#include <stdbool.h>

#include <vkmetal/vulkan.h>

enum {
    MESSAGE_MAX_OBJECTS = 8
};

/* Lives until the case ends. */
struct message {
    const char *id;
    const char *text;
    VkDebugUtilsMessageSeverityFlagBitsEXT severity;
    VkDebugUtilsMessageTypeFlagsEXT type;
    uint32_t object_count;
    VkDebugUtilsObjectNameInfoEXT objects[MESSAGE_MAX_OBJECTS];
};

/*
 * Takes vkmetal's pending messages, which must be exactly these in any order, one message for each
 * argument. An ID is given whole or by its end ("06791"). Checks nothing on a driver's own
 * implementation.
 */
#define EXPECT_MESSAGES(...)                                                                       \
    messages_expect(__FILE__, __LINE__, (const char *const[]){__VA_ARGS__, NULL})
#define EXPECT_NO_MESSAGES() messages_expect(__FILE__, __LINE__, (const char *const[]){NULL})
/* `ids` ends with NULL. */
void messages_expect(const char *file, int line, const char *const *ids);

/* Checks that a pending message with this ID contains `text`, and leaves it pending. */
#define EXPECT_MESSAGE_TEXT(id, text) messages_expect_text(__FILE__, __LINE__, (id), (text))
void messages_expect_text(const char *file, int line, const char *id, const char *text);

/* The first pending message with this ID, or NULL. */
const struct message *messages_find(const char *id);

/* Drops vkmetal's pending messages and returns how many there were. */
size_t messages_discard(void);

/* For a messenger that feeds this list. */
VkDebugUtilsMessengerCreateInfoEXT messages_messenger_info(void);

#endif
