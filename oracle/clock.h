/* Virtual time: the conversation with the player that interpose.c rests on. */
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

/* If set, this is marked when the player ends the process in the middle of a wait. */
HIDDEN extern volatile char *clock_has_ended;

/* Virtual milliseconds since the process began. */
HIDDEN long long clock_now(void);

/* Lets the player deliver its next event or, failing that, move time on by ms. The kind is "", "sleep" or "look". */
HIDDEN void clock_wait(long long ms, const char *kind);

/* Tells the player of a wait that this clock cannot keep. */
HIDDEN void clock_unseen(const char *what);

#endif
