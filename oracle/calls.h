/* Makes the calls that the player asks for, and answers questions about windows. */
#ifndef CALLS_H
#define CALLS_H

/* Appends the library's name, and the lines that say what it can do. */
void calls_declare(void);

/* Makes the calls of a list such as "filter,use_env:0". */
void calls_before_start(char *list);

/* Starts curses, with initscr or with newterm on /dev/tty. */
void calls_start(int with_newterm);

/* Each takes the words after the request's first, and appends the answer to the line being written. */
void calls_call(char *words);
void calls_look(char *words);

#endif
