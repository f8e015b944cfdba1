#include "old_loader.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <vulkan/vulkan_core.h>

#include "command.h"
#include "paths.h"

#define LAYER_FOLDER "/vulkan/explicit_layer.d"

struct search {
    const char *manifest, *file_name;
    FILE *list; /* The new value of VK_LAYER_PATH. */
    bool has_repeat;
};

/* A folder that holds a manifest of ours is replaced with its other files. */
static void add_place(struct search *search, const char *place)
{
    char twin[2 * PATH_MAX];
    snprintf(twin, sizeof twin, "%s/%s", place, search->file_name);
    DIR *folder = access(twin, F_OK) == 0 ? opendir(place) : NULL;
    if (!folder) {
        if (strcmp(place, search->manifest) != 0)
            fprintf(search->list, ":%s", place);
        return;
    }
    search->has_repeat = true;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        const char *ending = strrchr(entry->d_name, '.');
        if (ending && strcmp(ending, ".json") == 0 && strcmp(entry->d_name, search->file_name) != 0)
            fprintf(search->list, ":%s/%s", place, entry->d_name);
    }
    closedir(folder);
}

static void add_places(struct search *search, const char *places, const char *suffix)
{
    while (places && *places) {
        const int length = (int)strcspn(places, ":");
        char place[PATH_MAX];
        snprintf(place, sizeof place, "%.*s%s", length, places, suffix);
        if (length)
            add_place(search, place);
        places += length + (places[length] == ':');
    }
}

/* In the loader's order. */
static void add_standard_places(struct search *search)
{
    static const struct {
        const char *variable, *under_home, *otherwise;
    } roots[] = {
        {"XDG_CONFIG_HOME", "/.config" LAYER_FOLDER, NULL},
        {"XDG_CONFIG_DIRS", NULL, "/etc/xdg"},
        {NULL, NULL, "/etc"},
        {"XDG_DATA_HOME", "/.local/share" LAYER_FOLDER, NULL},
        {"XDG_DATA_DIRS", NULL, "/usr/local/share:/usr/share"},
    };
    for (size_t i = 0; i < sizeof roots / sizeof *roots; i++) {
        const char *value = roots[i].variable ? getenv(roots[i].variable) : NULL;
        if (value && *value)
            add_places(search, value, LAYER_FOLDER);
        else if (roots[i].under_home)
            add_places(search, getenv("HOME"), roots[i].under_home);
        else
            add_places(search, roots[i].otherwise, LAYER_FOLDER);
    }
}

static bool loader_is_old(void)
{
    uint32_t version = 0;
    return vkEnumerateInstanceVersion(&version) == VK_SUCCESS &&
           version < VK_MAKE_API_VERSION(0, 1, 3, 250);
}

bool hide_repeated_manifests(const char *manifest)
{
    char *list = NULL;
    size_t size = 0;
    struct search search = {manifest, strrchr(manifest, '/') + 1, open_memstream(&list, &size),
                            false};
    if (search.list) {
        fputs(manifest, search.list);
        const char *only = getenv("VK_LAYER_PATH");
        add_places(&search, only ? only : getenv("VK_ADD_LAYER_PATH"), "");
        if (!only)
            add_standard_places(&search);
    }
    bool done = search.list && fclose(search.list) == 0;
    if (!done)
        print_error("out of memory");
    else if (search.has_repeat && loader_is_old())
        done = set_variable("VK_LAYER_PATH", list);
    free(list);
    return done;
}
