#include "foundation/description.h"

#include "runtime/autorelease.h"
#include "runtime/selectors.h"

GETTER(get_description, object, struct string *,
       autorelease(string_new_printf(THIS_METHOD, "<%s: %p>", public_class_name(self),
                                     (const void *)self)))
GETTER(get_class_description, objc_class, struct string *,
       autorelease(string_new(THIS_METHOD, self->name)))
GETTER(get_debug_description, object, id, SEND(id, self, selectors.description))

const struct category description_category = {
    .target = &object_class,
    .methods = (const struct method[]){METHOD("description", get_description),
                                       METHOD("debugDescription", get_debug_description),
                                       {0}},
    .class_methods = (const struct method[]){METHOD("description", get_class_description), {0}},
};
