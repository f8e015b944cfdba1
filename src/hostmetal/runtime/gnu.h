/* GCC's runtime from the inside. Compilers emit these layouts, so they cannot change. */
#ifndef HOSTMETAL_RUNTIME_GNU_H
#define HOSTMETAL_RUNTIME_GNU_H

#include <objc/message.h>

struct objc_method {
    SEL selector;
    const char *types;
    IMP function;
};

struct gnu_methods {
    struct gnu_methods *next;
    int count;
    struct objc_method at[];
};

struct gnu_variables {
    int count;
    struct gnu_variable {
        const char *name, *type;
        int offset;
    } at[];
};

struct gnu_protocols {
    struct gnu_protocols *next;
    size_t count;
    struct gnu_protocol *at[];
};

struct gnu_protocol {
    Class isa;
    const char *name;
    struct gnu_protocols *parents;
    const void *method_descriptions[2];
};

struct objc_class {
    Class meta, parent;
    const char *name;
    long version;
    unsigned long flags;
    long instance_size;
    struct gnu_variables *variables;
    struct gnu_methods *methods;
    struct sarray *dispatch_table;
    Class first_child, next_sibling;
    struct gnu_protocols *protocols;
    const void *collector_layout;
};

extern struct objc_mutex *gnu_lock __asm__("__objc_runtime_mutex"); /* Recursive. */
extern int objc_mutex_lock(struct objc_mutex *mutex);
extern int objc_mutex_unlock(struct objc_mutex *mutex);
extern void objc_thread_add(void);
/* Aborts when memory is out, so it serves only while classes load. */
extern void *objc_calloc(size_t count, size_t size);
extern void objc_free(void *memory);
extern void objc_setProperty(id self, SEL selector, ptrdiff_t offset, id value, BOOL is_atomic,
                             BOOL copies);

extern int objc_sizeof_type(const char *encoding);
extern void objc_setEnumerationMutationHandler(void (*handler)(id collection));

extern struct sarray *gnu_unbuilt_table __asm__("__objc_uninstalled_dtable");
/* Rebuilds the dispatch tables of a class and its descendants. */
extern void gnu_update_tables(Class type) __asm__("__objc_update_dispatch_table_for_class");
extern void
gnu_add_protocol(const char *name,
                 struct gnu_protocol *protocol) __asm__("__objc_protocols_add_protocol");
extern IMP (*gnu_find_forwarder)(id receiver, SEL selector) __asm__("__objc_msg_forward2");

#endif
