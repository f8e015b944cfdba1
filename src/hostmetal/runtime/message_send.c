/* objc_msgSend and its variants, which GCC's runtime lacks. Each saves the argument registers,
 * looks the method up, restores them and jumps, so arguments on the stack stay where they are.
 * A message to super also swaps its `struct objc_super` for the receiver. */
#include <objc/message.h>

#define BEGIN(name)                                                                                \
    ".text\n.globl " #name "\n.type " #name ", %function\n.p2align 4\n" #name ":\n.cfi_"           \
    "startproc\n"
#define END(name) ".cfi_endproc\n.size " #name ", .-" #name "\n"

/* clang-format off */
#if defined(__x86_64__)

/* %rax counts the vector arguments of a variadic method. */
#define EACH_REGISTER(integer, vector)                                                             \
    integer(rdi, 128) integer(rsi, 136) integer(rdx, 144) integer(rcx, 152)                        \
    integer(r8, 160) integer(r9, 168) integer(rax, 176)                                            \
    vector(0) vector(1) vector(2) vector(3) vector(4) vector(5) vector(6) vector(7)
#define SAVE(name, offset) "mov %" #name ", " #offset "(%rsp)\n"
#define RESTORE(name, offset) "mov " #offset "(%rsp), %" #name "\n"
#define SAVE_VECTOR(n) "movaps %xmm" #n ", 16*" #n "(%rsp)\n"
#define RESTORE_VECTOR(n) "movaps 16*" #n "(%rsp), %xmm" #n "\n"

#define TRAMPOLINE(name, receiver, selector, lookup, after_lookup, return_zero)                    \
    __asm__(BEGIN(name)                                                                            \
            "endbr64\n"                                                                            \
            "test %" #receiver ", %" #receiver "\n"                                                \
            "jz 1f\n"                                                                              \
            "sub $184, %rsp\n"                                                                     \
            ".cfi_adjust_cfa_offset 184\n"                                                         \
            EACH_REGISTER(SAVE, SAVE_VECTOR)                                                       \
            "mov %" #receiver ", %rdi\n"                                                           \
            "mov %" #selector ", %rsi\n"                                                           \
            "call " #lookup "@PLT\n"                                                               \
            "mov %rax, %r11\n"                                                                     \
            EACH_REGISTER(RESTORE, RESTORE_VECTOR)                                                 \
            after_lookup                                                                           \
            "add $184, %rsp\n"                                                                     \
            ".cfi_adjust_cfa_offset -184\n"                                                        \
            "jmp *%r11\n"                                                                          \
            "1:\n" return_zero "ret\n" END(name))

#define ZERO_RESULTS "xor %eax, %eax\nxor %edx, %edx\nxorps %xmm0, %xmm0\nxorps %xmm1, %xmm1\n"

TRAMPOLINE(objc_msgSend, rdi, rsi, objc_msg_lookup, "", ZERO_RESULTS);
TRAMPOLINE(objc_msgSend_fpret, rdi, rsi, objc_msg_lookup, "", ZERO_RESULTS);
TRAMPOLINE(objc_msgSendSuper, rdi, rsi, find_super_method, "mov (%rdi), %rdi\n", "");
TRAMPOLINE(objc_msgSendSuper2, rdi, rsi, find_inherited_method, "mov (%rdi), %rdi\n", "");
/* The address of the result comes first, and is also returned. */
TRAMPOLINE(objc_msgSend_stret, rsi, rdx, objc_msg_lookup, "", "mov %rdi, %rax\n");
TRAMPOLINE(objc_msgSendSuper_stret, rsi, rdx, find_super_method, "mov (%rsi), %rsi\n", "");
TRAMPOLINE(objc_msgSendSuper2_stret, rsi, rdx, find_inherited_method, "mov (%rsi), %rsi\n", "");

#elif defined(__aarch64__)

/* x8 holds the address for a result that is returned in memory. */
#define EACH_PAIR(move)                                                                            \
    #move " x0, x1, [sp, #16]\n" #move " x2, x3, [sp, #32]\n" #move " x4, x5, [sp, #48]\n"         \
    #move " x6, x7, [sp, #64]\n" #move " x8, x9, [sp, #80]\n" #move " q0, q1, [sp, #96]\n"         \
    #move " q2, q3, [sp, #128]\n" #move " q4, q5, [sp, #160]\n" #move " q6, q7, [sp, #192]\n"

#define TRAMPOLINE(name, lookup, after_lookup)                                                     \
    __asm__(BEGIN(name)                                                                            \
            "hint #34\n" /* bti c */                                                               \
            "cbz x0, 1f\n"                                                                         \
            "stp x29, x30, [sp, #-224]!\n"                                                         \
            ".cfi_def_cfa_offset 224\n.cfi_offset x29, -224\n.cfi_offset x30, -216\n"              \
            "mov x29, sp\n"                                                                        \
            EACH_PAIR(stp)                                                                         \
            "bl " #lookup "\n"                                                                     \
            "mov x16, x0\n"                                                                        \
            EACH_PAIR(ldp)                                                                         \
            after_lookup                                                                           \
            "ldp x29, x30, [sp], #224\n"                                                           \
            ".cfi_def_cfa_offset 0\n.cfi_restore x29\n.cfi_restore x30\n"                          \
            "br x16\n"                                                                             \
            "1:\n"                                                                                 \
            "mov x1, #0\nmovi d0, #0\nmovi d1, #0\nmovi d2, #0\nmovi d3, #0\n"                     \
            "ret\n" END(name))

TRAMPOLINE(objc_msgSend, objc_msg_lookup, "");
TRAMPOLINE(objc_msgSendSuper, find_super_method, "ldr x0, [x0]\n");
TRAMPOLINE(objc_msgSendSuper2, find_inherited_method, "ldr x0, [x0]\n");

#endif
/* clang-format on */
