/* An Objective-C exception is a C++ exception of a type of ours, as on a Mac. So each language's
 * handlers and destructors see the other's. */
#ifndef HOSTMETAL_RUNTIME_EXCEPTION_H
#define HOSTMETAL_RUNTIME_EXCEPTION_H

#include "runtime/class.h"
#include "runtime/cxx_library.h"

typedef void uncaught_handler(id exception);

void exceptions_init(void);
/* Runs before the process aborts. May be NULL. */
extern _Atomic(uncaught_handler *) uncaught_exception_handler;

/* What @throw calls. The exception owns the object. */
HOSTMETAL_EXTERN _Noreturn void hostmetal_exception_throw(id object);

/* The rest of what clang calls under Apple's ABI. */
HOSTMETAL_EXTERN void objc_exception_rethrow(void);
HOSTMETAL_EXTERN void *objc_begin_catch(struct _Unwind_Exception *exception);
HOSTMETAL_EXTERN void objc_end_catch(void);
HOSTMETAL_EXTERN void objc_terminate(void);
HOSTMETAL_EXTERN personality apple_personality __asm__("__objc_personality_v0");

/* These take the place of GCC's, so that code for its ABI throws and catches the same exceptions.
 */
HOSTMETAL_EXTERN _Noreturn void objc_exception_throw(id object);
HOSTMETAL_EXTERN personality gnu_personality __asm__("__gnu_objc_personality_v0");

#endif
