/* Shared by the interpreter and the virtual clock, which is also built alone. */
#ifndef CONNECT_H
#define CONNECT_H

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

/* Connects to the Unix socket that an environment variable names. Returns -1 if there is none. */
static inline int connect_to(const char *variable)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    const char *path = getenv(variable);
    if (path == NULL || strlen(path) >= sizeof address.sun_path)
        return -1;
    strcpy(address.sun_path, path);
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd >= 0 && connect(fd, (struct sockaddr *)&address, sizeof address) != 0) {
        close(fd);
        return -1;
    }
    return fd;
}

#endif
