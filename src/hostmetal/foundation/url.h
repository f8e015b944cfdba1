/* NSURL. */
#ifndef HOSTMETAL_FOUNDATION_URL_H
#define HOSTMETAL_FOUNDATION_URL_H

#include "foundation/string.h"

struct url;

extern struct class_spec url_class;

/* Autoreleased; NULL with a message. Passes NULL on. */
struct url *url_with_path(struct call call, const struct string *path);
/* Borrowed; NULL for a URL that is not a file's. */
const struct string *url_file_path(const struct url *url);

#endif
