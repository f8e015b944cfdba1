/* Settings from VK_EXT_layer_settings structures. */
#include <stdlib.h>
#include <string.h>

#include "sources.h"
#include "table.h"

static const char origin[] = VK_EXT_LAYER_SETTINGS_EXTENSION_NAME;

static VkResult assign_strings(const struct setting *setting, struct settings *settings,
                               const char *const *values, uint32_t count)
{
    size_t size = 1;
    for (uint32_t i = 0; i < count; i++) {
        if (!values[i]) {
            settings_complain(origin, "value %u of %s is NULL", i, setting->key);
            return VK_SUCCESS;
        }
        size += strlen(values[i]) + 1;
    }
    char *joined = calloc(size, 1);
    if (!joined)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    char *end = joined;
    for (uint32_t i = 0; i < count; i++)
        end = stpcpy(stpcpy(end, i ? "," : ""), values[i]);
    VkResult result = setting_assign(setting, settings, joined, origin);
    free(joined);
    return result;
}

static VkResult read_structure(struct settings *settings, const VkLayerSettingEXT *given)
{
    if (!given->pLayerName || strcmp(given->pLayerName, VKMETAL_LAYER_NAME) != 0)
        return VK_SUCCESS;
    const struct setting *setting =
        setting_find(given->pSettingName ? given->pSettingName : "", origin);
    if (!setting)
        return VK_SUCCESS;

    bool is_switch = setting->kind == SETTING_SWITCH;
    if (given->valueCount && !given->pValues) {
        settings_complain(origin, "pValues of %s is NULL", setting->key);
    } else if (setting->kind != SETTING_LIST && given->valueCount != 1) {
        settings_complain(origin, "%s takes one value, not %u", setting->key, given->valueCount);
    } else if (given->type == VK_LAYER_SETTING_TYPE_STRING_EXT) {
        return assign_strings(setting, settings, given->pValues, given->valueCount);
    } else if (is_switch && given->type == VK_LAYER_SETTING_TYPE_BOOL32_EXT) {
        const VkBool32 *value = given->pValues;
        return setting_assign(setting, settings, *value ? "true" : "false", origin);
    } else {
        settings_complain(origin, "%s cannot have type %d; use %sVK_LAYER_SETTING_TYPE_STRING_EXT",
                          setting->key, (int)given->type,
                          is_switch ? "VK_LAYER_SETTING_TYPE_BOOL32_EXT or " : "");
    }
    return VK_SUCCESS;
}

VkResult settings_read_structures(struct settings *settings,
                                  const VkInstanceCreateInfo *create_info)
{
    for (const VkBaseInStructure *link = create_info->pNext; link; link = link->pNext) {
        if (link->sType != VK_STRUCTURE_TYPE_LAYER_SETTINGS_CREATE_INFO_EXT)
            continue;
        const VkLayerSettingsCreateInfoEXT *info = (const VkLayerSettingsCreateInfoEXT *)link;
        if (info->settingCount && !info->pSettings) {
            settings_complain(origin, "pSettings is NULL");
            continue;
        }
        for (uint32_t i = 0; i < info->settingCount; i++) {
            VkResult result = read_structure(settings, &info->pSettings[i]);
            if (result != VK_SUCCESS)
                return result;
        }
    }
    return VK_SUCCESS;
}
