/* ---- The first process: plays several scenarios at once, and prints TAP in their order. ---- */

typedef struct {
    volatile int verdict, is_in_doubt;
    char note[sizeof attempt->note + 80];
} Outcome;

static unsigned long skipped_count, doubted_count;

static void wait_for(pid_t child)
{
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR)
        continue;
}

/* A scenario is played again only if real time left the outcome in doubt. */
static void judge(const Scenario *chosen, Outcome *outcome)
{
    int late_tries = 0;
    scenario = chosen;
    for (int tries = 1;; tries++) {
        attempt = shared_memory(sizeof *attempt);
        strcpy(attempt->call, "before initscr()");
        fflush(stdout);
        pid_t terminal = fork();
        if (terminal == 0) {
            try_scenario();
            _exit(0);
        }
        wait_for(terminal);
        int verdict = attempt->finished || attempt->note[0] != '\0' ? attempt->verdict : FAILED;
        int is_calm = attempt->longest_stall < NOISE_MS;
        if (!is_calm && (verdict == LATE || (verdict == FAILED && attempt->raced && attempt->finished)))
            verdict = UNSURE;
        late_tries += verdict == LATE;
        outcome->verdict = late_tries == MOST_TRIES ? FAILED : verdict >= LATE ? SKIPPED : verdict;
        outcome->is_in_doubt = verdict >= LATE && late_tries < MOST_TRIES;
        snprintf(outcome->note, sizeof outcome->note, "%s%s",
                 outcome->is_in_doubt ? "real time cannot tell, on this machine: " : "", attempt->note);
        munmap(attempt, sizeof *attempt);
        if (verdict < LATE || tries == MOST_TRIES)
            return;
    }
}

static int judged(void (*play)(void), const Description *terminal)
{
    Scenario probe = {"", play, NULL, terminal, 24, 80, "", 0};
    Outcome outcome;
    judge(&probe, &outcome);
    return outcome.is_in_doubt ? UNSURE : outcome.verdict;
}

/* Some systems name the folder for a terminal's first letter, and some for its code. */
static void each_description_file(const Scenario *all, size_t count, int removes)
{
    char path[PATH_MAX];
    for (size_t i = 0; i < 2 * (count + 2); i++) {
        const Description *terminal = i / 2 < count ? all[i / 2].terminal : i / 2 == count ? &probe_terminal : &usual_terminal;
        if (terminal == NULL)
            continue;
        path[0] = '\0';
        APPEND(path, i % 2 ? "%s/%02x" : "%s/%c", folder, terminal->name[0]);
        mkdir(path, 0700);
        APPEND(path, "/%s", terminal->name);
        FILE *file = removes ? NULL : fopen(path, "wb");
        if (file != NULL) {
            fwrite(terminal->compiled.bytes, 1, terminal->compiled.length, file);
            fclose(file);
        } else {
            unlink(path);
            *strrchr(path, '/') = '\0';
            rmdir(path);
        }
    }
}

static int is_reproducer;

static const char *obstacle_to(const Scenario *one)
{
    if (one->play == NULL)
        return one->why;
    /* A library whose initscr ends the program also fails every probe, which must not hide that bug. */
    if (is_reproducer && judged(start_curses, one->terminal) == FAILED)
        return NULL;
    if (uses_own_terminfo && strncmp(one->terminal->name, "conformance", 11) == 0)
        return "its terminal is one of the suite's own, which no database has";
    if (!uses_own_terminfo && form == NO_FORM && strncmp(one->terminal->name, "xterm", 5) != 0)
        return "the library reads no description, so it cannot load this terminal";
    if (!switches_keypad && (one->flags & NEEDS_KEYPAD_MODE))
        return "it needs keypad mode, which the library never switches on";
    for (int effect = 0; effect < EFFECTS; effect++)
        if (unobserved[effect] && (one->flags & STATES(effect)))
            return "it states an effect that is not compared";
    return NULL;
}

static void print_line(const char *opening, const char *note)
{
    printf("%s", opening);
    for (const unsigned char *at = (const unsigned char *)note; *at != '\0'; at++)
        printf(*at < ' ' || *at > '~' ? "\\x%02x" : "%c", *at);
    printf("\n");
}

/* Prints a scenario's TAP line. Returns true if the scenario counts as a failure. */
static int report(const Scenario *one, size_t index, const Outcome *outcome)
{
    skipped_count += outcome->verdict == SKIPPED;
    doubted_count += outcome->is_in_doubt != 0;
    printf("%s %lu - %s", outcome->verdict == FAILED ? "not ok" : "ok", (unsigned long)index + 1, one->title);
    if (outcome->verdict == SKIPPED)
        print_line(" # SKIP ", outcome->note);
    else
        print_line(one->why ? " # TODO " : "", one->why ? one->why : "");
    if (outcome->verdict == FAILED)
        print_line("#   ", outcome->note);
    fflush(stdout);
    return outcome->verdict == FAILED && one->why == NULL;
}

/* Returns the exit status. */
static int play_all(const Scenario *all, size_t count, void (*probe_more)(void))
{
    pid_t *players = shared_memory(count * sizeof(pid_t));
    Outcome *outcomes = shared_memory(count * sizeof(Outcome));
    int running = 0, failed = 0;
    signal(SIGCHLD, SIG_DFL);
    APPEND(folder, "%s/curses-XXXXXX", getenv("TMPDIR") && access(getenv("TMPDIR"), W_OK) == 0 ? getenv("TMPDIR") : "/tmp");
    if (mkdtemp(folder) == NULL) {
        printf("Bail out! cannot make %s: %s\n", folder, strerror(errno));
        return 2;
    }
    each_description_file(all, count, 0);
    while (!uses_own_terminfo && form < NO_FORM && judged(probe_description, &probe_terminal) != PASSED)
        form++;
    /* Leaving keypad mode off is a bug in a library that reads descriptions, but not in one with xterm's keys built in. */
    switches_keypad = judged(probe_keypad, &usual_terminal) == PASSED || (form != NO_FORM && !NORMAL_KEYPAD);

    printf("1..%lu\n", (unsigned long)count);
    if (probe_more != NULL)
        probe_more();
    fflush(stdout);
    for (size_t started = 0, printed = 0; printed < count;) {
        if (printed < started && players[printed] == 0) {
            failed |= report(&all[printed], printed, &outcomes[printed]);
            printed++;
        } else if (started < count && running < AT_ONCE) {
            const char *obstacle = obstacle_to(&all[started]);
            Outcome *outcome = &outcomes[started];
            outcome->verdict = obstacle ? SKIPPED : FAILED;
            APPEND(outcome->note, "%s", obstacle ? obstacle : "no process could play it");
            pid_t player = obstacle ? -1 : fork();
            if (player == 0) {
                judge(&all[started], outcome);
                _exit(0);
            }
            players[started++] = player > 0 ? player : 0;
            running += player > 0;
        } else {
            pid_t ended = wait(NULL);
            for (size_t i = printed; i < started; i++)
                if (players[i] == ended)
                    players[i] = 0, running--;
        }
    }
    each_description_file(all, count, 1);
    rmdir(folder);
    return failed;
}

STEP int play_with_arguments(const Scenario *all, size_t count, void (*probe_more)(void), char **arguments)
{
    int is_strict = 0;
    for (char **word = arguments + 1; *word != NULL; word++) {
        int *flag = strcmp(*word, "--strict") == 0 ? &is_strict : strcmp(*word, "--own-terminfo") == 0 ? &uses_own_terminfo : NULL;
        if (flag == NULL) {
            fprintf(stderr, "usage: %s [--strict] [--own-terminfo]\n", arguments[0]);
            return 2;
        }
        *flag = 1;
    }
    int status = play_all(all, count, probe_more);
    printf("# skipped %lu of %lu, %lu of them as real time left them in doubt\n", skipped_count, (unsigned long)count, doubted_count);
    return status == 0 && is_strict && (doubted_count > 0 || skipped_count == count) ? 1 : status;
}

/* 77 is what automake and meson take for a test that could not be made. */
STEP int reproduce(const Scenario *one)
{
    is_reproducer = 1;
    int status = play_all(one, 1, NULL);
    return status > 1 || skipped_count > 0 ? 77 : status;
}
