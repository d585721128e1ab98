/* Input and output for the line protocol: connecting, reading and writing lines, and hexadecimal text. */
#ifndef WIRE_H
#define WIRE_H

#include <stddef.h>

void wire_connect(void);

/* The next line, without its newline; valid until the next call. Exits when the player has gone. */
char *wire_read(void);

/* The first byte of the next line, which stays unread. */
int wire_peek(void);

/* Appends to the line being written. wire_flush ends the line and sends it. */
void wire_printf(const char *format, ...) __attribute__((format(printf, 1, 2)));
void wire_text(const char *text);
void wire_hex(const char *bytes, size_t length);
void wire_flush(void);

/* Ends the line, and buffers it to be sent with the next. */
void wire_hold(void);
void wire_send_held(int socket);
void wire_send_lines(void);

/* Set when the clock has sent the held lines ahead of a wait. */
extern int wire_has_waited;

/* For a child process: sends what it writes from now on to this socket. The parent appends that to its own line. */
void wire_divert(int socket);
void wire_append_from(int socket);

/* Decodes a word such as "x1b41" in place. "NULL" gives NULL. */
char *wire_unhex(char *word);

void wire_fail(const char *cause) __attribute__((noreturn));

#endif
