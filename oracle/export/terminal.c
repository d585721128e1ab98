/* ---- The terminal's process. A scenario's time runs during reads and pauses, and stands still between steps. ---- */

static int master = -1, slave = -1;
static pid_t program;
static Request events[256]; /* `ms` is when each is due */
static size_t next_event, event_count;
static long now;
static Request reading; /* the BEGIN of the read under way */
static int is_reading;

static void skip(const char *why)
{
    attempt->verdict = SKIPPED;
    strcpy(attempt->note, why);
}

static void note_stall(double ms)
{
    if (ms > attempt->longest_stall)
        attempt->longest_stall = ms;
}

/* Reads a file of the program below /proc. Without /proc the text is empty, and the program is assumed to sleep. */
static const char *about_program(const char *name)
{
    static char text[200];
    sprintf(text, "/proc/%ld/%s", (long)program, name);
    int file = open(text, O_RDONLY);
    ssize_t length = file < 0 ? 0 : read(file, text, sizeof text - 1);
    close(file);
    text[length > 0 ? length : 0] = '\0';
    return text;
}

/* When the program was last seen to have had the processor. */
static double last_woken(void)
{
    static char counters[200];
    static double woken;
    const char *latest = about_program("schedstat");
    if (strcmp(counters, latest) != 0)
        woken = clock_ms();
    strcpy(counters, latest);
    return woken;
}

static void take_output(int is_echo)
{
    char bytes[4096];
    ssize_t length;
    for (int reads = 0; reads < 256 && master >= 0 && (length = read(master, bytes, sizeof bytes)) > 0; reads++)
        for (ssize_t i = 0; i < length && !is_echo; i++)
            xterm_take(bytes[i]);
}

static int has_input(void)
{
    struct pollfd wanted = {slave, POLLIN, 0};
    return poll(&wanted, 1, 0) > 0 && (wanted.revents & POLLIN) != 0;
}

static size_t unread(void)
{
    int count = 0;
    ioctl(slave, FIONREAD, &count);
    return (size_t)count;
}

/* Linux takes typed bytes in on a thread of its own. It says that nothing is readable only when that thread has run. */
static void type_bytes(Bytes typed)
{
    size_t wanted = unread() + typed.length;
    if (write(master, typed.bytes, typed.length) != (ssize_t)typed.length)
        skip("this system's terminal has no room for the input");
    if (!is_reading) {
        for (int waits = 0; has_input() && unread() < wanted && waits < 30; waits++) {
            double before = clock_ms();
            poll(NULL, 0, 1);
            note_stall(clock_ms() - before);
            attempt->raced |= waits == 29;
        }
        take_output(1);
    }
    /* A typed STOP character must not leave the program stuck in write. */
    tcflow(slave, TCOOFF);
    tcflow(slave, TCOON);
}

static void set_size(int height, int width)
{
    struct winsize size = {(unsigned short)height, (unsigned short)width, 0, 0};
    xterm_resize(height, width);
    ioctl(slave, TIOCSWINSZ, &size);
}

static void deliver_next(void)
{
    const Request *event = &events[next_event++];
    take_output(0);
    if (event->kind == RAISE)
        kill(program, event->first);
    else if (master >= 0 && event->kind == SEND)
        type_bytes(event->typed);
    else if (master >= 0 && event->kind == RESIZE)
        set_size(event->first, event->second);
    else if (master >= 0)
        close(master), master = -1;
}

/* Delivers what has fallen due in a read, and gives up on a read that stays silent. */
static void follow_read(void)
{
    static double idle_at;
    double elapsed = clock_ms() - attempt->began, woken = last_woken();
    int runs = strstr(about_program("stat"), ") R ") != NULL;
    if (!runs || idle_at < attempt->began)
        idle_at = runs ? attempt->began : clock_ms();
    note_stall(clock_ms() - idle_at);
    for (; next_event < event_count && attempt->ended == 0; attempt->raced = 1) {
        int is_typed = events[next_event].kind == SEND;
        long due = events[next_event].ms - now;
        /* Input that is due just as a polling library checks for it is delivered. A signal at that moment would be a
         * race. */
        due += due > reading.ms ? GRACE_MS : is_typed ? -2 * TICK_MS : 2 * TICK_MS;
        /* If the program is still running, the event is delayed a little so that it arrives during the wait. */
        if (elapsed < (double)due + (runs ? GRACE_MS : 0))
            return;
        if (!is_typed && clock_ms() - woken < NOISE_MS)
            skip("only exact time can judge it: the library wakes just as a signal is due");
        attempt->delivered = events[next_event].ms - now;
        deliver_next();
    }
    long last = event_count > 0 ? events[event_count - 1].ms - now : 0;
    long end = (last > reading.ms ? last : reading.ms) + (reading.kind == BEGIN ? TIMEOUT_MS : BLOCKS_MS);
    if (attempt->ended == 0 && elapsed > (double)end) {
        attempt->gave_up = 1;
        kill(program, SIGUSR1);
    }
}

static void end_call(int shows_output)
{
    long elapsed = (long)(attempt->ended - attempt->began);
    /* A read may time out while this process is kept from typing. */
    attempt->raced |= is_reading && next_event < event_count && events[next_event].ms - now <= reading.ms;
    /* The scenario's time continues from ncurses' end time, so that small delays do not add up. */
    if (is_reading)
        now += elapsed >= reading.ms - NOISE_MS && elapsed < reading.ms + GRACE_MS ? reading.ms : elapsed;
    is_reading = 0;
    take_output(0);
    describe_modes(master >= 0 ? slave : -1, attempt->effects[EFFECT_TERMIOS], sizeof attempt->effects[EFFECT_TERMIOS]);
    sprintf(attempt->effects[EFFECT_BELLS], "%d", shows_output ? xterm.bells : 0);
    if (shows_output)
        xterm.bells = 0;
    if (shows_output || attempt->effects[EFFECT_MODES][0] == '\0')
        sprintf(attempt->effects[EFFECT_MODES], "keypad=%s meta=%s mouse=%s", shows_output ? xterm.keypad : "off",
                shows_output ? xterm.meta : "unset", !shows_output || !xterm.mouse ? "off" : xterm.sgr_mouse ? "sgr" : "x10");
}

static void serve(Request request)
{
    switch (request.kind) {
    case BEGIN:
    case BEGIN_FOR_EVER:
        reading = request;
        is_reading = 1;
        attempt->ended = 0;
        attempt->delivered = -1;
        attempt->began = clock_ms();
        return;
    case END: end_call(request.first); break;
    case SHOW_SCREEN: take_output(0); xterm_show(); break;
    case POLL: attempt->has_input = has_input(); break;
    case PASS: poll(NULL, 0, (int)request.ms); now += request.ms; break;
    default:
        request.ms += next_event < event_count ? events[event_count - 1].ms : now;
        events[event_count++] = request;
    }
    while (!attempt->gave_up && next_event < event_count && events[next_event].ms <= now)
        deliver_next();
}

/* Returns the program's status, as waitpid gives it. */
static int serve_program(void)
{
    int status;
    for (double last_request = clock_ms(), looked = last_request; waitpid(program, &status, WNOHANG) == 0;) {
        struct pollfd watched[] = {{channel, POLLIN, 0}, {master, POLLIN, 0}};
        Request request;
        poll(watched, 2, TICK_MS);
        if (is_reading)
            note_stall(clock_ms() - (looked > attempt->began ? looked : attempt->began));
        looked = clock_ms();
        take_output(0);
        if (!is_reading && master >= 0 && xterm.replies[0] != '\0')
            type_bytes((Bytes){xterm.replies, strlen(xterm.replies)});
        xterm.replies[0] = '\0';
        if (watched[0].revents != 0 && read(channel, &request, sizeof request) == sizeof request) {
            serve(request);
            if (write(channel, "", 1) == 1)
                last_request = clock_ms();
        } else if (is_reading && !attempt->gave_up) {
            follow_read();
            last_request = clock_ms();
        } else if (clock_ms() > last_request + 2 * TIMEOUT_MS) {
            kill(program, SIGKILL);
        }
    }
    kill(-program, SIGKILL);
    return status;
}

static void start_program(const char *tty);

static void try_scenario(void)
{
    int ends[2];
    const char *tty = NULL;
    signal(SIGPIPE, SIG_IGN);
    setlocale(LC_ALL, utf8_locale());
    if ((master = posix_openpt(O_RDWR | O_NOCTTY)) < 0 || grantpt(master) != 0 || unlockpt(master) != 0 ||
        (tty = ptsname(master)) == NULL || (slave = open(tty, O_RDWR | O_NOCTTY)) < 0 ||
        socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) {
        APPEND(attempt->note, "cannot make a terminal: %s", strerror(errno));
        attempt->verdict = FAILED;
        return;
    }
#ifdef __sun
    ioctl(slave, I_PUSH, "ptem");
    ioctl(slave, I_PUSH, "ldterm");
#endif
    fcntl(master, F_SETFL, O_NONBLOCK);
    xterm.keypad = "off";
    xterm.meta = "unset";
    set_size(scenario->height, scenario->width);
    set_modes(slave, scenario->stty);
    program = fork();
    channel = ends[program == 0];
    close(ends[program != 0]);
    if (program == 0) {
        close(master);
        start_program(tty);
    }
    int status = program > 0 ? serve_program() : 0;
    if (attempt->finished && status == 0)
        return;
    attempt->verdict = FAILED;
    if (!WIFSIGNALED(status))
        snprintf(attempt->note, sizeof attempt->note, "%s: the program exited with status %d", attempt->call, WEXITSTATUS(status));
    else if (WTERMSIG(status) == SIGKILL)
        snprintf(attempt->note, sizeof attempt->note, "%s: the program hangs", attempt->call);
    else
        snprintf(attempt->note, sizeof attempt->note, "%s: the program was killed by signal %d", attempt->call, WTERMSIG(status));
}
