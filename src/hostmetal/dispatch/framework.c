#include "runtime/framework.h"
#include "dispatch/data_object.h"
#include "dispatch/queues.h"
#include "dispatch/strand.h"
#include "dispatch/timer.h"
#include "dispatch/waiting.h"

static void init(void)
{
    strands_init();
    timers_init();
    scheduler_init();
    once_init();
    queues_init();
    dispatch_data_init();
}

FRAMEWORK(dispatch, .level = LEVEL_DISPATCH, .init = init,
          .classes = CLASSES(&dispatch_queue_class, &root_queue_class, &queue_attribute_class,
                             &dispatch_semaphore_class, &dispatch_group_class, &dispatch_data_class,
                             &empty_data_class));
