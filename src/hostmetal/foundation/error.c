#include "foundation/error.h"

#include "foundation/dictionary.h"
#include "foundation/string.h"
#include "runtime/autorelease.h"

STRING_CONSTANT(NSErrorDomain, NSCocoaErrorDomain, "NSCocoaErrorDomain");
STRING_CONSTANT(NSErrorDomain, NSPOSIXErrorDomain, "NSPOSIXErrorDomain");
STRING_CONSTANT(NSErrorDomain, NSOSStatusErrorDomain, "NSOSStatusErrorDomain");
STRING_CONSTANT(NSErrorUserInfoKey, NSLocalizedDescriptionKey, "NSLocalizedDescription");
STRING_CONSTANT(NSErrorUserInfoKey, NSLocalizedFailureReasonErrorKey, "NSLocalizedFailureReason");
STRING_CONSTANT(NSErrorUserInfoKey, NSUnderlyingErrorKey, "NSUnderlyingError");

struct error {
    struct object object;
    struct string *domain;
    NSInteger code;
    struct dictionary *info; /* May be NULL. */
};

/* Consumes `error`, as an init method does. */
static struct error *fill(struct call call, struct error *error, const void *domain, NSInteger code,
                          const void *info)
{
    if (!error || !require_text(call, domain, "the domain") ||
        (info && !require_class(call, info, &dictionary_class, "the user information"))) {
        object_release(error);
        return NULL;
    }
    error->domain = object_immutable_copy(domain);
    error->code = code;
    error->info = object_immutable_copy(info);
    return error;
}

struct error *error_with(struct call call, NSString *domain, NSInteger code, const char *text)
{
    const void *key = NSLocalizedDescriptionKey, *value = autorelease(string_new(call, text));
    return autorelease(fill(call, object_new(call, &error_class), domain, code,
                            dictionary_with(call, &key, &value, value != NULL)));
}

static struct error *init_with_domain(struct error *self, SELECTOR, id domain, NSInteger code,
                                      id info)
{
    return fill(THIS_METHOD, self, domain, code, info);
}

static struct error *with_domain(Class self, SELECTOR, id domain, NSInteger code, id info)
{
    return autorelease(
        fill(THIS_METHOD, object_new_of_class(THIS_METHOD, self), domain, code, info));
}

static struct string *text_for(const struct error *error, NSErrorUserInfoKey key)
{
    const void *value = error->info ? dictionary_get(error->info, key) : NULL;
    return object_is(value, &string_class) ? lend(value) : NULL;
}

static struct string *get_text(const struct error *self, SELECTOR)
{
    struct string *text = text_for(self, NSLocalizedDescriptionKey);
    return text ? text
                : autorelease(string_new_printf(THIS_METHOD, "%s error %ld",
                                                string_text(self->domain), self->code));
}

static BOOL is_equal(struct error *self, SELECTOR, const struct error *other)
{
    return (BOOL)(object_is(other, &error_class) && self->code == other->code &&
                  object_equals(self->domain, other->domain) &&
                  object_equals(self->info, other->info));
}

static void dealloc(struct error *self, SELECTOR)
{
    object_release(self->domain);
    object_release(self->info);
    object_free(self);
}

GETTER(get_domain, error, struct string *, lend(self->domain))
GETTER(get_code, error, NSInteger, self->code)
GETTER(get_info, error, struct dictionary *,
       self->info ? lend(self->info) : dictionary_with(THIS_METHOD, NULL, NULL, 0))
GETTER(get_reason, error, struct string *, text_for(self, NSLocalizedFailureReasonErrorKey))

PUBLIC_CLASS(NSError);
struct class_spec error_class = {
    .name = "NSError",
    .parent = &object_class,
    .size = sizeof(struct error),
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("init", refuse_plain_init),
            METHOD("initWithDomain:code:userInfo:", init_with_domain),
            METHOD("domain", get_domain),
            METHOD("code", get_code),
            METHOD("userInfo", get_info),
            METHOD("localizedDescription", get_text),
            METHOD("localizedFailureReason", get_reason),
            METHOD("description", get_text),
            METHOD("isEqual:", is_equal),
            METHOD("hash", get_code),
            METHOD("copyWithZone:", copy_by_retaining),
            METHOD("dealloc", dealloc),
            {0},
        },
    .class_methods =
        (const struct method[]){METHOD("errorWithDomain:code:userInfo:", with_domain), {0}},
};
