/* NSError. */
#ifndef HOSTMETAL_FOUNDATION_ERROR_H
#define HOSTMETAL_FOUNDATION_ERROR_H

#include <Foundation/NSError.h>

#include "runtime/object.h"

struct error;

extern struct class_spec error_class;

/* Autoreleased; NULL with a message. */
struct error *error_with(struct call call, NSString *domain, NSInteger code, const char *text);

#endif
