/* ---- Calls to the library. Each macro makes one, and keeps what it returned and stored. ---- */

#if defined WACS_BLOCK && !defined NARROW_CURSES
#define WIDE_CURSES 1
#endif
#ifndef OK
#define OK 0
#endif

/* The variables that the calls store in. */
STEP char text[sizeof stored];
STEP wint_t wide, wide_buffer[sizeof stored / 8];
STEP void *const wide_text = wide_buffer;
STEP wchar_t special;
STEP int y, x;
STEP const char *found;
STEP WINDOW *no_window;
/* The window whose cursor is checked after the next call; NULL for stdscr. */
static WINDOW **own_window;
#define ON(window) (own_window = &window)

STEP void start_curses(void)
{
    FILE *tty = scenario->flags & NEWTERM ? fopen("/dev/tty", "r+") : NULL;
    /* musl takes any name for a locale, and gives UTF-8. */
    const char *codeset = strchr(getenv("LC_ALL"), '.');
    if (setlocale(LC_ALL, "") == NULL || (codeset && !strchr(codeset, 'T') && strcmp(nl_langinfo(CODESET), "UTF-8") == 0)) {
        APPEND(attempt->note, "the locale %s is not installed", getenv("LC_ALL"));
        finish(SKIPPED);
    }
    begin_step("initscr()");
#ifndef LACKS_NEWTERM
    if (tty != NULL && newterm(NULL, tty, tty) == NULL)
        _exit(1);
#endif
    if (tty == NULL && initscr() == NULL)
        _exit(1);
    fflush(stdout);
}

/* The callback for ripoffline. It draws a mark that shows where the line is. */
STEP int mark_ripped_line(WINDOW *line, int width)
{
    (void)width;
    waddstr(line, "-");
    return wnoutrefresh(line);
}

static void note_cursor(WINDOW *window)
{
    int row = 0, column = 0;
#ifndef LACKS_CURSOR
    getyx(window, row, column);
#endif
    (void)window;
    sprintf(attempt->effects[EFFECT_CURSOR], "%d, %d", row, column);
}

STEP void before_call(const char *call)
{
    begin_step(call);
    text[0] = stored[0] = '\0';
    if (is_timed) {
        memset(text, 0, sizeof text);
        memset(wide_buffer, 0, sizeof wide_buffer);
        ask(timing);
    }
    value = BLOCKED;
    errno = 0;
}

STEP void after_call(void)
{
    saved_errno = errno;
    attempt->ended = clock_ms();
    fflush(stdout);
    ask((Request){END, 0, is_watched, 0, {NULL, 0}});
    /* A wide reader may leave an old EINTR in errno, so that counts only if an event is what should end the call. */
    int is_stale = (strstr(attempt->call, "wch(") || strstr(attempt->call, "wstr(")) && attempt->delivered != timing.ms;
    strcpy(attempt->effects[EFFECT_ERRNO], value == ERR && saved_errno == EINTR && !is_stale ? "EINTR" : "");
    attempt->effects[EFFECT_SIGNALS][0] = '\0';
    for (size_t i = 0; i < COUNT(handled) && value != BLOCKED; seen[i++] = 0)
        if (seen[i])
            APPEND(attempt->effects[EFFECT_SIGNALS], "%s ", handled[i].name);
    trim(attempt->effects[EFFECT_SIGNALS], ' ');
    note_cursor(own_window && *own_window ? *own_window : stdscr);
    own_window = NULL;
    is_timed = is_watched = 0;
    is_unsettled = 1;
}

/* Some libraries declare as void what others give a status. */
#ifdef __GNUC__
#define VALUE_OF(call) __builtin_choose_expr(__builtin_types_compatible_p(__typeof__(call), void), ((void)(call), OK), (call))
#else
#define VALUE_OF(call) (call)
#endif

#ifdef ANY_SUCCESS
#define AS_STATUS(key) (value = value == ERR || value == BLOCKED || value == (key) ? value : OK)
#else
#define AS_STATUS(key) (void)0
#endif
#ifdef KEY_RESIZE
#define AS_LINE_STATUS() AS_STATUS(KEY_RESIZE)
#else
#define AS_LINE_STATUS() AS_STATUS(ERR)
#endif

#define MAKE(spelling, result)       \
    before_call(spelling);           \
    if (sigsetjmp(given_up, 1) == 0) \
        value = (long long)(result); \
    after_call()

STEP void store_wide_text(void)
{
    attempt->shown[0] = '\0';
    for (const wint_t *at = wide_buffer; *at != 0 && *at != WEOF; at++)
        append_character((wchar_t)*at);
    strcpy(stored, attempt->shown);
}

STEP long long name_status(const char *name)
{
    if (name == (const char *)-1)
        return -2;
    APPEND(stored, "%s", name ? name : "");
    return name ? OK : ERR;
}

#ifdef ALL_MOUSE_EVENTS
/* If the mask has every event that this library defines, it counts as ncurses' ALL_MOUSE_EVENTS. */
STEP long long whole_mask(long long mask)
{
    long long named = 0;
{NAMED_EVENTS}
    return (mask & named) == named ? mask | (long long)ALL_MOUSE_EVENTS : mask;
}
#endif

#define VOID(call) MAKE(#call, (call, OK))
#define RETURN(call) MAKE(#call, VALUE_OF(call))
#define STATUS(call) MAKE(#call, VALUE_OF(call)); AS_STATUS(ERR)
#define STRING(call) MAKE(#call, call); AS_LINE_STATUS(); strcpy(stored, text)
#define WIDE_STRING(call) MAKE(#call, call); AS_LINE_STATUS(); store_wide_text()
#define WIDE_CHAR(call) MAKE(#call, call); AS_STATUS(KEY_CODE_YES); stored_number = (int)wide
#define SPECIAL_CHAR(call) MAKE(#call, call); AS_STATUS(ERR); stored_number = special
#define NAME(call) MAKE(#call, name_status(call))
#define CAPABILITY(call) MAKE(#call, name_status(call))
#define OWNED_NAME(call) MAKE(#call, name_status(found = call)); free((void *)found)
#define ASSIGN(window, call) MAKE(#call, (window = call) != NULL ? OK : ERR)
#define DELETE(window, call) MAKE(#call, call == ERR ? ERR : (window = NULL, OK))
#define POSITION(call) MAKE(#call, call); sprintf(stored, "%d, %d", y, x)
#define MASKS(call) { static mmask_t old; old = 0; MAKE(#call, call); value = whole_mask(value); stored_number = whole_mask((long long)old); } (void)0
#define MOUSE_EVENT(call) \
    { static MEVENT event; STATUS(call); stored_number = (long long)event.bstate; sprintf(stored, "%d, %d", event.y, event.x); } (void)0

/* Some libraries give a whole row with a filler behind each double-width character. */
#ifndef TEXT_BY_WIDE_CELLS
#define TEXT_BY_WIDE_CELLS 0
#endif
STEP int reads_cells = TEXT_BY_WIDE_CELLS;

#ifndef LACKS_TEXT
static void append_row(WINDOW *window, int width)
{
    static wchar_t part[8 * 1000];
    int is_behind_wide = 0;
    for (x = 0; x < width; x++) {
        part[0] = part[1] = L'\0';
#if defined WIDE_CURSES && !defined TEXT_BY_NARROW_CELLS
        cchar_t cell;
        attr_t attributes;
        short pair;
        if (!reads_cells)
            mvwinnwstr(window, y, 0, part, 8 * width - 1), x = width;
        else if (mvwin_wch(window, y, x, &cell) != ERR)
            getcchar(&cell, part, &attributes, &pair, NULL);
#else
        part[0] = (wchar_t)(mvwinch(window, y, x) & A_CHARTEXT);
#endif
        int is_filler = is_behind_wide && (part[0] == L' ' || wcwidth(part[0]) != 1);
        is_behind_wide = !is_filler && wcwidth(part[0]) == 2;
        for (const wchar_t *at = part; !is_filler && *at != L'\0'; at++)
            append_character(*at);
    }
}
#endif

/* Reading a window's text moves its cursor, which would change the next refresh. So a child process reads it.
 * If the library crashes there, this process ends the same way. */
STEP void look_at(WINDOW *window)
{
    begin_step(window == stdscr ? "stdscr" : "the window");
    strcpy(attempt->shown, window ? "" : "NULL");
    strcpy(attempt->effects[EFFECT_CURSOR], "NULL");
    attempt->height = 0;
    if (window == NULL)
        return;
    note_cursor(window);
#ifndef LACKS_TEXT
    pid_t child = fork();
    if (child == 0) {
        int width;
        getmaxyx(window, attempt->height, width);
        for (y = 0; y < attempt->height; y++) {
            append_row(window, width);
            trim(attempt->shown, ' ');
            APPEND(attempt->shown, "\n");
        }
        _exit(0);
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    if (WIFSIGNALED(status)) {
        signal(WTERMSIG(status), SIG_DFL);
        raise(WTERMSIG(status));
    }
#endif
}

/* Two small scenarios tell which form of description the library reads, and whether it switches keypad mode on. */
static void probe_keypad(void)
{
    start_curses();
    STATUS(keypad(stdscr, 1));
    SENDS("a\n", 0);
    READS(0); RETURN(getch()); HAS(MODES, "keypad=on");
}

static void probe_description(void)
{
    start_curses();
    STATUS(cbreak());
    STATUS(keypad(stdscr, 1));
    /* An extra key is sent, so that a library that drops the first does not block. */
    SENDS(PROBE_KEY, 0);
    SENDS("a", 100);
    READS(0); RETURN(getch()); RETURNS(KEY_UP);
}
