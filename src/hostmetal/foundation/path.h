/* Strings as paths. Each result is autoreleased, or NULL with a message. */
#ifndef HOSTMETAL_FOUNDATION_PATH_H
#define HOSTMETAL_FOUNDATION_PATH_H

#include "foundation/string.h"

extern const struct category path_category;

struct string *path_last_component(struct call call, const char *path);
struct string *path_extension(struct call call, const char *path);
struct string *path_parent(struct call call, const char *path);
/* Without doubled or trailing slashes. */
struct string *path_join(struct call call, const char *path, const char *component);
struct string *path_add_extension(struct call call, const char *path, const char *extension);
struct string *current_directory(struct call call);

#endif
