/* ---- What the library has. A call that its header does not declare is skipped, and so is one named by -DLACKS_name. ---- */

#ifdef __GNUC__
/* Calling an undeclared function declares it with no prototype, and only such a function fits any parameters. */
#pragma GCC diagnostic ignored "-Wimplicit-function-declaration"
#pragma GCC diagnostic ignored "-Wint-conversion"
struct undeclared;
#define ASK_FOR(name, call)                  \
    enum { ASKED_##name = sizeof(call, 1) }; \
    enum { HAS_##name = !__builtin_types_compatible_p(__typeof__(name), int(struct undeclared *)) }

/* Before ncurses' getmouse there was one with no parameter. */
#if defined ALL_MOUSE_EVENTS && !defined getmouse && !defined LACKS_getmouse
#define HAS_getmouse __builtin_types_compatible_p(__typeof__(getmouse), int(MEVENT *))
#define getmouse(event) ((int (*)(MEVENT *))(void (*)(void))getmouse)(event)
#endif
#endif

STEP void lacks(const char *name)
{
    APPEND(attempt->note, "the library lacks %s", name);
    finish(SKIPPED);
}

/* Each probe tests whether the library supports an effect at all. An unsupported effect is not compared. */
static void start_plainly(void)
{
    start_curses();
    STATUS(cbreak());
    STATUS(noecho());
}

static void probe_errno(void)
{
    start_plainly();
    RECEIVES(SIGUSR2, 200); SENDS("a", 200);
    READS(200); RETURN(getch()); HAS(ERRNO, "EINTR");
}

static void probe_signals(void)
{
    start_plainly();
    RECEIVES(SIGINT, 200); SENDS("a", 200);
    READS(200); RETURN(getch()); HAS(SIGNALS, "SIGINT");
}

static void probe_termios(void)
{
    start_plainly();
    SENDS("a", 0); READS(0); RETURN(getch()); ALSO(TERMIOS, {USUAL_TERMIOS});
}

static void probe_modes(void)
{
    start_plainly();
    STATUS(keypad(stdscr, 1));
    SENDS("a", 0); READS(0); RETURN(getch()); HAS(MODES, "keypad=on"); HAS(MODES, "mouse=off");
}

static void probe_bells(void)
{
    start_plainly();
    STATUS(beep()); STATUS(refresh());
    SENDS("a", 0); READS(0); RETURN(getch()); HAS(BELLS, "1");
}

static void probe_wide_text(void)
{
    start_plainly();
    STATUS(addstr("\346\227\245a"));
    look_at(stdscr); ROW(0, "\346\227\245a");
}

static void probe_effects(void)
{
    reads_cells = judged(probe_wide_text, &usual_terminal) == FAILED;
    void (*const probes[])(void) = {probe_errno, probe_signals, probe_termios, probe_modes, probe_bells};
    for (size_t effect = 0; effect < COUNT(probes); effect++) {
        int verdict = judged(probes[effect], &usual_terminal);
        unobserved[effect] = verdict == FAILED || verdict == SKIPPED;
        if (unobserved[effect])
            printf("# not compared, as the library differs in it throughout: %s\n", effect_names[effect]);
    }
}
