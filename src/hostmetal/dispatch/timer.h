/* dispatch_after(), and the arithmetic of dispatch_time_t. */
#ifndef HOSTMETAL_DISPATCH_TIMER_H
#define HOSTMETAL_DISPATCH_TIMER_H

void timers_init(void);

#endif
