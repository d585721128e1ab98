/* ---- The program's process: the steps that scenarios are written in. ---- */

static const long long BLOCKED = LLONG_MIN;
static const char *const effect_names[] = {"errno", "the signals handled", "the terminal's modes",
                                           "the mode switches", "the number of bells", "the cursor"};
static const struct {
    int number;
    const char *name;
} handled[] = {{SIGHUP, "SIGHUP"},   {SIGINT, "SIGINT"},   {SIGQUIT, "SIGQUIT"},  {SIGTERM, "SIGTERM"},
               {SIGTSTP, "SIGTSTP"}, {SIGUSR2, "SIGUSR2"}, {SIGWINCH, "SIGWINCH"}};
static volatile sig_atomic_t seen[COUNT(handled)];
static sigjmp_buf given_up;

/* What the last call gave. */
static long long value;
STEP long long stored_number;
STEP char stored[1 << 16];
static int saved_errno, is_timed, is_watched, is_unsettled;
/* The expected values of effects that no step states. Each holds until `also` sets another. */
static const char *unstated[EFFECTS];
/* Unstated effects are not compared once the library has given another allowed answer than ncurses does. */
static int checks_unstated, differs_unstated, chose_otherwise;
static double lateness;
/* Effects that failed their probe. They are not compared, and a scenario that states one is skipped. */
static int unobserved[EFFECTS];

static void ask(Request request)
{
    char done;
    while (write(channel, &request, sizeof request) < 0 && errno == EINTR)
        continue;
    for (ssize_t length; (length = read(channel, &done, 1)) != 1;)
        if (length == 0 || errno != EINTR)
            _exit(1);
}

static void finish(int verdict)
{
    if (attempt->verdict != SKIPPED)
        attempt->verdict = verdict;
    attempt->finished = 1;
    _exit(0);
}

static void differ(const char *what, const char *expected, const char *got)
{
    int may_be_excused = checks_unstated && (scenario->flags & HAS_CHOICES);
    if (attempt->verdict != SKIPPED && (!may_be_excused || !differs_unstated))
        snprintf(attempt->note, sizeof attempt->note, "%.199s: %.40s: expected %.300s, and got %.300s", attempt->call, what,
                 *expected ? expected : "none", *got ? got : "none");
    if (!may_be_excused)
        finish(FAILED);
    differs_unstated = 1;
}
#define UNSTATED(check) (checks_unstated = 1, check, checks_unstated = 0)

/* The first of the allowed values is the one that ncurses gives. */
static void one_number_of(const char *what, long long got, const char *spelling, const long long *allowed, size_t count)
{
    char number[40] = "no answer: it blocks";
    for (size_t i = 0; i < count; i++) {
        if (allowed[i] == got) {
            chose_otherwise |= i > 0;
            return;
        }
    }
    if (got != BLOCKED)
        sprintf(number, "%lld", got);
    differ(what, spelling, number);
}

static int is_same(const char *got, const char *expected)
{
    return strcmp(got, expected) == 0;
}

static int has_part(const char *got, const char *expected)
{
    return strstr(got, expected) != NULL;
}

static void one_text_of(const char *what, const char *got, int (*fits)(const char *, const char *), const char *const *allowed)
{
    for (size_t i = 0; allowed[i] != NULL; i++) {
        if (fits(got, allowed[i])) {
            chose_otherwise |= i > 0;
            return;
        }
    }
    differ(what, allowed[0], got);
}

#define NUMBERS(...) (const long long[]){__VA_ARGS__}, COUNT(((const long long[]){__VA_ARGS__}))
#define TEXTS(...) (const char *const[]){__VA_ARGS__, NULL}

/* Compares the last call's unstated effects, once the steps behind it have said which of them change. */
static void settle(void)
{
    for (int effect = 0; is_unsettled && effect < EFFECTS; effect++)
        if (unstated[effect] != NULL && !unobserved[effect] && (effect != EFFECT_CURSOR || value != BLOCKED))
            UNSTATED(one_text_of(effect_names[effect], attempt->effects[effect], is_same, TEXTS(unstated[effect])));
    is_unsettled = 0;
}

static void begin_step(const char *text)
{
    settle();
    if (value == BLOCKED && strcmp(text, "the screen") != 0)
        differ("the return value", "an answer", "none: it blocks");
    snprintf(attempt->call, sizeof attempt->call, "%s", text);
}

/* The terminal's events. Each comes so many milliseconds after the one before it. */
#define SENDS(literal, after) ask((Request){SEND, after, 0, 0, BYTES(literal)})
#define SENDS_KEYS(in_keypad_mode, otherwise, after) \
    (switches_keypad ? SENDS(in_keypad_mode, after) : SENDS(otherwise, after))
#define RESIZES(height, width, after) ask((Request){RESIZE, after, height, width, {NULL, 0}})
#define RECEIVES(signal_number, after) ask((Request){RAISE, after, signal_number, 0, {NULL, 0}})
#define HANGS_UP(after) ask((Request){HANG_UP, after, 0, 0, {NULL, 0}})
#define TIME_PASSES(ms) ask((Request){PASS, ms, 0, 0, {NULL, 0}})

/* These macros come before a call and give its time under ncurses. Mode switches and bells are counted only for some
 * calls. */
static Request timing;
#define TAKES(ms) (timing = (Request){BEGIN, ms, 0, 0, {NULL, 0}}, is_timed = 1)
#define WATCHED() (is_watched = 1)
#define READS(ms) (TAKES(ms), WATCHED())
#define READS_FOR_EVER(ms) (READS(ms), timing.kind = BEGIN_FOR_EVER)

/* These macros come after a call and check its result. Where several values are given, each is allowed. */
#define RETURNS(...) one_number_of("the return value", value, #__VA_ARGS__, NUMBERS(__VA_ARGS__))
#define STORES(...) one_text_of("the stored result", stored, is_same, TEXTS(__VA_ARGS__))
#define STORES_NUMBER(...) one_number_of("the stored result", stored_number, #__VA_ARGS__, NUMBERS(__VA_ARGS__))
#define AFTER(...) check_time(#__VA_ARGS__, NUMBERS(__VA_ARGS__))
#define HAS(effect, ...) check_effect(EFFECT_##effect, TEXTS(__VA_ARGS__))
#define ALSO(effect, text) (unstated[EFFECT_##effect] = text)

STEP void check_effect(enum Effect effect, const char *const *allowed)
{
    one_text_of(effect_names[effect], attempt->effects[effect],
                effect == EFFECT_TERMIOS ? modes_include : effect == EFFECT_MODES ? has_part : is_same, allowed);
}

/* Load can make a call late, and cannot make it early. */
STEP void check_time(const char *spelling, const long long *allowed, size_t count)
{
    double elapsed = attempt->ended - attempt->began, least = -1;
    for (size_t i = 0; i < count; i++) {
        double late = elapsed - (double)allowed[i];
        if (late >= -NOISE_MS && late <= NOISE_MS) {
            chose_otherwise |= i > 0;
            return;
        }
        /* Linux may round a terminal's own timer (VTIME) up by an eighth, so that much proves nothing. */
        if (late > 0 && late <= (double)allowed[i] / 8)
            late = 1;
        if (late > 0 && (least < 0 || late < least))
            least = late;
    }
    if (least < 0)
        one_number_of("the milliseconds taken", (long long)elapsed, spelling, allowed, count);
    else if (least > lateness && !(checks_unstated && chose_otherwise) && attempt->verdict != SKIPPED) {
        lateness = least;
        if (!differs_unstated)
            snprintf(attempt->note, sizeof attempt->note, "%.199s: the milliseconds taken: expected %.99s, and got %.0f",
                     attempt->call, spelling, elapsed);
    }
}

STEP void input_waits(int expected)
{
    begin_step("the terminal");
    ask((Request){POLL, 0, 0, 0, {NULL, 0}});
    one_text_of("input waiting", attempt->has_input ? "yes" : "no", is_same, TEXTS(expected ? "yes" : "no"));
}

STEP void look_at_screen(void)
{
    begin_step("the screen");
    ask((Request){SHOW_SCREEN, 0, 0, 0, {NULL, 0}});
}

/* These macros come after a look, and check the screen. */
#define ROW(y, ...) one_text_of("row " #y, shown_row(y), is_same, TEXTS(__VA_ARGS__))

STEP const char *shown_row(int y)
{
    static char row[4096];
    const char *text = attempt->shown;
    while (y-- > 0 && strchr(text, '\n') != NULL)
        text = strchr(text, '\n') + 1;
    snprintf(row, sizeof row, "%.*s", (int)strcspn(text, "\n"), text);
    return row;
}

STEP void all_rows(int height, const char *text)
{
    trim(attempt->shown, '\n');
    one_text_of("the text", attempt->shown, is_same, TEXTS(text));
    char spelling[20];
    sprintf(spelling, "%d", height);
    if (height > 0)
        one_number_of("the number of rows", attempt->height, spelling, NUMBERS(height));
}

static void take_note(int number)
{
    for (size_t i = 0; i < COUNT(handled); i++)
        seen[i] |= handled[i].number == number;
}

static void stop_waiting(int number)
{
    (void)number;
    if (attempt->ended == 0)
        siglongjmp(given_up, 1);
}

STEP void environment_has(const char *name, const char *text)
{
    setenv(name, text, 1);
}

STEP void input_is_piped(const char *bytes, size_t length)
{
    int ends[2];
    if (pipe(ends) != 0 || write(ends[1], bytes, length) < 0 || dup2(ends[0], 0) < 0)
        _exit(1);
    close(ends[0]);
    close(ends[1]);
}

STEP void output_is_piped(void)
{
    int ends[2];
    if (pipe(ends) != 0 || dup2(ends[1], 1) < 0)
        _exit(1);
}

static void start_program(const char *tty)
{
    static const char *const withheld[] = {"LINES", "COLUMNS", "ESCDELAY", "BAUDRATE", "TERMCAP", "TERMINFO_DIRS"};
    struct sigaction action;
    sigset_t none;
    setsid();
    int own = open(tty, O_RDWR);
#ifdef TIOCSCTTY
    ioctl(own, TIOCSCTTY, 0);
#endif
    for (int fd = 0; fd <= 2; fd++)
        dup2(own, fd);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});

    for (size_t i = 0; i < COUNT(withheld); i++)
        unsetenv(withheld[i]);
    setenv("LC_ALL", utf8_locale(), 1);
    setenv("TERM", scenario->terminal->name, 1);
    if (!uses_own_terminfo)
        setenv("TERMINFO", form == SOURCE ? scenario->terminal->source : folder, 1);
    if (form == TERMCAP)
        setenv("TERMCAP", scenario->terminal->termcap, 1);

    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    memset(&action, 0, sizeof action);
    action.sa_handler = take_note;
    for (size_t i = 0; i < COUNT(handled); i++)
        if (handled[i].number != SIGWINCH || (scenario->flags & OWN_SIGWINCH))
            sigaction(handled[i].number, &action, NULL);
    action.sa_handler = stop_waiting;
    sigaction(SIGUSR1, &action, NULL);

    scenario->play();
    settle();
    finish(differs_unstated && !chose_otherwise ? FAILED : lateness >= SURELY_MS ? LATE : lateness > 0 ? UNSURE : PASSED);
}
