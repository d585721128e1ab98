/* For a program with a fixed time, the kernel's random bytes are fixed too. Each thread reads the same stream from its start. */
#include "supervisor.h"

#include <sys/sysmacros.h>

/* The generator is SplitMix64. */
static uint64_t next_word(Task *task)
{
    uint64_t word = task->random += 0x9e3779b97f4a7c15;
    word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9;
    word = (word ^ word >> 27) * 0x94d049bb133111eb;
    return word ^ word >> 31;
}

long write_random(Task *task, unsigned long address, size_t size)
{
    static uint64_t words[8192];
    size_t done = 0;
    /* The kernel returns at most this many bytes from one call. */
    for (size = size < 0x1ffffff ? size : 0x1ffffff; done < size;) {
        size_t length = size - done < sizeof words ? size - done : sizeof words;
        for (size_t i = 0; i * sizeof *words < length; i++)
            words[i] = next_word(task);
        if (!poke(task, address + done, words, length))
            return done > 0 ? (long)done : -EFAULT;
        done += length;
    }
    return (long)done;
}

int random_call(Task *task)
{
    int number = task->call.number;
    dev_t device = fixed_time >= 0 && number == SYS_read ? device_of(task, (int)ARG(task, 0)) : 0;
    int is_read = device == makedev(1, 8) || device == makedev(1, 9);
    if (fixed_time < 0 || !(is_read || number == SYS_getrandom))
        return 0;
    finish_call(task, write_random(task, ARG(task, is_read), ARG(task, is_read + 1)));
    return 1;
}
