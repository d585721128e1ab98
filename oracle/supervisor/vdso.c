/*
 * Lets a program read its clock without a stop. The kernel gives every process a small library for that, the vDSO.
 * Its functions are replaced by ours, which read the page that clocks.c shares. Static programs, musl and Go use it too.
 */
#include "supervisor.h"

#ifndef __x86_64__
int replace_vdso(Task *task, unsigned long address)
{
    (void)task, (void)address;
    return 0;
}
#else

#include <stddef.h>
#include <sys/auxv.h>

_Static_assert(offsetof(SharedClock, steady) == 8 && offsetof(SharedClock, wall) == 40, "the code below has these offsets");

/* Each function makes the real system call, and so stops, when the page's allowance is used up. */
__asm__(".pushsection .rodata\n"
        ".intel_syntax noprefix\n"
        "code_start:\n"
        "code_page: .quad 0\n"
        "code_entry: .quad 0\n"
        "code_path: .zero 48\n"

        /* The program starts here. If it cannot open the page, it gets an empty one, which allows no reading. */
        "code_first:\n"
        "  mov eax, 257; mov edi, -100; lea rsi, [rip + code_path]; mov edx, 2; syscall\n" /* openat, O_RDWR */
        "  mov r8, rax; mov rdi, [rip + code_page]; mov esi, 4096; mov edx, 3; xor r9d, r9d\n"
        "  mov eax, 9; mov r10d, 0x11; syscall\n" /* mmap, MAP_SHARED | MAP_FIXED */
        "  cmp rax, rdi; je 1f\n"
        "  mov eax, 9; mov r10d, 0x32; syscall\n" /* MAP_PRIVATE | MAP_FIXED | MAP_ANONYMOUS */
        "1:mov eax, 3; mov rdi, r8; syscall\n"    /* close */
        "  xor eax, eax; xor edx, edx; xor esi, esi; xor edi, edi; xor r8d, r8d; xor r10d, r10d\n"
        "  jmp qword ptr [rip + code_entry]\n"

        /* Reads the clock at r9, as next_reading in clocks.c does. Leaves the seconds in rax and the nanoseconds in rdx. */
        "code_read:\n"
        "  mov rax, [r9 + 8]\n"
        "1:mov rcx, rax; cmp rax, [r9 + 24]; jge 2f; add rcx, [r9 + 16]\n"
        "2:cmp rcx, [r9]; cmovl rcx, [r9]; lock cmpxchg [r9 + 8], rcx; jne 1b\n"
        "  mov rax, rcx; xor edx, edx; mov ecx, 1000000000; div rcx; ret\n"

        /* The masks have a bit for each clock that is simulated, and for each of those that is a wall clock. */
        "code_clock_gettime:\n"
        "  cmp edi, 11; ja 2f; mov eax, 0x8f3; bt eax, edi; jnc 2f; test rsi, rsi; jz 2f\n"
        "  mov r9, [rip + code_page]; lock dec qword ptr [r9]; js 2f\n"
        "  add r9, 8; mov eax, 0x821; bt eax, edi; jnc 1f; add r9, 32\n"
        "1:call code_read; mov [rsi], rax; mov [rsi + 8], rdx; xor eax, eax; ret\n"
        "2:mov eax, 228; syscall; ret\n"

        "code_gettimeofday:\n"
        "  test rsi, rsi; jnz 1f; test rdi, rdi; jz 1f\n"
        "  mov r9, [rip + code_page]; lock dec qword ptr [r9]; js 1f\n"
        "  add r9, 40; call code_read; mov [rdi], rax\n"
        "  mov eax, edx; xor edx, edx; mov ecx, 1000; div ecx; mov [rdi + 8], rax; xor eax, eax; ret\n"
        "1:mov eax, 96; syscall; ret\n"

        "code_time:\n"
        "  mov r9, [rip + code_page]; lock dec qword ptr [r9]; js 2f\n"
        "  mov rax, [r9 + 40]; xor edx, edx; mov ecx, 1000000000; div rcx\n"
        "  test rdi, rdi; jz 1f; mov [rdi], rax\n"
        "1:ret\n"
        "2:mov eax, 201; syscall; ret\n"

        "code_clock_getres: mov eax, 229; syscall; ret\n"
        "code_getcpu: mov eax, 309; syscall; ret\n"
        /* Callers of any other function, such as getrandom, fall back on its system call. */
        "code_missing: mov rax, -38; ret\n"
        "code_end:\n"
        ".att_syntax\n"
        ".popsection\n");

#define LABEL(name) extern const char name[] __attribute__((visibility("hidden")))
LABEL(code_start);
LABEL(code_page);
LABEL(code_entry);
LABEL(code_path);
LABEL(code_first);
LABEL(code_clock_gettime);
LABEL(code_gettimeofday);
LABEL(code_time);
LABEL(code_clock_getres);
LABEL(code_getcpu);
LABEL(code_missing);
LABEL(code_end);

static const struct {
    const char *name, *code;
} functions[] = {
    {"clock_gettime", code_clock_gettime}, {"gettimeofday", code_gettimeofday}, {"time", code_time},
    {"clock_getres", code_clock_getres},   {"getcpu", code_getcpu},
};

/* The start of our own vDSO, which is the same in every process, up to the end of our code in it. */
static char image[32768];
static size_t code_offset;

static size_t offset_of(const char *label)
{
    return code_offset + ((uintptr_t)label - (uintptr_t)code_start);
}

static const char *code_for(const char *symbol)
{
    const char *name = strncmp(symbol, "__vdso_", 7) == 0 ? symbol + 7 : symbol;
    for (size_t i = 0; i < COUNT(functions); i++)
        if (strcmp(name, functions[i].name) == 0)
            return functions[i].code;
    return code_missing;
}

static int build_image(void)
{
    const char *own = (const char *)getauxval(AT_SYSINFO_EHDR);
    const Elf64_Ehdr *head = (const Elf64_Ehdr *)own;
    if (own == NULL)
        return 0;
    const Elf64_Shdr *sections = (const Elf64_Shdr *)(own + head->e_shoff), *text = NULL, *symbols = NULL;
    for (const Elf64_Shdr *section = sections; section < sections + head->e_shnum; section++) {
        if (section->sh_type == SHT_DYNSYM)
            symbols = section;
        if (section->sh_flags & SHF_EXECINSTR && (text == NULL || section->sh_size > text->sh_size))
            text = section;
    }
    size_t size = (uintptr_t)code_end - (uintptr_t)code_start;
    if (text == NULL || symbols == NULL || text->sh_size < size || text->sh_offset + size > sizeof image ||
        symbols->sh_offset > text->sh_offset)
        return 0;

    code_offset = text->sh_offset;
    memcpy(image, own, code_offset);
    memcpy(image + code_offset, code_start, size);
    strcpy(image + offset_of(code_path), shared_clock_path);
    Elf64_Sym *symbol = (Elf64_Sym *)(image + symbols->sh_offset);
    for (Elf64_Sym *end = symbol + symbols->sh_size / sizeof *symbol; symbol < end; symbol++)
        if (ELF64_ST_TYPE(symbol->st_info) == STT_FUNC)
            symbol->st_value = text->sh_addr - code_offset +
                               offset_of(code_for(own + sections[symbols->sh_link].sh_offset + symbol->st_name));
    /* The tables for unwinding the stack describe the kernel's code. */
    Elf64_Phdr *segments = (Elf64_Phdr *)(image + head->e_phoff);
    for (int i = 0; i < head->e_phnum; i++)
        if (segments[i].p_type == PT_GNU_EH_FRAME)
            segments[i].p_type = PT_NULL;
    return 1;
}

/* A free page above the vDSO, where the kernel places nothing by itself, so that no other mapping moves. */
static unsigned long free_page(const Task *task, unsigned long vdso)
{
    const unsigned long step = 1 << 20, top = 0x7fffffffe000;
    char byte;
    for (unsigned long page = vdso + step; page < vdso + 64 * step && page < top; page += step)
        if (!peek(task, page, &byte, 1) && (page > STACK(task->call) || STACK(task->call) - page > 32 * step))
            return page;
    return 0;
}

int replace_vdso(Task *task, unsigned long address)
{
    unsigned long page = free_page(task, address);
    if (page == 0 || (code_offset == 0 && !build_image()))
        return 0;
    memcpy(image + offset_of(code_page), &page, sizeof page);
    memcpy(image + offset_of(code_entry), &task->call.all.rip, sizeof page);

    /* Only this file can write to memory that the process itself may not. */
    char path[32];
    snprintf(path, sizeof path, "/proc/%d/mem", task->id);
    int memory = open(path, O_WRONLY | O_CLOEXEC);
    ssize_t written = pwrite(memory, image, offset_of(code_end), (off_t)address);
    close(memory);
    if (written != (ssize_t)offset_of(code_end))
        return 0;
    task->call.all.rip = address + offset_of(code_first);
    transfer(PTRACE_SETREGSET, task->id, NT_PRSTATUS, &task->call.all, sizeof task->call.all);
    return 1;
}
#endif
