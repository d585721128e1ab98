/* The program's socket passes through the supervisor, so that time stops at the very moment of an answer. */
#include "supervisor.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>

long lines_relayed;
static int listener = -1, program = -1, closed;
static char *pending;
static size_t pending_length, pending_sent;

void relay_open(const char *path)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s", path);
    unlink(path);
    listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (bind(listener, (struct sockaddr *)&address, sizeof address) != 0 || listen(listener, 8) != 0)
        fail("cannot listen for the program");
    lines_relayed = closed = 0;
}

void relay_close(void)
{
    close(listener);
    close(program);
    listener = program = -1;
    pending_length = pending_sent = 0;
}

void relay_send(const char *line)
{
    size_t length = strlen(line);
    if ((pending = realloc(pending, pending_length + length + 1)) == NULL)
        fail("out of memory");
    memcpy(pending + pending_length, line, length);
    pending_length += length;
    pending[pending_length++] = '\n';
}

static int accept_program(void)
{
    struct ucred peer;
    if (listener < 0 || closed || (program = accept4(listener, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK)) < 0)
        return 0;
    say("connected");
    if (getsockopt(program, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer}) == 0) {
        long long tracer = proc_number(peer.pid, "status", "\nTracerPid:", 10);
        if (peer.pid == 0 || (tracer >= 0 && tracer != getpid()))
            unseen("a process that its command did not start");
    }
    return 1;
}

int relay_pump(void)
{
    static char chunk[65536];
    int moved = program < 0 && accept_program();
    if (program < 0)
        return 0;
    ssize_t count = pending_length ? send(program, pending + pending_sent, pending_length - pending_sent, MSG_NOSIGNAL) : 0;
    if (count > 0 && (pending_sent += (size_t)count) == pending_length)
        pending_length = pending_sent = 0;
    moved |= count > 0;

    if ((count = recv(program, chunk, sizeof chunk, 0)) < 0 && errno == EAGAIN)
        return moved;
    if (count <= 0) {
        relay_close();
        closed = 1;
        say("closed");
    }
    for (char *start = chunk, *end; start < chunk + count; start = end + 1) {
        int whole = (end = memchr(start, '\n', (size_t)(chunk + count - start))) != NULL;
        end = whole ? end : chunk + count;
        fputs(whole ? "line " : "part ", stdout);
        fwrite(start, 1, (size_t)(end - start), stdout);
        putchar('\n');
        lines_relayed += whole;
    }
    return 1;
}

int relay_is_over(void)
{
    return closed;
}

int relay_descriptor(short *events)
{
    *events = program >= 0 && pending_length ? POLLIN | POLLOUT : POLLIN;
    return program >= 0 ? program : listener;
}
