/* The virtual clock's messages to the player. interpose.c calls these in place of waiting. */
#ifndef CLOCK_H
#define CLOCK_H

#include <dlfcn.h>
#include <stddef.h>

#define FOREVER (-1)
#define HIDDEN __attribute__((visibility("hidden")))

/* libc's own function of this name. */
#define REAL(name)                                                                                 \
    ({                                                                                             \
        static __typeof__(name) *found;                                                            \
        if (found == NULL)                                                                         \
            found = (__typeof__(name) *)dlsym(RTLD_NEXT, #name);                                   \
        found;                                                                                     \
    })

/* False unless a player has asked for the virtual clock. */
HIDDEN int clock_is_virtual(void);

/* If not null, this flag is set when the player ends the process in the middle of a wait. */
HIDDEN extern volatile char *clock_has_ended;

/* Virtual milliseconds since the process began. */
HIDDEN long long clock_now(void);

/* Lets the player deliver its next event or, failing that, move time on by ms. The kind is "", "sleep" or "look". */
HIDDEN void clock_wait(long long ms, const char *kind);

/* Tells the player that the program waits in a way that the virtual clock cannot simulate. */
HIDDEN void clock_unseen(const char *what);

#endif
