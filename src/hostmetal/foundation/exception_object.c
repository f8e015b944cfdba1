/* NSException. */
#include <Foundation/NSException.h>

#include "foundation/string_format.h"
#include "runtime/autorelease.h"
#include "runtime/exception.h"
#include "runtime/framework.h"

STRING_CONSTANT(NSExceptionName, NSGenericException, "NSGenericException");
STRING_CONSTANT(NSExceptionName, NSRangeException, "NSRangeException");
STRING_CONSTANT(NSExceptionName, NSInvalidArgumentException, "NSInvalidArgumentException");
STRING_CONSTANT(NSExceptionName, NSInternalInconsistencyException,
                "NSInternalInconsistencyException");

HOSTMETAL_EXTERN uncaught_handler *NSGetUncaughtExceptionHandler(void);
HOSTMETAL_EXTERN void NSSetUncaughtExceptionHandler(uncaught_handler *handler);

struct exception {
    struct object object;
    id name, reason, info;
};

static struct exception *init_with_name(struct exception *self, SELECTOR, id name, id reason,
                                        id info)
{
    if (self) {
        self->name = object_immutable_copy(name);
        self->reason = object_immutable_copy(reason);
        self->info = object_immutable_copy(info);
    }
    return self;
}

static struct exception *with_name(Class self, SELECTOR, id name, id reason, id info)
{
    return autorelease(
        init_with_name(object_new_of_class(THIS_METHOD, self), selector, name, reason, info));
}

static void raise_self(id self, SELECTOR)
{
    hostmetal_exception_throw(self);
}

static void raise_with_format(Class self, SELECTOR, id name, const struct string *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    id reason = autorelease(string_new_formatted(THIS_METHOD, format, arguments));
    va_end(arguments);
    hostmetal_exception_throw((id)with_name(self, selector, name, reason, nil));
}

static void dealloc(struct exception *self, SELECTOR)
{
    object_release(self->name);
    object_release(self->reason);
    object_release(self->info);
    object_free(self);
}

GETTER(get_name, exception, id, lend(self->name))
GETTER(get_reason, exception, id, lend(self->reason))
GETTER(get_info, exception, id, lend(self->info))
GETTER(get_description, exception, id, lend(self->reason ? self->reason : self->name))

PUBLIC_CLASS(NSException);
static struct class_spec exception_class = {
    .name = "NSException",
    .parent = &object_class,
    .size = sizeof(struct exception),
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("initWithName:reason:userInfo:", init_with_name),
            METHOD("raise", raise_self),
            METHOD("name", get_name),
            METHOD("reason", get_reason),
            METHOD("userInfo", get_info),
            METHOD("description", get_description),
            METHOD("copyWithZone:", copy_by_retaining),
            METHOD("dealloc", dealloc),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("exceptionWithName:reason:userInfo:", with_name),
            METHOD("raise:format:", raise_with_format),
            {0},
        },
};

uncaught_handler *NSGetUncaughtExceptionHandler(void)
{
    return uncaught_exception_handler;
}

void NSSetUncaughtExceptionHandler(uncaught_handler *handler)
{
    uncaught_exception_handler = handler;
}

static void raise_for_mutation(id collection)
{
    id reason = autorelease(string_new_printf(THIS_FUNCTION, "this %s changed inside a for-in loop",
                                              public_class_name(collection)));
    hostmetal_exception_throw(
        (id)with_name(exception_class.runtime, NULL, (id)NSGenericException, reason, nil));
}

static void init(void)
{
    objc_setEnumerationMutationHandler(raise_for_mutation);
}

FRAMEWORK(exception, .level = LEVEL_FOUNDATION, .init = init, .classes = CLASSES(&exception_class));
