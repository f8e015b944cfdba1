/* MTLSharedEvent and its listener. */
#ifndef VKMETAL_SHARED_EVENT_H
#define VKMETAL_SHARED_EVENT_H

#include <vkmetal/types.h>

#define VKMTL_WAIT_FOREVER UINT64_MAX

/* Runs on the listener's thread, one at a time, never inside the call that signals. */
typedef void (*vkmtl_shared_event_callback)(vkmtl_shared_event *event, uint64_t value,
                                            void *context);
/* Runs on any thread. */
typedef void (*vkmtl_dispose_callback)(void *context);

VKMTL_API uint64_t vkmtl_shared_event_signaled_value(vkmtl_shared_event *event);
/* Sets any value, a lower one too. */
VKMTL_API void vkmtl_shared_event_set_signaled_value(vkmtl_shared_event *event, uint64_t value);
/* True once the event is at or above `value`; false on timeout. */
VKMTL_API bool vkmtl_shared_event_wait_until_signaled_value(vkmtl_shared_event *event,
                                                            uint64_t value, uint64_t timeout_ms);

VKMTL_API vkmtl_shared_event_listener *vkmtl_shared_event_listener_new(void);
/* Calls `callback` once the event is at or above `value`, unless the event dies first. `dispose`,
 * which may be NULL, runs exactly once in every case: after the callback, when the event dies, or
 * before this returns false because the notification could not be registered. */
VKMTL_API bool vkmtl_shared_event_notify_listener(vkmtl_shared_event *event,
                                                  vkmtl_shared_event_listener *listener,
                                                  uint64_t value,
                                                  vkmtl_shared_event_callback callback,
                                                  void *context, vkmtl_dispose_callback dispose);

/* To reach another process a handle goes over XPC on macOS; for Linux see <vkmetal/hostmetal.h>. */
VKMTL_API vkmtl_shared_event_handle *
vkmtl_shared_event_new_shared_event_handle(vkmtl_shared_event *event);

#endif
