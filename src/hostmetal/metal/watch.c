#include "metal/watch.h"

/* Each is NULL or the root of a heap. */
static struct watch *meld(struct watch *a, struct watch *b)
{
    if (!a || !b)
        return a ? a : b;
    const bool a_leads = a->value != b->value ? a->value < b->value : a->order < b->order;
    struct watch *parent = a_leads ? a : b, *child = a_leads ? b : a;
    child->before = parent;
    child->sibling = parent->child;
    if (child->sibling)
        child->sibling->before = child;
    parent->child = child;
    return parent;
}

/* Makes the first of a chain of siblings a root. */
static struct watch *take(struct watch **chain)
{
    struct watch *watch = *chain;
    if (watch) {
        *chain = watch->sibling;
        watch->before = watch->sibling = NULL;
    }
    return watch;
}

static struct watch *meld_siblings(struct watch *chain)
{
    struct watch *pairs = NULL, *root = NULL;
    while (chain) {
        struct watch *first = take(&chain);
        struct watch *pair = meld(first, take(&chain));
        pair->sibling = pairs;
        pairs = pair;
    }
    while (pairs)
        root = meld(take(&pairs), root);
    return root;
}

void watches_add(struct watches *watches, struct watch *watch)
{
    watch->order = watches->added++;
    watch->before = watch->sibling = watch->child = NULL;
    watches->first = meld(watches->first, watch);
}

bool watches_contain(const struct watches *watches, const struct watch *watch)
{
    return watch == watches->first || watch->before;
}

void watches_remove(struct watches *watches, struct watch *watch)
{
    if (!watch->before)
        watches->first = NULL;
    else if (watch->before->child == watch)
        watch->before->child = watch->sibling;
    else
        watch->before->sibling = watch->sibling;
    if (watch->sibling)
        watch->sibling->before = watch->before;
    watches->first = meld(watches->first, meld_siblings(watch->child));
    watch->before = watch->sibling = watch->child = NULL;
}
