/* Virtual time: the conversation with the player that interpose.c rests on. */
#ifndef CLOCK_H
#define CLOCK_H

#define FOREVER (-1)
#define HIDDEN __attribute__((visibility("hidden")))

/* False unless a player has asked for the virtual clock. */
HIDDEN int clock_is_virtual(void);

/* Virtual milliseconds since the process began. */
HIDDEN long long clock_now(void);

/* Lets the player deliver its next event or, failing that, move time on by ms. */
HIDDEN void clock_wait(long long ms);

#endif
