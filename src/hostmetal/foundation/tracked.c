#include "foundation/tracked.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "foundation/string.h"
#include "runtime/autorelease.h"
#include "system/fork.h"

/* Guards the list and every label. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct list alive = LIST_EMPTY(alive);
static bool tracing;

void tracking_init(void)
{
    static const char *const spellings[] = {"1", "true", "on", "yes"};
    const char *value = getenv("VKMETAL_TRACE");
    for (size_t i = 0; value && i < sizeof(spellings) / sizeof(*spellings); i++)
        tracing |= strcasecmp(value, spellings[i]) == 0;
    hold_across_fork(&lock, NULL);
}

__attribute__((destructor)) static void list_survivors(void)
{
    if (!tracing)
        return;
    pthread_mutex_lock(&lock);
    size_t count = 0;
    for (struct list *link = alive.next; link != &alive; link = link->next, count++) {
        struct tracked *tracked = CONTAINER_OF(link, struct tracked, link);
        char label[256] = "";
        if (tracked->label)
            snprintf(label, sizeof(label), " \"%.200s\"", string_text(tracked->label));
        make_printable(label);
        fprintf(stderr, "hostmetal trace: alive at exit: %s %p%s, retain count %zu\n",
                public_class_name(tracked), (void *)tracked, label,
                atomic_load(&tracked->object.references));
    }
    fprintf(stderr, "hostmetal trace: %zu Metal object%s alive at exit\n", count,
            count == 1 ? "" : "s");
    pthread_mutex_unlock(&lock);
}

void *tracked_new(struct call call, const struct class_spec *spec)
{
    static _Atomic uint64_t last_serial;
    struct tracked *tracked = object_new(call, spec);
    if (tracked)
        tracked->serial = ++last_serial;
    if (tracked && tracing) {
        pthread_mutex_lock(&lock);
        list_append(&alive, &tracked->link);
        pthread_mutex_unlock(&lock);
    }
    return tracked;
}

void tracked_free(struct tracked *tracked)
{
    if (tracing) {
        pthread_mutex_lock(&lock);
        list_remove(&tracked->link);
        pthread_mutex_unlock(&lock);
    }
    object_release(tracked->label);
    free(tracked);
}

static struct string *get_label(struct tracked *self, SELECTOR)
{
    pthread_mutex_lock(&lock);
    struct string *label = object_retain(self->label);
    pthread_mutex_unlock(&lock);
    return autorelease(label);
}

static void set_label(struct tracked *self, SELECTOR, struct string *label)
{
    if (label && !require_class(THIS_METHOD, label, &string_class, "the label"))
        return;
    label = object_immutable_copy(label);
    pthread_mutex_lock(&lock);
    struct string *previous = self->label;
    self->label = label;
    pthread_mutex_unlock(&lock);
    object_release(previous);
}

struct class_spec tracked_class = {
    .name = "HostTracked",
    .parent = &object_class,
    .size = sizeof(struct tracked),
    .methods =
        (const struct method[]){METHOD("label", get_label), METHOD("setLabel:", set_label), {0}},
    .class_methods = no_alloc_methods,
};
