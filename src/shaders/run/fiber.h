/* Stacks that one thread takes turns on. */
#ifndef SHADERS_RUN_FIBER_H
#define SHADERS_RUN_FIBER_H

#include <stdbool.h>
#include <stddef.h>

#if !defined(__x86_64__) && !defined(FIBER_USES_UCONTEXT)
#define FIBER_USES_UCONTEXT
#endif
#ifdef FIBER_USES_UCONTEXT
#include <ucontext.h>
#endif

/* One that is all zero stands for the thread's own stack. */
struct fiber {
#ifdef FIBER_USES_UCONTEXT
    ucontext_t context;
#else
    void **top;
#endif
    const void *stack;
    size_t stack_size;
};

/* `run` starts at the first switch to the fiber, calls fiber_arrive(), and never returns. */
bool fiber_init(struct fiber *fiber, void (*run)(void));
void fiber_finish(struct fiber *fiber);
void fiber_arrive(struct fiber *from);
void fiber_switch(struct fiber *from, struct fiber *to);

#endif
