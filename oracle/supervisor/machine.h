/* The registers of a task that has stopped in a system call. */
#ifndef MACHINE_H
#define MACHINE_H

#include <elf.h>
#include <linux/audit.h>
#include <sys/uio.h>
#include <sys/user.h>

typedef struct {
    struct user_regs_struct all;
    int number;
} Registers;

static inline void transfer(int request, pid_t id, long set, void *data, size_t size)
{
    ptrace(request, id, set, &(struct iovec){data, size});
}

#if defined(__x86_64__) && !defined(__ILP32__)
#define OWN_ARCHITECTURE AUDIT_ARCH_X86_64
#define RESULT(registers) (registers).all.rax
#define STACK(registers) (registers).all.rsp

static inline unsigned long long *argument(Registers *registers, int index)
{
    struct user_regs_struct *all = &registers->all;
    /* musl declares them as unsigned long, which has the same size. */
    return (void *[]){&all->rdi, &all->rsi, &all->rdx, &all->r10, &all->r8, &all->r9}[index];
}

static inline void get_registers(pid_t id, Registers *registers)
{
    transfer(PTRACE_GETREGSET, id, NT_PRSTATUS, &registers->all, sizeof registers->all);
    registers->number = (int)registers->all.orig_rax;
}

static inline void set_registers(pid_t id, Registers registers)
{
    registers.all.orig_rax = (unsigned long long)(long long)registers.number;
    transfer(PTRACE_SETREGSET, id, NT_PRSTATUS, &registers.all, sizeof registers.all);
}

/* Returns the registers that make the task repeat its system call. */
static inline Registers rewound(Registers registers)
{
    registers.all.rip -= 2;
    registers.all.rax = (unsigned long long)registers.number;
    registers.number = -1;
    return registers;
}

#elif defined(__aarch64__)
#define OWN_ARCHITECTURE AUDIT_ARCH_AARCH64
#define RESULT(registers) (registers).all.regs[0]
#define STACK(registers) (registers).all.sp

static inline unsigned long long *argument(Registers *registers, int index)
{
    return &registers->all.regs[index];
}

static inline void get_registers(pid_t id, Registers *registers)
{
    transfer(PTRACE_GETREGSET, id, NT_PRSTATUS, &registers->all, sizeof registers->all);
    registers->number = (int)registers->all.regs[8];
}

static inline void set_registers(pid_t id, Registers registers)
{
    transfer(PTRACE_SETREGSET, id, NT_PRSTATUS, &registers.all, sizeof registers.all);
    transfer(PTRACE_SETREGSET, id, NT_ARM_SYSTEM_CALL, &registers.number, sizeof registers.number);
}

static inline Registers rewound(Registers registers)
{
    registers.all.pc -= 4;
    registers.number = -1;
    return registers;
}

#else
#error "the supervisor does not know this processor"
#endif

#define ARG(task, index) ((unsigned long)*argument((Registers *)&(task)->call, index))

/* Calls that arm64 or an older header lacks. No call has a negative number. */
#ifndef SYS_poll
#define SYS_poll (-2)
#define SYS_select (-3)
#define SYS_epoll_wait (-4)
#define SYS_time (-5)
#define SYS_alarm (-6)
#endif
#ifndef SYS_epoll_pwait2
#define SYS_epoll_pwait2 441
#endif

#endif
