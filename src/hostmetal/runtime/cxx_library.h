/* The C++ library's support for exceptions. It is found at the first throw, so that a program
 * which throws nothing never loads it. */
#ifndef HOSTMETAL_RUNTIME_CXX_LIBRARY_H
#define HOSTMETAL_RUNTIME_CXX_LIBRARY_H

#include <stddef.h>
#include <unwind.h>

struct cxx_type;

typedef _Unwind_Reason_Code personality(int version, _Unwind_Action actions,
                                        _Unwind_Exception_Class kind,
                                        struct _Unwind_Exception *exception,
                                        struct _Unwind_Context *frame);
typedef void terminate_handler(void);

struct cxx_library {
    personality *personality;
    void *(*allocate_exception)(size_t size);
    void (*throw_exception)(void *payload, const struct cxx_type *type,
                            void (*destroy)(void *payload));
    void (*rethrow)(void);
    void *(*begin_catch)(struct _Unwind_Exception *exception);
    void (*end_catch)(void);
    const struct cxx_type *(*current_type)(void);
    terminate_handler *terminate, *(*set_terminate)(terminate_handler *handler);
    const struct cxx_type *type_of_types;
};

/* The program's own C++ library, or else libstdc++. Aborts with a message when there is none. */
const struct cxx_library *cxx_library(void);

#endif
