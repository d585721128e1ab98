// The parts of a reproducer that are the same for every bug. Each is included only where it is used.

export const INCLUDES = `#define _DEFAULT_SOURCE 1
#define _XOPEN_SOURCE 700
#define _XOPEN_SOURCE_EXTENDED 1
${'fcntl locale signal stdio stdlib string sys/ioctl sys/wait termios unistd wchar'
  .split(' ')
  .map((name) => `#include <${name}.h>`)
  .join('\n')}`;

/** The parent holds the terminal's side and tells of a crash or a hang. `main` goes on in the child. */
export const terminalOf = (rows: number, columns: number, seconds: number, mayBlock: boolean): string => `
static int master, out, status;
static void on_a_terminal(const char *expected) {
    master = posix_openpt(O_RDWR | O_NOCTTY), out = dup(1);
    if (master < 0 || grantpt(master) || unlockpt(master)) exit(2);
    dprintf(out, "expected: %s\\n", expected);
    if (fork() > 0 && close(master) == 0 && wait(&status) > 0) {
        int blocks = WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM;
        if (WIFSIGNALED(status)) printf("got:      %s\\n", blocks ? "it blocks" : strsignal(WTERMSIG(status)));
        else if (WEXITSTATUS(status) / 2 != 50) printf("got:      exit status %d\\n", WEXITSTATUS(status));
        exit(${mayBlock ? '!blocks' : '!WIFEXITED(status) || WEXITSTATUS(status) != 100'});
    }
    setsid(), alarm(${seconds});
    for (int tty = open(ptsname(master), O_RDWR), fd = 0; fd < 3; fd++) dup2(tty, fd);
    ioctl(0, TIOCSCTTY, 0), ioctl(0, TIOCSWINSZ, &(struct winsize){${rows}, ${columns}, 0, 0});
}
#define FINISH(is_right, ...) (dprintf(out, "got:      " __VA_ARGS__), dprintf(out, "\\n"), _exit(100 + !(is_right)))`;

export const HELPERS: Record<string, string> = {
  'TYPE(': '#define TYPE(bytes) (void)(write(master, bytes, sizeof bytes - 1) > 0 && usleep(50000))',
  'LATER(': '#define LATER(ms, event) do if (fork() == 0) usleep(ms * 1000), event, _exit(0); while (0)',
  on_signal: 'static void on_signal(int number) { (void)number; }',
  'now()':
    '#include <time.h>\nstatic long now(void) { struct timespec t; clock_gettime(CLOCK_MONOTONIC, &t); return t.tv_sec * 1000 + t.tv_nsec / 1000000; }',
  'written(': `/* How often the program has written this to its terminal, outside escape sequences unless it is one. */
static char all[1 << 16], *last;
static int written(const char *wanted) {
    int count = 0, escaped = 0;
    fflush(stdout), usleep(50000), fcntl(master, F_SETFL, O_NONBLOCK);
    while (read(master, all + strlen(all), sizeof all - 1 - strlen(all)) > 0) continue;
    for (char *at = all; *at; at++) {
        if ((!escaped || *at == 27) && strncmp(at, wanted, strlen(wanted)) == 0) count++, last = at + 1;
        escaped = *at == 27 ? 1 : escaped == 1 ? 2 * (*at == '[' || *at == '(') : escaped * (*at < '@');
    }
    return count;
}`,
};

/** The variables that the expressions of calls.def store in. */
export const VARIABLES: [use: RegExp, declaration: string][] = [
  [/\btext\b/, 'static char text[4096];'],
  [/\bwide_text\b/, 'void *wide_text = calloc(4096, sizeof(wint_t));'],
  [/&wide\b/, 'wint_t wide = 0;'],
  [/&special\b/, 'wchar_t special = 0;'],
  [/&old\b/, 'mmask_t old = 0;'],
  [/&event\b/, 'static MEVENT event;'],
  [/\by, &?x\b/, 'int y, x;'],
  [/\bno_window\b/, 'WINDOW *volatile no_window = NULL;'],
];
