#include "runtime/cxx_library.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static struct cxx_library library;

static const struct {
    const char *name;
    void **address;
} symbols[] = {
    {"__gxx_personality_v0", (void **)&library.personality},
    {"__cxa_allocate_exception", (void **)&library.allocate_exception},
    {"__cxa_throw", (void **)&library.throw_exception},
    {"__cxa_rethrow", (void **)&library.rethrow},
    {"__cxa_begin_catch", (void **)&library.begin_catch},
    {"__cxa_end_catch", (void **)&library.end_catch},
    {"__cxa_current_exception_type", (void **)&library.current_type},
    {"_ZSt9terminatev", (void **)&library.terminate},
    {"_ZSt13set_terminatePFvvE", (void **)&library.set_terminate},
    {"_ZTISt9type_info", (void **)&library.type_of_types},
};

static bool find_symbols(void *scope)
{
    for (size_t i = 0; i < sizeof(symbols) / sizeof(*symbols); i++) {
        *symbols[i].address = dlsym(scope, symbols[i].name);
        if (!*symbols[i].address)
            return false;
    }
    return true;
}

static void load(void)
{
    if (find_symbols(RTLD_DEFAULT))
        return;
    void *scope = dlopen("libstdc++.so.6", RTLD_LAZY);
    if (scope && find_symbols(scope))
        return;
    fprintf(stderr, "hostmetal: exceptions need the C++ library: %s\n", dlerror());
    abort();
}

const struct cxx_library *cxx_library(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return &library;
}
