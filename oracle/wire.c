#define _GNU_SOURCE
#include "wire.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

#include "connect.h"

static int player = -1;
static FILE *incoming;
static char *outgoing;
/* The first `held` bytes are whole lines. */
static size_t outgoing_length, outgoing_room, held;

void wire_fail(const char *cause)
{
    fprintf(stderr, "curses-conformance interpreter: %s\n", cause);
    _exit(2);
}

void wire_connect(void)
{
    player = connect_to("CURSES_CONFORMANCE_SOCKET");
    if (player < 0)
        wire_fail("no player at $CURSES_CONFORMANCE_SOCKET; name this program in --subject or --oracle");
    static char buffer[4096];
    incoming = fdopen(player, "r");
    setvbuf(incoming, buffer, _IOFBF, sizeof buffer);
}

char *wire_read(void)
{
    static char *line;
    static size_t capacity;
    for (;;) {
        errno = 0;
        ssize_t length = getline(&line, &capacity, incoming);
        if (length > 0) {
            line[length - 1] = '\0';
            return line;
        }
        if (errno != EINTR)
            _exit(0);
        clearerr(incoming);
    }
}

int wire_peek(void)
{
    char byte = '\0';
    while (recv(player, &byte, 1, MSG_PEEK) < 0 && errno == EINTR)
        continue;
    return byte;
}

int wire_has_waited;

void wire_send_held(int socket)
{
    wire_has_waited |= socket != player;
    for (size_t sent = 0; sent < held;) {
        ssize_t count = send(socket, outgoing + sent, held - sent, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR)
            _exit(0);
        if (count > 0)
            sent += (size_t)count;
    }
    if (held > 0)
        memmove(outgoing, outgoing + held, outgoing_length -= held);
    held = 0;
}

static void put(char byte)
{
    if (outgoing_length == outgoing_room && !(outgoing = realloc(outgoing, outgoing_room = 2 * outgoing_room + 4096)))
        wire_fail("out of memory");
    outgoing[outgoing_length++] = byte;
}

void wire_text(const char *text)
{
    while (*text != '\0')
        put(*text++);
}

void wire_printf(const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    wire_text(text);
}

void wire_divert(int socket)
{
    player = socket;
    outgoing_length = held = 0;
}

void wire_append_from(int socket)
{
    char bytes[4096];
    for (ssize_t count; (count = read(socket, bytes, sizeof bytes)) > 0 || (count < 0 && errno == EINTR);)
        for (ssize_t i = 0; i < count && bytes[i] != '\n'; i++)
            put(bytes[i]);
}

void wire_hex(const char *bytes, size_t length)
{
    static const char digits[] = "0123456789abcdef";
    put('x');
    for (size_t i = 0; i < length; i++) {
        put(digits[(unsigned char)bytes[i] >> 4]);
        put(digits[bytes[i] & 15]);
    }
}

void wire_hold(void)
{
    put('\n');
    held = outgoing_length;
}

void wire_send_lines(void)
{
    wire_send_held(player);
}

void wire_flush(void)
{
    wire_hold();
    wire_send_lines();
}

char *wire_unhex(char *word)
{
    if (word == NULL || word[0] != 'x')
        return NULL;
    size_t length = strlen(word + 1) / 2;
    for (size_t i = 0; i < length; i++) {
        char pair[] = {word[1 + 2 * i], word[2 + 2 * i], '\0'};
        word[i] = (char)strtol(pair, NULL, 16);
    }
    word[length] = '\0';
    return word;
}
