/* Makes the calls that the player asks for, and answers questions about windows. */
#ifndef CALLS_H
#define CALLS_H

/* Appends the library's name, and the lines that say what it can do. */
void calls_declare(void);

/* Starts curses. */
void calls_start(void);

/* Each takes the words after the request's first, and appends the answer to the line being written. */
void calls_call(char *words);
void calls_look(char *words);

#endif
