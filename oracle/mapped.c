/*
 * Preloaded, it copies the list of files that a process has mapped to the end of $CURSES_CONFORMANCE_MAPPED. musl's
 * loader keeps no log of its own. It is linked against no C library, so that it takes whichever the process has.
 */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

__attribute__((constructor)) static void log_mapped_files(void)
{
    static char text[4096];
    const char *path = getenv("CURSES_CONFORMANCE_MAPPED");
    if (path == NULL)
        return;
    int maps = open("/proc/self/maps", O_RDONLY), log = open(path, O_WRONLY | O_APPEND | O_CREAT, 0600);
    for (ssize_t count; (count = read(maps, text, sizeof text)) > 0 && write(log, text, (size_t)count) == count;)
        continue;
    close(maps);
    close(log);
}
