#include "foundation/error.h"

#include <stdlib.h>

#include "foundation/string.h"
#include "runtime/autorelease.h"

struct error {
    struct object object;
    NSString *domain;
    NSInteger code;
    struct string *text;
};

struct error *error_with(struct call call, NSString *domain, NSInteger code, const char *text)
{
    struct error *error = object_new(call, &error_class);
    if (!error)
        return NULL;
    error->domain = domain;
    error->code = code;
    error->text = string_new(call, text);
    return autorelease(error);
}

static void dealloc(struct error *self, SELECTOR)
{
    object_release(self->text);
    free(self);
}

GETTER(get_domain, error, NSString *, self->domain)
GETTER(get_code, error, NSInteger, self->code)
GETTER(get_text, error, struct string *, self->text)

PUBLIC_CLASS(NSError);
struct class_spec error_class = {
    .name = "NSError",
    .parent = &object_class,
    .size = sizeof(struct error),
    .methods =
        (const struct method[]){
            METHOD("domain", get_domain),
            METHOD("code", get_code),
            METHOD("localizedDescription", get_text),
            METHOD("description", get_text),
            METHOD("dealloc", dealloc),
            {0},
        },
};
