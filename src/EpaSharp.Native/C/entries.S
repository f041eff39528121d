/*
 * The library's exports, for x86-64. Each jumps to its C# function once guard.c has started the runtime.
 * Until then no C# code may run: its first instruction can be one that the processor lacks.
 */
        .text

.macro ENTRY name
        .globl \name
        .type \name, @function
        .p2align 4
\name:
        cmpb $0, guard_is_open(%rip)
        jne managed_\name
        lea managed_\name(%rip), %r11
        jmp ask_guard
        .size \name, . - \name
.endm

/* One ENTRY for each export, written by Publishing.targets. */
#include "exports.inc"

/* Calls guard_admit(function, arguments) with every argument register saved. Goes on to the function in r11, or returns the guard's code. */
ask_guard:
        .cfi_startproc
        sub $120, %rsp
        .cfi_adjust_cfa_offset 120
        .set place, 0
        .irp register, rdi, rsi, rdx, rcx, r8, r9, r11, xmm0, xmm1, xmm2, xmm3, xmm4, xmm5, xmm6, xmm7
        movq %\register, place(%rsp)
        .set place, place + 8
        .endr

        mov %r11, %rdi
        mov %rsp, %rsi
        call guard_admit

        .set place, 0
        .irp register, rdi, rsi, rdx, rcx, r8, r9, r11, xmm0, xmm1, xmm2, xmm3, xmm4, xmm5, xmm6, xmm7
        movq place(%rsp), %\register
        .set place, place + 8
        .endr
        add $120, %rsp
        .cfi_adjust_cfa_offset -120
        cmp $-1, %eax           /* ADMITTED */
        jne 1f
        jmp *%r11
1:      ret
        .cfi_endproc

        .section .note.GNU-stack, "", @progbits
