/* ---- Terminal modes as words, such as "-icanon min=1". MODE_WORDS has those of a fresh Linux PTY. ---- */

typedef struct {
    const char *name;
    char field; /* the first letter of iflag, oflag, lflag or cc */
    unsigned long place;
    int fresh;
} ModeWord;

static const ModeWord mode_words[] = {MODE_WORDS};

static tcflag_t *flags_of(struct termios *modes, const ModeWord *word)
{
    return word->field == 'i' ? &modes->c_iflag : word->field == 'o' ? &modes->c_oflag : &modes->c_lflag;
}

static int is_count(const ModeWord *word)
{
    return strcmp(word->name, "min") == 0 || strcmp(word->name, "time") == 0;
}

static void set_mode(struct termios *modes, const ModeWord *word, int value)
{
    if (word->field == 'c')
        modes->c_cc[word->place] = (cc_t)(value || is_count(word) ? value : _POSIX_VDISABLE);
    else if (value)
        *flags_of(modes, word) |= (tcflag_t)word->place;
    else
        *flags_of(modes, word) &= ~(tcflag_t)word->place;
}

static int get_mode(struct termios *modes, const ModeWord *word)
{
    if (word->field != 'c')
        return (*flags_of(modes, word) & word->place) != 0;
    return modes->c_cc[word->place] == _POSIX_VDISABLE && !is_count(word) ? 0 : modes->c_cc[word->place];
}

/* What a list of words sets a mode to, or `otherwise`. */
static int mode_in(const char *words, const ModeWord *word, int otherwise)
{
    size_t length = strlen(word->name);
    for (const char *at = words; (at = strstr(at, word->name)) != NULL; at++) {
        char before = at == words ? ' ' : at[-1], behind = at[length];
        if ((before == ' ' || before == '-') && (behind == ' ' || behind == '=' || behind == '\0'))
            return behind == '=' ? atoi(at + length + 1) : before != '-';
    }
    return otherwise;
}

static void set_modes(int tty, const char *words)
{
    struct termios modes;
    tcgetattr(tty, &modes);
    for (const ModeWord *word = mode_words; word < mode_words + COUNT(mode_words); word++)
        /* illumos keeps min and time in the places of eof and eol. */
        if (!is_count(word) || (word->place != VEOF && word->place != VEOL) || strstr(words, "-icanon"))
            set_mode(&modes, word, mode_in(words, word, word->fresh));
    tcsetattr(tty, TCSANOW, &modes);
}

/* Writes the terminal's modes as words, listing only those that differ from a fresh PTY's. */
static void describe_modes(int tty, char *text, size_t size)
{
    struct termios modes;
    text[0] = '\0';
    if (tcgetattr(tty, &modes) != 0) {
        append(text, size, "hung up");
        return;
    }
    for (const ModeWord *word = mode_words; word < mode_words + COUNT(mode_words); word++) {
        int value = get_mode(&modes, word);
        if (value != word->fresh && word->field == 'c')
            append(text, size, "%s=%d ", word->name, value);
        else if (value != word->fresh)
            append(text, size, "%s%s ", value ? "" : "-", word->name);
    }
    trim(text, ' ');
}

static int modes_include(const char *described, const char *words)
{
    for (const ModeWord *word = mode_words; word < mode_words + COUNT(mode_words); word++) {
        int value = mode_in(described, word, word->fresh);
        if (mode_in(words, word, value) != value)
            return 0;
    }
    return strcmp(described, "hung up") != 0;
}
