/* Prepares each program that exec has loaded, before its first instruction. */
#include "supervisor.h"

/* The address of the first pair of the auxiliary vector. The new stack holds argc, argv, NULL, envp, NULL, and then that. */
static unsigned long find_vector(const Task *task)
{
    unsigned long words[512], address = STACK(task->call) + sizeof *words;
    for (int nulls = 0;;) {
        size_t count = (4096 - address % 4096) / sizeof *words;
        if (!peek(task, address, words, count * sizeof *words))
            return 0;
        for (size_t i = 0; i < count; i++) {
            address += sizeof *words;
            if (words[i] == 0 && ++nulls == 2)
                return address;
        }
    }
}

/* A program under a seccomp filter gains no privilege. */
static void check_privileges(const Task *task)
{
    char path[32];
    struct stat file;
    snprintf(path, sizeof path, "/proc/%d/exe", task->id);
    if (stat(path, &file) == 0 && ((file.st_mode & S_ISUID && file.st_uid != geteuid()) ||
                                   (file.st_mode & S_ISGID && file.st_mode & S_IXGRP && file.st_gid != getegid())))
        differs("noPrivileges", task->name);
}

void program_loaded(Task *task)
{
    struct iovec registers = {&task->call.all, sizeof task->call.all};
    if (ptrace(PTRACE_GETREGSET, task->id, NT_PRSTATUS, &registers) == 0 && registers.iov_len != sizeof task->call.all)
        return unseen("the system calls of a 32-bit program");
    task->is_undumpable = task->has_leak_scanner = 0;
    timers_exec(task->id);
    read_name(task);
    check_privileges(task);
    unsigned long pair[2];
    for (unsigned long at = find_vector(task); at && peek(task, at, pair, sizeof pair) && pair[0] != AT_NULL; at += sizeof pair) {
        /* A program that is not told where the vDSO is reads the time by system calls. */
        if (pair[0] == AT_SYSINFO_EHDR && !replace_vdso(task, pair[1]))
            poke(task, at, &(unsigned long){AT_IGNORE}, sizeof *pair);
        if (pair[0] == AT_RANDOM && is_whole_program())
            write_random(task, pair[1], 16);
    }
}
