/* For a whole program, the kernel's random bytes are fixed. Each process has a stream of its own, chosen by its place in the tree. */
#include "supervisor.h"

#include <sys/sysmacros.h>

/* The generator is SplitMix64. */
static uint64_t next_word(uint64_t *state)
{
    uint64_t word = *state += 0x9e3779b97f4a7c15;
    word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9;
    word = (word ^ word >> 27) * 0x94d049bb133111eb;
    return word ^ word >> 31;
}

void seed_child(Task *child, Task *parent)
{
    uint64_t state = parent->seed ^ (uint64_t)++parent->forks << 32;
    if (!is_format_2)
        child->random = child->seed = next_word(&state);
}

long write_random(Task *task, unsigned long address, size_t size)
{
    static uint64_t words[8192];
    size_t done = 0;
    /* The kernel returns at most this many bytes from one call. */
    for (size = size < 0x1ffffff ? size : 0x1ffffff; done < size;) {
        size_t length = size - done < sizeof words ? size - done : sizeof words;
        for (size_t i = 0; i * sizeof *words < length; i++)
            words[i] = next_word(&(is_format_2 ? task : process_of(task))->random);
        if (!poke(task, address + done, words, length))
            return done > 0 ? (long)done : -EFAULT;
        done += length;
    }
    return (long)done;
}

/* `device` is that of the descriptor, if the call is a read. */
int random_call(Task *task, dev_t device)
{
    int is_read = task->call.number == SYS_read && (device == makedev(1, 8) || device == makedev(1, 9));
    if (!is_whole_program() || !(is_read || task->call.number == SYS_getrandom))
        return 0;
    finish_call(task, write_random(task, ARG(task, is_read), ARG(task, is_read + 1)));
    return 1;
}
