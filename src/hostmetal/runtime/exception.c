#include "runtime/exception.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#include "runtime/arc.h"
#include "runtime/image.h"
#include "runtime/object.h"
#include "runtime/selectors.h"
#include "system/fork.h"

/* What the C++ library keeps just after the unwinder's header. */
struct payload {
    id object;
    bool is_owned;
    pthread_t thrower;
    struct list link;
};

/* A std::type_info, with the class that an @catch names after it. */
struct cxx_type {
    const struct type_methods *methods;
    const char *name;
    struct apple_class *catches; /* NULL for id. */
};

/* Its virtual methods. libstdc++ and libc++abi both have the one that matters in fifth place. */
struct type_methods {
    bool (*destructors[2])(void), (*is_pointer)(void), (*is_function)(void);
    bool (*catches)(const struct cxx_type *handler, const struct cxx_type *thrown, void **object);
    bool (*upcast)(void);
};

struct type_table {
    ptrdiff_t offset;
    const struct cxx_type *type;
    struct type_methods methods;
};

HOSTMETAL_EXTERN struct type_table objc_ehtype_vtable;
HOSTMETAL_EXTERN const struct cxx_type OBJC_EHTYPE_id;
const struct cxx_type OBJC_EHTYPE_id = {&objc_ehtype_vtable.methods, "id", NULL};
static const struct cxx_type thrown_type = {&objc_ehtype_vtable.methods, "P11objc_object", NULL};

_Atomic(uncaught_handler *) uncaught_exception_handler;
static terminate_handler *other_terminate_handler;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct list in_flight = LIST_EMPTY(in_flight);

void exceptions_init(void)
{
    hold_across_fork(&lock, NULL);
}

static bool say_no(void)
{
    return false;
}

/* Turns `*object` from the payload into what the handler is given. */
static bool catches(const struct cxx_type *handler, const struct cxx_type *thrown, void **object)
{
    if (thrown != &thrown_type)
        return false;
    id exception = ((struct payload *)*object)->object;
    if (handler->catches &&
        !class_inherits(object_getClass(exception), image_class(handler->catches)))
        return false;
    *object = exception;
    return true;
}

struct type_table objc_ehtype_vtable = {
    .methods = {{say_no, say_no}, say_no, say_no, catches, say_no}};

/* The payload at that address if it is one of ours; given NULL, this thread's latest. */
static struct payload *find_payload(const void *address)
{
    struct payload *found = NULL;
    pthread_mutex_lock(&lock);
    for (struct list *link = in_flight.previous; link != &in_flight && !found;
         link = link->previous) {
        struct payload *payload = CONTAINER_OF(link, struct payload, link);
        if (address ? payload == address : pthread_equal(payload->thrower, pthread_self()))
            found = payload;
    }
    pthread_mutex_unlock(&lock);
    return found;
}

static void report_uncaught(void)
{
    const struct payload *payload =
        cxx_library()->current_type() == &thrown_type ? find_payload(NULL) : NULL;
    if (payload) {
        id object = payload->object, text = nil;
        uncaught_handler *handler = uncaught_exception_handler;
        if (handler)
            handler(object);
        if (class_respondsToSelector(object_getClass(object), selectors.description))
            text = SEND(id, object, selectors.description);
        fprintf(stderr, "hostmetal: uncaught %s: %s\n", public_class_name(object),
                text ? SEND(const char *, text, selectors.utf8_string) : "");
    }
    other_terminate_handler();
}

static void prepare_to_throw(void)
{
    objc_ehtype_vtable.type = cxx_library()->type_of_types;
    other_terminate_handler = cxx_library()->set_terminate(report_uncaught);
}

static void destroy_payload(void *memory)
{
    struct payload *payload = memory;
    pthread_mutex_lock(&lock);
    list_remove(&payload->link);
    pthread_mutex_unlock(&lock);
    if (payload->is_owned)
        object_release(payload->object);
}

static _Noreturn void throw_object(id object, bool is_owned)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, prepare_to_throw);
    struct payload *payload = cxx_library()->allocate_exception(sizeof(*payload));
    *payload = (struct payload){.object = is_owned ? object_retain(object) : object,
                                .is_owned = is_owned,
                                .thrower = pthread_self()};
    pthread_mutex_lock(&lock);
    list_append(&in_flight, &payload->link);
    pthread_mutex_unlock(&lock);
    cxx_library()->throw_exception(payload, &thrown_type, destroy_payload);
    abort();
}

void hostmetal_exception_throw(id object)
{
    throw_object(object, class_respondsToSelector(object_getClass(object), selectors.retain));
}

void objc_exception_throw(id object)
{
    throw_object(object, false);
}

void objc_exception_rethrow(void)
{
    cxx_library()->rethrow();
}

void *objc_begin_catch(struct _Unwind_Exception *exception)
{
    return cxx_library()->begin_catch(exception);
}

void objc_end_catch(void)
{
    cxx_library()->end_catch();
}

void objc_terminate(void)
{
    cxx_library()->terminate();
}

_Unwind_Reason_Code apple_personality(int version, _Unwind_Action actions,
                                      _Unwind_Exception_Class kind,
                                      struct _Unwind_Exception *exception,
                                      struct _Unwind_Context *frame)
{
    return cxx_library()->personality(version, actions, kind, exception, frame);
}

/* GCC's routine catches only exceptions in its own form. */
struct gnu_exception {
    struct _Unwind_Exception header;
    id object;
    uintptr_t notes[2]; /* What its search found. */
};

#define GNU_EXCEPTION_KIND UINT64_C(0x474E55434F424A43) /* GNUCOBJC */

static personality *original_personality;

static void find_original_personality(void)
{
    *(void **)&original_personality = dlsym(RTLD_NEXT, "__gnu_objc_personality_v0");
}

_Unwind_Reason_Code gnu_personality(int version, _Unwind_Action actions,
                                    _Unwind_Exception_Class kind,
                                    struct _Unwind_Exception *exception,
                                    struct _Unwind_Context *frame)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find_original_personality);
    const struct payload *payload =
        actions & (_UA_SEARCH_PHASE | _UA_HANDLER_FRAME) ? find_payload(exception + 1) : NULL;
    if (!payload)
        return original_personality(version, actions, kind, exception, frame);

    struct gnu_exception twin = {.object = payload->object};
    const _Unwind_Reason_Code found =
        original_personality(version, _UA_SEARCH_PHASE, GNU_EXCEPTION_KIND, &twin.header, frame);
    if (actions & _UA_SEARCH_PHASE)
        return found;
    /* Such a handler is given the bare object, and never says when it is done. */
    if (payload->is_owned)
        objc_retainAutorelease(twin.object);
    objc_begin_catch(exception);
    objc_end_catch();
    return original_personality(version, actions, GNU_EXCEPTION_KIND, &twin.header, frame);
}
