/* The program's signal handlers. They only record the signal, and do not restart system calls. */
#ifndef SIGNALS_H
#define SIGNALS_H

void signals_install(void);

/* curses installs its own handlers only where the program has none. `ways` is the list behind "with=". */
void signals_prepare(const char *ways);

/* Appends the signals handled since the last report to the line being written, and forgets them. */
void signals_report(void);

void signals_forget(void);

/* If a signal ended the child with this wait status, the same signal ends this process. */
void signals_die_like_child(int status);

#endif
