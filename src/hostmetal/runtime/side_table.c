#include "runtime/side_table.h"

#include <stdlib.h>

#include "runtime/selectors.h"
#include "system/fork.h"
#include "system/list.h"

enum {
    BUCKET_BITS = 14,
    POLICY_RETAINS = 1,
    POLICY_COPIES = 2,
    POLICY_IS_ATOMIC = 0x300
};

/* The table finds an object's record by the object's address, and a weak reference by its own. */
struct node {
    _Atomic(struct node *) next;
    const void *address;
};

struct record {
    struct node node;
    struct list weak_references, associations;
};

struct weak_reference {
    struct node node;
    struct list link;
    struct record *record;
};

struct association {
    struct list link;
    const void *key;
    id value;
    objc_AssociationPolicy policy;
};

/* Also guards every weak reference's value. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static _Atomic(struct node *) buckets[1 << BUCKET_BITS];
static atomic_bool has_been_used; /* Until then, the buckets' pages stay untouched. */

void side_table_init(void)
{
    hold_across_fork(&lock, NULL);
}

static _Atomic(struct node *) *bucket_of(const void *address)
{
    return &buckets[(uintptr_t)address * UINT64_C(0x9E3779B97F4A7C15) >> (64 - BUCKET_BITS)];
}

bool side_table_may_hold(const void *object)
{
    return has_been_used && *bucket_of(object);
}

/* The link that leads to the address's node, or the NULL that ends its bucket. */
static _Atomic(struct node *) *link_to(const void *address)
{
    _Atomic(struct node *) *link = bucket_of(address);
    for (struct node *node; (node = *link) && node->address != address;)
        link = &node->next;
    return link;
}

static void *insert(struct call call, const void *address, size_t size)
{
    struct node *node = allocate(call, size);
    if (node) {
        node->address = address;
        *link_to(address) = node;
        has_been_used = true;
    }
    return node;
}

static void erase(struct node *node)
{
    *link_to(node->address) = node->next;
    free(node);
}

static struct record *find_record(const void *object)
{
    return (struct record *)*link_to(object);
}

static struct record *need_record(struct call call, const void *object)
{
    struct record *record = find_record(object);
    if (!record && (record = insert(call, object, sizeof(*record)))) {
        list_init(&record->weak_references);
        list_init(&record->associations);
    }
    return record;
}

static void erase_if_empty(struct record *record)
{
    if (record && !list_first(&record->weak_references) && !list_first(&record->associations))
        erase(&record->node);
}

static void erase_weak(struct weak_reference *reference)
{
    *(id *)reference->node.address = nil;
    list_remove(&reference->link);
    erase(&reference->node);
}

void weak_store(struct call call, id *slot, id object)
{
    pthread_mutex_lock(&lock);
    struct weak_reference *reference = (struct weak_reference *)*link_to((void *)slot);
    if (reference) {
        struct record *previous = reference->record;
        erase_weak(reference);
        erase_if_empty(previous);
    }
    struct record *record = object ? need_record(call, object) : NULL;
    reference = record ? insert(call, (void *)slot, sizeof(*reference)) : NULL;
    if (reference) {
        reference->record = record;
        list_append(&record->weak_references, &reference->link);
    }
    *slot = reference ? object : nil;
    erase_if_empty(record);
    pthread_mutex_unlock(&lock);
}

id weak_load(id *slot)
{
    pthread_mutex_lock(&lock);
    id object = *slot;
    if (object && !SEND(BOOL, object, selectors.retain_weak))
        object = nil;
    pthread_mutex_unlock(&lock);
    return object;
}

void side_table_clear_weak(const void *object)
{
    pthread_mutex_lock(&lock);
    struct record *record = find_record(object);
    if (record) {
        struct list *const head = &record->weak_references;
        for (struct list *link = head->next, *next; link != head; link = next) {
            next = link->next;
            erase_weak(CONTAINER_OF(link, struct weak_reference, link));
        }
        if (!list_first(&record->associations))
            erase(&record->node);
    }
    pthread_mutex_unlock(&lock);
}

static struct association *find_association(struct record *record, const void *key)
{
    if (!record)
        return NULL;
    for (struct list *link = record->associations.next; link != &record->associations;
         link = link->next) {
        if (CONTAINER_OF(link, struct association, link)->key == key)
            return CONTAINER_OF(link, struct association, link);
    }
    return NULL;
}

/* Outside the lock, as a release may run any code. */
static void association_free(struct association *association)
{
    if (association && association->policy & POLICY_RETAINS)
        SEND(void, association->value, selectors.release);
    free(association);
}

void objc_setAssociatedObject(id object, const void *key, id value, objc_AssociationPolicy policy)
{
    if (!object) {
        (void)REQUIRE(THIS_FUNCTION, !value, "the object is nil");
        return;
    }
    struct association *added = value ? allocate(THIS_FUNCTION, sizeof(*added)) : NULL;
    if (added) {
        if (policy & POLICY_COPIES)
            value = SEND_POINTER(id, value, selectors.copy_with_zone, NULL);
        else if (policy & POLICY_RETAINS)
            value = SEND(id, value, selectors.retain);
        *added = (struct association){.key = key, .value = value, .policy = policy};
    }
    pthread_mutex_lock(&lock);
    struct record *record = need_record(THIS_FUNCTION, object);
    struct association *dropped = record ? find_association(record, key) : added;
    if (dropped)
        list_remove(&dropped->link);
    if (record && added)
        list_append(&record->associations, &added->link);
    erase_if_empty(record);
    pthread_mutex_unlock(&lock);
    association_free(dropped);
}

id objc_getAssociatedObject(id object, const void *key)
{
    pthread_mutex_lock(&lock);
    const struct association *association = find_association(find_record(object), key);
    id value = association ? association->value : nil;
    const bool is_atomic = value && association->policy & POLICY_IS_ATOMIC;
    if (is_atomic)
        SEND(id, value, selectors.retain);
    pthread_mutex_unlock(&lock);
    return is_atomic ? SEND(id, value, selectors.autorelease) : value;
}

void objc_removeAssociatedObjects(id object)
{
    struct list *link;
    do {
        pthread_mutex_lock(&lock);
        struct record *record = find_record(object);
        link = record ? list_first(&record->associations) : NULL;
        if (link)
            list_remove(link);
        erase_if_empty(record);
        pthread_mutex_unlock(&lock);
        association_free(link ? CONTAINER_OF(link, struct association, link) : NULL);
    } while (link);
}

void side_table_forget(const void *object)
{
    side_table_clear_weak(object);
    objc_removeAssociatedObjects((id)object);
}
