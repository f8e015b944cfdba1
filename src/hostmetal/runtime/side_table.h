/* What an object has no room for: the weak references to it, and its associated objects. */
#ifndef HOSTMETAL_RUNTIME_SIDE_TABLE_H
#define HOSTMETAL_RUNTIME_SIDE_TABLE_H

#include "runtime/refusal.h"

void side_table_init(void);
/* Takes no lock. False means that the table has nothing for the object. */
bool side_table_may_hold(const void *object);
/* Sets the weak references to a dying object to nil. */
void side_table_clear_weak(const void *object);
/* The same, and releases its associated objects. */
void side_table_forget(const void *object);

/* `slot` is nil or a weak reference. `object` is nil, or the caller keeps it alive. */
void weak_store(struct call call, id *slot, id object);
/* Owned; nil once the object is dying. */
id weak_load(id *slot);

#endif
