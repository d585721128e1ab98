/*
 * Waits in one way, is disturbed in others, and prints what happened and when, in units of 50 ms.
 * Arguments: WAIT CHANNEL PLACE, and then ACTION TIME ACTOR for each disturbance. generated-programs.ts lists the words.
 */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/futex.h>
#include <poll.h>
#include <pthread.h>
#include <pty.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <sys/wait.h>
#include <unistd.h>

#define UNIT 50000000L
#define TIMEOUT 4
#define LAST 6
#define IS(word, text) (strcmp(word, text) == 0)
enum { READER = 10, WRITER, SHARED, TIMER };

static struct {
    long began;
    pid_t waiter;
    sem_t semaphore;
    pthread_mutex_t mutex;
    pthread_cond_t condition;
    int word;
} *shared;
static char **words;
static volatile sig_atomic_t handled;

static long reading(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec * 1000000000L + time.tv_nsec;
}

static struct timespec span(long nanoseconds)
{
    return (struct timespec){nanoseconds / 1000000000L, nanoseconds % 1000000000L};
}

static double elapsed(void)
{
    return (double)(reading(CLOCK_MONOTONIC) - shared->began) / UNIT;
}

static void sleep_until(double units)
{
    struct timespec end = span(shared->began + (long)(units * UNIT));
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL) != 0)
        continue;
}

static void set_modes(int fd, cc_t least, cc_t tenths)
{
    struct termios modes;
    tcgetattr(fd, &modes);
    cfmakeraw(&modes);
    modes.c_cc[VMIN] = least;
    modes.c_cc[VTIME] = tenths;
    tcsetattr(fd, TCSANOW, &modes);
}

static void open_channel(const char *name)
{
    int ends[2] = {0, -1};
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    if (IS(name, "pipe"))
        pipe(ends);
    if (IS(name, "socket"))
        socketpair(AF_UNIX, SOCK_STREAM, 0, ends);
    if (IS(name, "eventfd"))
        ends[1] = dup(ends[0] = eventfd(0, 0));
    if (IS(name, "master") || IS(name, "slave")) {
        openpty(&ends[IS(name, "slave")], &ends[IS(name, "master")], NULL, NULL, NULL);
        set_modes(ends[0], 1, 0);
    }
    if (IS(name, "tcp")) {
        int server = socket(AF_INET, SOCK_STREAM, 0);
        bind(server, (struct sockaddr *)&address, sizeof address);
        getsockname(server, (struct sockaddr *)&address, &(socklen_t){sizeof address});
        listen(server, 1);
        connect(ends[1] = socket(AF_INET, SOCK_STREAM, 0), (struct sockaddr *)&address, sizeof address);
        ends[0] = accept(server, NULL, NULL);
    }
    dup2(ends[0], READER);
    dup2(ends[1], WRITER);
}

static void share(void)
{
    pthread_mutexattr_t of_mutex;
    pthread_condattr_t of_condition;
    sem_init(&shared->semaphore, 1, 0);
    pthread_mutexattr_init(&of_mutex);
    pthread_mutexattr_setpshared(&of_mutex, PTHREAD_PROCESS_SHARED);
    pthread_mutex_init(&shared->mutex, &of_mutex);
    pthread_condattr_init(&of_condition);
    pthread_condattr_setpshared(&of_condition, PTHREAD_PROCESS_SHARED);
    pthread_condattr_setclock(&of_condition, CLOCK_MONOTONIC);
    pthread_cond_init(&shared->condition, &of_condition);
}

/* The calls that return an error's number, in the form of those that set errno. */
static long with_errno(int error)
{
    return error == 0 ? 0 : (errno = error, -1);
}

/* `left` is the time that the call says is left, if it does. */
static long wait_once(const char *how, struct timespec *left)
{
    struct timespec length = span(TIMEOUT * UNIT), steady = span(shared->began + TIMEOUT * UNIT);
    struct timespec wall = span(reading(CLOCK_REALTIME) + TIMEOUT * UNIT);
    struct timeval micro = {0, TIMEOUT * UNIT / 1000};
    struct pollfd entries[] = {{READER, POLLIN, 0}, {TIMER, POLLIN, 0}};
    struct epoll_event event = {.events = EPOLLIN};
    int ms = TIMEOUT * UNIT / 1000000, watcher = epoll_create1(0);
    long result, data;
    fd_set set;
    sigset_t none, user;
    FD_ZERO(&set);
    FD_SET(READER, &set);
    sigemptyset(&none);
    sigemptyset(&user);
    sigaddset(&user, SIGUSR1);
    epoll_ctl(watcher, EPOLL_CTL_ADD, READER, &event);

    if (IS(how, "select")) {
        result = select(READER + 1, &set, NULL, NULL, &micro);
        *left = span(micro.tv_usec * 1000);
        return result;
    }
    if (IS(how, "spin")) {
        while (elapsed() < TIMEOUT && !handled)
            continue;
        return 0;
    }
    if (IS(how, "condition"))
        pthread_mutex_lock(&shared->mutex);
    if (IS(how, "socket-timeout"))
        setsockopt(READER, SOL_SOCKET, SO_RCVTIMEO, &micro, sizeof micro);
    if (IS(how, "vtime"))
        set_modes(READER, 0, (cc_t)(ms / 100));
    if (IS(how, "vmin"))
        set_modes(READER, 2, (cc_t)(ms / 200));
    return IS(how, "nanosleep")      ? nanosleep(&length, left)
           : IS(how, "until")        ? with_errno(clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &steady, NULL))
           : IS(how, "until-date")   ? with_errno(clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &wall, NULL))
           : IS(how, "poll")         ? poll(entries, 2, ms)
           : IS(how, "poll-forever") ? poll(entries, 2, -1)
           : IS(how, "ppoll")        ? ppoll(entries, 2, &length, &user)
           : IS(how, "pselect")      ? pselect(READER + 1, &set, NULL, NULL, &length, &none)
           : IS(how, "epoll")        ? epoll_wait(watcher, &event, 1, ms)
           : IS(how, "epoll-masked") ? epoll_pwait(watcher, &event, 1, ms, &user)
           : IS(how, "sigtimedwait") ? sigtimedwait(&user, NULL, &length)
           : IS(how, "sigsuspend")   ? sigsuspend(&none)
           : IS(how, "semaphore")    ? sem_timedwait(&shared->semaphore, &wall)
           : IS(how, "condition")    ? with_errno(pthread_cond_timedwait(&shared->condition, &shared->mutex, &steady))
           : IS(how, "futex")        ? syscall(SYS_futex, &shared->word, FUTEX_WAIT, 0, &length)
           : IS(how, "timerfd")      ? (read(TIMER, &data, sizeof data) < 0 ? -1 : data)
                                     : read(READER, &data, sizeof data);
}

static void *waiter(void *unused)
{
    sigset_t none;
    struct timespec left = {0};
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, NULL);
    long result = wait_once(words[1], &left);
    dprintf(1, "returned %ld, errno %d, handled %d, left %.2f, at %.2f\n", result, result < 0 ? errno : 0, handled,
            (double)left.tv_nsec / UNIT, elapsed());
    return unused;
}

/* `own` is a disturbance's three words. */
static void *disturb(void *own)
{
    char *action = ((char **)own)[0];
    sleep_until(atof(((char **)own)[1]));
    dprintf(1, "%s at %.2f\n", action, elapsed());
    if (IS(action, "data"))
        write(WRITER, &(long){1}, sizeof(long));
    if (IS(action, "post")) {
        sem_post(&shared->semaphore);
        pthread_cond_signal(&shared->condition);
        syscall(SYS_futex, &shared->word, FUTEX_WAKE, 1);
    }
    if (IS(action, "nonblocking"))
        fcntl(READER, F_SETFL, O_NONBLOCK);
    if (IS(action, "nonblocking") || IS(action, "modes"))
        set_modes(READER, 0, 0);
    kill(shared->waiter, IS(action, "signal")       ? SIGUSR1
                         : IS(action, "restarting") ? SIGUSR2
                         : IS(action, "ignored")    ? SIGWINCH
                         : IS(action, "stop")       ? SIGSTOP
                         : IS(action, "continue")   ? SIGCONT
                                                    : 0);
    return NULL;
}

static void start_timer(char **own)
{
    long length = (long)(atof(own[1]) * UNIT);
    struct itimerspec setting = {.it_value = span(length)};
    timer_t timer;
    if (IS(own[0], "itimer"))
        setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {0, length / 1000}}, NULL);
    if (IS(own[0], "posix-timer") && timer_create(CLOCK_MONOTONIC, NULL, &timer) == 0)
        timer_settime(timer, 0, &setting, NULL);
    if (IS(own[0], "timerfd")) {
        int copy = dup(TIMER);
        timerfd_settime(copy, 0, &setting, NULL);
        close(copy);
    }
}

static void count_signal(int signal)
{
    (void)signal;
    handled++;
}

/* Only the waiting thread takes signals. The process stays until it is killed. */
static void be_waiting_process(void)
{
    pthread_t thread;
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = count_signal}, NULL);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = count_signal}, NULL);
    sigaction(SIGUSR2, &(struct sigaction){.sa_handler = count_signal, .sa_flags = SA_RESTART}, NULL);
    for (char **own = words + 4; *own != NULL; own += 3)
        if (IS(own[2], "thread"))
            pthread_create(&thread, NULL, disturb, own);
    if (IS(words[3], "thread"))
        pthread_create(&thread, NULL, waiter, NULL);
    else
        waiter(NULL);
    for (;;)
        pause();
}

int main(int count, char **arguments)
{
    int is_after_exec = fcntl(SHARED, F_GETFD) >= 0, status;
    sigset_t all;
    words = arguments;
    if (!is_after_exec)
        ftruncate(dup2(memfd_create("shared", 0), SHARED), sizeof *shared);
    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED, SHARED, 0);
    if (is_after_exec)
        be_waiting_process();

    share();
    set_modes(0, 1, 0);
    open_channel(words[2]);
    dup2(timerfd_create(CLOCK_MONOTONIC, 0), TIMER);
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, NULL);
    shared->began = reading(CLOCK_MONOTONIC);
    dprintf(1, "ready\n");
    pid_t child = fork();
    if (child == 0) {
        shared->waiter = getpid();
        if (IS(words[3], "background"))
            setpgid(0, 0);
        for (int i = 4; i < count; i += 3)
            start_timer(words + i);
        if (IS(words[3], "exec"))
            execv("/proc/self/exe", words);
        be_waiting_process();
    }
    for (char **own = words + 4; *own != NULL; own += 3)
        if (IS(own[2], "process") && fork() == 0)
            _exit(disturb(own) != NULL);
    sleep_until(LAST);
    int signal = waitpid(child, &status, WUNTRACED | WNOHANG) <= 0 ? 0 : WIFSTOPPED(status) ? WSTOPSIG(status) : WTERMSIG(status);
    kill(child, SIGKILL);
    dprintf(1, "stopped or killed by %d, at %.2f\n", signal, elapsed());
}
