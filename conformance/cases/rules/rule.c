#include "rule.h"

#include <stdio.h>
#include <string.h>

void expect_rules(const char *name, const char *const also[RULE_MAX_OTHERS])
{
    char vuid[128];
    snprintf(vuid, sizeof vuid, "VUID-%.*s", (int)strcspn(name, ":"), name);
    const struct message *message = messages_find(vuid);
    if (message) {
        CHECK_EQ(message->severity, VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT);
        CHECK_EQ(message->type, VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT);
        EXPECT_MESSAGE_TEXT(vuid, vuid);
        EXPECT_MESSAGE_TEXT(vuid, "Fix: ");
    }
    EXPECT_MESSAGES(vuid, also[0], also[1], also[2]);
}
