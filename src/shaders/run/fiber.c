#include "run/fiber.h"

#include <sys/mman.h>

enum {
    STACK_BYTES = 256 << 10,
    GUARD_BYTES = 192 << 10 /* More than a shader's largest frame. */
};

/* These exist if the program has AddressSanitizer. */
extern void sanitizer_start_switch(void **saved, const void *stack,
                                   size_t size) __asm__("__sanitizer_start_switch_fiber")
    __attribute__((weak));
extern void sanitizer_finish_switch(void *saved, const void **old_stack,
                                    size_t *old_size) __asm__("__sanitizer_finish_switch_fiber")
    __attribute__((weak));

#ifdef FIBER_USES_UCONTEXT
static void prepare(struct fiber *fiber, char *stack, void (*run)(void))
{
    getcontext(&fiber->context);
    fiber->context.uc_stack = (stack_t){.ss_sp = stack, .ss_size = STACK_BYTES};
    makecontext(&fiber->context, run, 0);
}

static void swap(struct fiber *from, struct fiber *to)
{
    swapcontext(&from->context, &to->context);
}
#else
/* swapcontext() would make a system call each time. */
__attribute__((visibility("hidden"))) void swap_stacks(void ***from, void **to);
__asm__(".pushsection .text\n"
        ".globl swap_stacks\n"
        ".hidden swap_stacks\n"
        ".type swap_stacks, @function\n"
        "swap_stacks:\n"
        "  push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15\n"
        "  mov %rsp, (%rdi)\n"
        "  mov %rsi, %rsp\n"
        "  pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp\n"
        "  pop %rax\n"
        "  jmp *%rax\n"
        ".size swap_stacks, . - swap_stacks\n"
        ".popsection\n");

/* Six registers, where to go, and a return address of zero. */
static void prepare(struct fiber *fiber, char *stack, void (*run)(void))
{
    fiber->top = (void **)(stack + STACK_BYTES) - 8;
    fiber->top[6] = (void *)run;
}

static void swap(struct fiber *from, struct fiber *to)
{
    swap_stacks(&from->top, to->top);
}
#endif

bool fiber_init(struct fiber *fiber, void (*run)(void))
{
    char *pages = mmap(NULL, GUARD_BYTES + STACK_BYTES, PROT_NONE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (pages == MAP_FAILED)
        return false;
    if (mprotect(pages + GUARD_BYTES, STACK_BYTES, PROT_READ | PROT_WRITE) != 0) {
        munmap(pages, GUARD_BYTES + STACK_BYTES);
        return false;
    }
    fiber->stack = pages + GUARD_BYTES;
    fiber->stack_size = STACK_BYTES;
    prepare(fiber, pages + GUARD_BYTES, run);
    return true;
}

void fiber_finish(struct fiber *fiber)
{
    munmap((char *)fiber->stack - GUARD_BYTES, GUARD_BYTES + STACK_BYTES);
}

void fiber_arrive(struct fiber *from)
{
    if (sanitizer_finish_switch)
        sanitizer_finish_switch(NULL, &from->stack, &from->stack_size);
}

/* Switches go between the thread's stack and a fiber, so `to` is also what switches back. */
void fiber_switch(struct fiber *from, struct fiber *to)
{
    void *saved = NULL;
    if (sanitizer_start_switch)
        sanitizer_start_switch(&saved, to->stack, to->stack_size);
    swap(from, to);
    if (sanitizer_finish_switch)
        sanitizer_finish_switch(saved, &to->stack, &to->stack_size);
}
