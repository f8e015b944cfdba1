#include "dispatch/queues.h"

#include <stdlib.h>
#include <string.h>

#include "system/clock.h"
#include "system/thread.h"

struct dispatch_queue_attr_s {
    Class isa;
};

struct specific {
    struct list link;
    const void *key;
    struct work destructor; /* Its context is the value. */
};

/* The first is the default. */
static const struct {
    const char *label;
    intptr_t service, priority;
} global_kinds[] = {
    {"com.apple.root.default-qos", QOS_CLASS_DEFAULT, DISPATCH_QUEUE_PRIORITY_DEFAULT},
    {"com.apple.root.user-interactive-qos", QOS_CLASS_USER_INTERACTIVE, QOS_CLASS_USER_INTERACTIVE},
    {"com.apple.root.user-initiated-qos", QOS_CLASS_USER_INITIATED, DISPATCH_QUEUE_PRIORITY_HIGH},
    {"com.apple.root.utility-qos", QOS_CLASS_UTILITY, DISPATCH_QUEUE_PRIORITY_LOW},
    {"com.apple.root.background-qos", QOS_CLASS_BACKGROUND, DISPATCH_QUEUE_PRIORITY_BACKGROUND},
};

#define GLOBAL_COUNT (sizeof(global_kinds) / sizeof(*global_kinds))

static struct dispatch_queue_s global_queues[GLOBAL_COUNT];
static struct dispatch_queue_attr_s serial_attribute, concurrent_attribute;
struct dispatch_queue_attr_s *const hostmetal_concurrent_attribute = &concurrent_attribute;

static void queue_init(dispatch_queue_t queue, const char *label, bool is_concurrent)
{
    queue->label = label;
    queue->is_concurrent = is_concurrent;
    list_init(&queue->waiting);
    list_init(&queue->specifics);
}

void queues_init(void)
{
    serial_attribute.isa = concurrent_attribute.isa = queue_attribute_class.runtime;
    main_queue.object.isa = root_queue_class.runtime;
    queue_init(&main_queue, "com.apple.main-thread", false);
    for (size_t i = 0; i < GLOBAL_COUNT; i++) {
        global_queues[i].object.isa = root_queue_class.runtime;
        queue_init(&global_queues[i], global_kinds[i].label, true);
    }
}

dispatch_queue_t default_queue(void)
{
    return &global_queues[0];
}

static bool require_queue(struct call call, const void *queue)
{
    return require_class(call, queue, &dispatch_queue_class, "the queue");
}

/* The main queue and the global ones ignore what would change them. */
static bool is_programs_queue(struct call call, const void *queue)
{
    return require_queue(call, queue) && !object_is(queue, &root_queue_class);
}

struct item *checked_item(struct call call, dispatch_queue_t queue, struct work work)
{
    return require_queue(call, queue) ? item_new(call, queue, work) : NULL;
}

dispatch_queue_t dispatch_get_main_queue(void)
{
    return &main_queue;
}

dispatch_queue_t dispatch_get_global_queue(intptr_t priority, uintptr_t flags)
{
    /* The one flag that a Mac accepts, though it is reserved, asks for more threads. */
    for (size_t i = 0; i < GLOBAL_COUNT && (flags & ~(uintptr_t)2) == 0; i++) {
        if (priority == global_kinds[i].service || priority == global_kinds[i].priority)
            return &global_queues[i];
    }
    return NULL;
}

void dispatch_main(void)
{
    if (!REQUIRE(THIS_FUNCTION, thread_is_main(), "this is not the main thread"))
        abort();
    for (;;)
        main_queue_run_one(NEVER, &(bool){false});
}

dispatch_queue_attr_t dispatch_queue_attr_make_with_qos_class(dispatch_queue_attr_t attribute,
                                                              dispatch_qos_class_t service,
                                                              int relative_priority)
{
    if (!dispatch_get_global_queue(service, 0) || relative_priority > 0 ||
        relative_priority < QOS_MIN_RELATIVE_PRIORITY)
        return NULL;
    return attribute ? attribute : &serial_attribute;
}

dispatch_queue_attr_t
dispatch_queue_attr_make_with_autorelease_frequency(dispatch_queue_attr_t attribute,
                                                    dispatch_autorelease_frequency_t frequency)
{
    if (!REQUIRE(THIS_FUNCTION, frequency <= DISPATCH_AUTORELEASE_FREQUENCY_NEVER,
                 "%lu is not a frequency", frequency))
        return NULL;
    return attribute ? attribute : &serial_attribute;
}

static dispatch_queue_t create(struct call call, const char *label, dispatch_queue_attr_t attribute,
                               dispatch_queue_t target)
{
    if ((attribute && !require_class(call, attribute, &queue_attribute_class, "the attribute")) ||
        (target && !require_queue(call, target)))
        return NULL;
    const size_t size = label ? strlen(label) + 1 : 1;
    char *copy = allocate(call, size);
    dispatch_queue_t queue = copy ? object_new(call, &dispatch_queue_class) : NULL;
    if (!queue) {
        free(copy);
        return NULL;
    }
    queue_init(queue, memcpy(copy, label ? label : "", size), attribute == &concurrent_attribute);
    queue->target = object_retain(target ? target : default_queue());
    return queue;
}

dispatch_queue_t dispatch_queue_create(const char *label, dispatch_queue_attr_t attribute)
{
    return create(THIS_FUNCTION, label, attribute, NULL);
}

dispatch_queue_t dispatch_queue_create_with_target(const char *label,
                                                   dispatch_queue_attr_t attribute,
                                                   dispatch_queue_t target)
{
    return create(THIS_FUNCTION, label, attribute, target);
}

static void do_nothing(void *unused UNUSED)
{
}

void dispatch_set_target_queue(dispatch_object_t object, dispatch_queue_t target)
{
    dispatch_queue_t queue = object;
    target = target ? target : default_queue();
    if (!is_programs_queue(THIS_FUNCTION, queue) || !require_queue(THIS_FUNCTION, target))
        return;
    pthread_mutex_lock(&scheduler_lock);
    dispatch_queue_t at = target;
    while (at && at != queue)
        at = at->target;
    const bool changes_now = !at && !queue->admitted_count;
    dispatch_queue_t old_target = changes_now ? queue->target : NULL;
    if (changes_now)
        queue->target = object_retain(target);
    pthread_mutex_unlock(&scheduler_lock);
    object_release(old_target);
    if (changes_now || !REQUIRE(THIS_FUNCTION, !at, "the queue would be its own target"))
        return;
    struct item *item = item_new(THIS_FUNCTION, queue, FUNCTION_WORK(do_nothing, NULL));
    if (item) {
        item->is_barrier = true;
        item->new_target = object_retain(target);
    }
    item_submit(item);
}

void dispatch_retain(dispatch_object_t object)
{
    if (require_class(THIS_FUNCTION, object, &dispatch_object_class, "the object"))
        object_retain(object);
}

void dispatch_release(dispatch_object_t object)
{
    if (require_class(THIS_FUNCTION, object, &dispatch_object_class, "the object"))
        object_release(object);
}

void dispatch_suspend(dispatch_object_t object)
{
    if (!is_programs_queue(THIS_FUNCTION, object))
        return;
    pthread_mutex_lock(&scheduler_lock);
    ((dispatch_queue_t)object)->suspend_count++;
    pthread_mutex_unlock(&scheduler_lock);
}

void dispatch_resume(dispatch_object_t object)
{
    dispatch_queue_t queue = object;
    if (!is_programs_queue(THIS_FUNCTION, queue))
        return;
    pthread_mutex_lock(&scheduler_lock);
    if (REQUIRE(THIS_FUNCTION, queue->suspend_count, "the queue is not suspended")) {
        queue->suspend_count--;
        queue_advance(queue);
    }
    pthread_mutex_unlock(&scheduler_lock);
}

const char *dispatch_queue_get_label(dispatch_queue_t queue)
{
    if (!queue)
        queue = current_queue() ? current_queue() : default_queue();
    return require_queue(THIS_FUNCTION, queue) ? queue->label : "";
}

void dispatch_assert_queue(dispatch_queue_t queue)
{
    if (require_queue(THIS_FUNCTION, queue) && !is_on_queue(queue))
        refuse(THIS_FUNCTION, "this thread is not on the queue \"%s\"", queue->label);
}

void dispatch_assert_queue_not(dispatch_queue_t queue)
{
    if (require_queue(THIS_FUNCTION, queue) && is_on_queue(queue))
        refuse(THIS_FUNCTION, "this thread is on the queue \"%s\"", queue->label);
}

static struct specific *find_specific(dispatch_queue_t queue, const void *key)
{
    for (struct list *link = queue->specifics.next; link != &queue->specifics; link = link->next) {
        if (CONTAINER_OF(link, struct specific, link)->key == key)
            return CONTAINER_OF(link, struct specific, link);
    }
    return NULL;
}

static void specific_free(struct specific *specific)
{
    if (specific && specific->destructor.function)
        item_submit(item_new(THIS_FUNCTION, default_queue(), specific->destructor));
    free(specific);
}

void dispatch_queue_set_specific(dispatch_queue_t queue, const void *key, void *context,
                                 dispatch_function_t destructor)
{
    if (!require_queue(THIS_FUNCTION, queue) || !key)
        return;
    struct specific *added = context ? allocate(THIS_FUNCTION, sizeof(*added)) : NULL;
    pthread_mutex_lock(&scheduler_lock);
    struct specific *replaced = find_specific(queue, key);
    if (replaced)
        list_remove(&replaced->link);
    if (added) {
        *added = (struct specific){.key = key, .destructor = FUNCTION_WORK(destructor, context)};
        list_append(&queue->specifics, &added->link);
    }
    pthread_mutex_unlock(&scheduler_lock);
    specific_free(replaced);
}

static void *get_specific(dispatch_queue_t queue, const void *key, bool asks_targets)
{
    const struct specific *found = NULL;
    pthread_mutex_lock(&scheduler_lock);
    for (; queue && !found; queue = asks_targets ? queue->target : NULL)
        found = find_specific(queue, key);
    void *context = found ? found->destructor.context : NULL;
    pthread_mutex_unlock(&scheduler_lock);
    return context;
}

void *dispatch_queue_get_specific(dispatch_queue_t queue, const void *key)
{
    return require_queue(THIS_FUNCTION, queue) ? get_specific(queue, key, false) : NULL;
}

void *dispatch_get_specific(const void *key)
{
    return get_specific(current_queue(), key, true);
}

static void dealloc(dispatch_queue_t self, SELECTOR)
{
    if (self->suspend_count)
        refuse(THIS_METHOD, "the queue \"%s\" was released while suspended", self->label);
    for (struct list *link = self->specifics.next, *next; link != &self->specifics; link = next) {
        next = link->next;
        specific_free(CONTAINER_OF(link, struct specific, link));
    }
    object_release(self->target);
    free((void *)self->label);
    free(self);
}

struct class_spec dispatch_object_class = {
    .name = "OS_dispatch_object",
    .parent = &object_class,
    .protocols = {"OS_dispatch_object"},
    .class_methods = no_alloc_methods,
};

struct class_spec dispatch_queue_class = {
    .name = "OS_dispatch_queue",
    .parent = &dispatch_object_class,
    .size = sizeof(struct dispatch_queue_s),
    .protocols = {"OS_dispatch_queue"},
    .methods = (const struct method[]){METHOD("dealloc", dealloc), {0}},
};

struct class_spec root_queue_class = {
    .name = "OS_dispatch_queue_root",
    .parent = &dispatch_queue_class,
    .methods = uncounted_methods,
};

struct class_spec queue_attribute_class = {
    .name = "OS_dispatch_queue_attr",
    .parent = &dispatch_object_class,
    .protocols = {"OS_dispatch_queue_attr"},
    .methods = uncounted_methods,
};
