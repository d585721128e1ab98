/* A whole program's sockets: whether bytes are under way between two of its own, or one leads outside. */
#include "supervisor.h"

#include <stddef.h>
#include <sys/socket.h>
#include <sys/un.h>

/* The states and the timer that /proc/net/tcp numbers so. The timer probes a reader that has no room. */
enum { ESTABLISHED = 1, SYN_SENT = 2, FIN_WAIT1 = 4, FIN_WAIT2 = 5, PROBE_TIMER = 4 };

typedef struct {
    void *items;
    size_t count;
} List;

typedef struct {
    unsigned port, peer_port, state, unsent, timer;
    unsigned long inode;
} Connection;

/* A Unix socket's name: an abstract one, or the path by which the supervisor finds its file. */
typedef struct {
    char text[sizeof(struct sockaddr_un) + PATH_MAX];
    size_t abstract_length;
} Name;

static int uses_internet;
/* The inodes of all its sockets, and of those that keep real time. The names that it has bound. Rows of /proc/net. */
static List held, real, bound, table;

static void *append(List *list, size_t size)
{
    if ((list->items = realloc(list->items, (list->count + 1) * size)) == NULL)
        fail("out of memory");
    return memset((char *)list->items + size * list->count++, 0, size);
}

static int has_inode(const List *list, unsigned long inode)
{
    for (size_t i = 0; i < list->count; i++)
        if (((unsigned long *)list->items)[i] == inode)
            return 1;
    return 0;
}

static void keep_real_time(const Task *task)
{
    char path[64];
    struct stat file;
    snprintf(path, sizeof path, "/proc/%d/fd/%d", task->id, (int)ARG(task, 0));
    if (stat(path, &file) == 0 && !has_inode(&real, file.st_ino))
        *(unsigned long *)append(&real, sizeof(unsigned long)) = file.st_ino;
}

static Name name_in(const Task *task, const struct sockaddr_un *address, size_t length)
{
    Name name = {0};
    char link[32];
    if (address->sun_path[0] == '\0') {
        memcpy(name.text, address->sun_path, name.abstract_length = length - offsetof(struct sockaddr_un, sun_path));
        return name;
    }
    snprintf(link, sizeof link, "/proc/%d/cwd", task->id);
    ssize_t start = address->sun_path[0] == '/' ? 0 : readlink(link, name.text, PATH_MAX);
    start = start < 0 ? 0 : start;
    snprintf(name.text + start, sizeof name.text - (size_t)start, "/%.*s", (int)sizeof address->sun_path, address->sun_path);
    return name;
}

static int leads_outside(const Name *name)
{
    struct stat file, own;
    if (name->abstract_length == 0 && stat(name->text, &file) != 0)
        return 0;
    for (const Name *one = bound.items; one < (Name *)bound.items + bound.count; one++) {
        if (one->abstract_length != name->abstract_length)
            continue;
        if (name->abstract_length > 0 ? memcmp(one->text, name->text, name->abstract_length) == 0
                                      : stat(one->text, &own) == 0 && own.st_dev == file.st_dev && own.st_ino == file.st_ino)
            return 0;
    }
    return 1;
}

static void note_address(const Task *task)
{
    struct sockaddr_un address = {0};
    size_t length = (unsigned)ARG(task, 2) < sizeof address ? (unsigned)ARG(task, 2) : sizeof address;
    if (length <= sizeof address.sun_family || !peek(task, ARG(task, 1), &address, length))
        return;
    uses_internet |= address.sun_family == AF_INET || address.sun_family == AF_INET6;
    if (address.sun_family != AF_UNIX)
        return;
    Name name = name_in(task, &address, length);
    if (task->call.number == SYS_bind) {
        *(Name *)append(&bound, sizeof name) = name;
    } else if (leads_outside(&name)) {
        differs("outside", "");
        keep_real_time(task);
    }
}

void socket_call(Task *task)
{
    int number = task->call.number, option = (int)ARG(task, 2);
    if (number == SYS_bind || number == SYS_connect)
        return is_whole_program() ? note_address(task) : (void)0;
    int has_timeout = number == SYS_recvmmsg ? ARG(task, 4) != 0
                                             : ARG(task, 1) == SOL_SOCKET && (option == SO_RCVTIMEO || option == SO_SNDTIMEO) &&
                                                   read_time(task, ARG(task, 3), MICROSECOND) > 0;
    if (has_timeout && !is_whole_program()) {
        unseen(number == SYS_recvmmsg ? "a timeout of recvmmsg" : "a socket with a timeout");
    } else if (has_timeout) {
        differs("realTimer", "");
        keep_real_time(task);
    }
}

static void note_socket(Task *holder, int fd, const struct stat *file)
{
    (void)holder, (void)fd;
    if (S_ISSOCK(file->st_mode))
        *(unsigned long *)append(&held, sizeof(unsigned long)) = file->st_ino;
}

/* Addresses are left out, as one end of a connection may have an IPv6 form of the other's. */
static void read_table(const char *protocol)
{
    char line[256];
    table.count = 0;
    for (int is_six = 0; is_six <= 1; is_six++) {
        snprintf(line, sizeof line, "/proc/net/%s%s", protocol, is_six ? "6" : "");
        FILE *file = fopen(line, "re");
        for (Connection one; file && fgets(line, sizeof line, file);)
            if (sscanf(line, "%*d: %*[0-9A-F]:%x %*[0-9A-F]:%x %x %x:%*x %x:%*x %*x %*d %*d %lu", &one.port, &one.peer_port,
                       &one.state, &one.unsent, &one.timer, &one.inode) == 6)
                *(Connection *)append(&table, sizeof one) = one;
        if (file)
            fclose(file);
    }
}

/* With a peer's port of 0, this finds one that is not connected. */
static const Connection *connection_at(unsigned port, unsigned peer_port)
{
    for (const Connection *one = table.items; one < (Connection *)table.items + table.count; one++)
        if (one->port == port && one->peer_port == peer_port && (one->inode == 0 || has_inode(&held, one->inode)))
            return one;
    return NULL;
}

static int is_sending(const Connection *one)
{
    return one != NULL && one->unsent > 0 && one->timer != PROBE_TIMER;
}

static Traffic traffic_of(const Connection *own, int is_tcp)
{
    const Connection *peer = connection_at(own->peer_port, own->port), *server = connection_at(own->peer_port, 0);
    if (!is_tcp)
        return peer || server ? SETTLED : OUTSIDE;
    /* An end without an inode has not been accepted yet, or has been closed. */
    int is_inside = peer != NULL && (peer->inode != 0 || peer->state != ESTABLISHED || server != NULL);
    int may_receive = own->state == ESTABLISHED || own->state == SYN_SENT || own->state == FIN_WAIT1 || own->state == FIN_WAIT2;
    if (!is_inside)
        return may_receive ? OUTSIDE : SETTLED;
    return is_sending(own) || is_sending(peer) ? IN_FLIGHT : SETTLED;
}

static Traffic internet_traffic(void)
{
    Traffic most = SETTLED;
    uses_internet = 0;
    for (int is_tcp = 0; is_tcp <= 1; is_tcp++) {
        read_table(is_tcp ? "tcp" : "udp");
        for (const Connection *one = table.items; one < (Connection *)table.items + table.count; one++) {
            if (!has_inode(&held, one->inode))
                continue;
            uses_internet = 1;
            Traffic traffic = one->peer_port == 0 ? SETTLED : traffic_of(one, is_tcp);
            most = traffic > most ? traffic : most;
        }
    }
    if (most == OUTSIDE)
        differs("outside", "");
    return most;
}

Traffic socket_traffic(void)
{
    if (!uses_internet && real.count == 0)
        return SETTLED;
    held.count = 0;
    each_descriptor(note_socket);
    unsigned long *inodes = real.items;
    for (size_t i = real.count; i-- > 0;)
        if (!has_inode(&held, inodes[i]))
            inodes[i] = inodes[--real.count];
    Traffic traffic = uses_internet ? internet_traffic() : SETTLED;
    return traffic == SETTLED && real.count > 0 ? OUTSIDE : traffic;
}

void forget_sockets(void)
{
    uses_internet = 0;
    real.count = bound.count = 0;
}
