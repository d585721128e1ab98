/* The program's signal handlers. They only take note, and do not restart system calls. */
#ifndef SIGNALS_H
#define SIGNALS_H

void signals_install(void);

/* curses installs its own handlers for SIGTSTP and SIGWINCH only where the program has none. */
void signals_prepare(int is_job, int handles_resizes);

/* Appends the signals handled since the last report to the line being written, and forgets them. */
void signals_report(void);

void signals_forget(void);

#endif
