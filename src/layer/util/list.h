/* Intrusive doubly linked lists. All zeroes is an empty list, and a link that is in none. */
#ifndef LAYER_UTIL_LIST_H
#define LAYER_UTIL_LIST_H

#include <stddef.h>

#define CONTAINER_OF(pointer, type, member)                                                        \
    ((type *)(void *)((char *)(pointer)-offsetof(type, member)))

struct link {
    struct link *next;
    struct link **referrer;
};

struct list {
    struct link *first;
};

static inline void list_add(struct list *list, struct link *link)
{
    *link = (struct link){.next = list->first, .referrer = &list->first};
    if (link->next)
        link->next->referrer = &link->next;
    list->first = link;
}

static inline void list_remove(struct link *link)
{
    if (!link->referrer)
        return;
    *link->referrer = link->next;
    if (link->next)
        link->next->referrer = link->referrer;
    *link = (struct link){0};
}

#endif
