/* ---- As much of an xterm as curses libraries use: text, the cursor, mode switches and a few questions. ---- */

enum { MOST_ROWS = 100, MOST_COLUMNS = 250, RIGHT_HALF = -1 };

typedef struct {
    wchar_t characters[4]; /* one, and those that combine with it */
} Cell;

static struct {
    Cell pages[2][MOST_ROWS][MOST_COLUMNS];
    int page, height, width, y, x, top, bottom, saved_y, saved_x, never_wraps, inserts;
    wchar_t last;
    mbstate_t decoding;
    char sequence[64], recent[64], replies[256];
    int in_string, bells, mouse, sgr_mouse;
    const char *keypad, *meta;
} xterm;

static Cell *row_at(int y)
{
    return xterm.pages[xterm.page][y];
}

static int within(int value, int least, int most)
{
    return value < least ? least : value > most ? most : value;
}

static void blank(int y, int from, int to)
{
    if (from < to)
        memset(row_at(y) + from, 0, (size_t)(to - from) * sizeof(Cell));
}

/* Moves the items of an array towards its start, or with a negative count towards its end. */
static void shift(void *items, size_t size, int length, int count)
{
    size_t gap = (size_t)within(abs(count), 0, length) * size, rest = (size_t)length * size - gap;
    char *bytes = items;
    memmove(count > 0 ? bytes : bytes + gap, count > 0 ? bytes + gap : bytes, rest);
    memset(count > 0 ? bytes + rest : bytes, 0, gap);
}

static void scroll_from(int y, int count)
{
    if (y >= xterm.top && y <= xterm.bottom)
        shift(row_at(y), sizeof xterm.pages[0][0], xterm.bottom + 1 - y, count);
}

static void go_to(int y, int x)
{
    xterm.y = within(y, 0, xterm.height - 1);
    xterm.x = within(x, 0, xterm.width - 1);
}

static void line_feed(void)
{
    if (xterm.y == xterm.bottom)
        scroll_from(xterm.top, 1);
    go_to(xterm.y + (xterm.y != xterm.bottom), xterm.x);
}

static void xterm_resize(int height, int width)
{
    if (xterm.y >= height)
        shift(row_at(0), sizeof xterm.pages[0][0], xterm.height, xterm.y + 1 - height);
    for (int y = 0; y < MOST_ROWS; y++)
        blank(y, y < height ? width : 0, y < xterm.height ? xterm.width : 0);
    xterm.height = height;
    xterm.width = width;
    xterm.top = 0;
    xterm.bottom = height - 1;
    go_to(xterm.y, xterm.x);
}

static void show_character(wchar_t character)
{
    int cells = abs(wcwidth(character));
    if (cells == 0 && xterm.x > 0) {
        Cell *cell = row_at(xterm.y) + xterm.x - 1;
        wchar_t *text = (cell - (cell->characters[0] == (wchar_t)RIGHT_HALF))->characters;
        if (wcslen(text) < 3)
            text[wcslen(text)] = character;
    }
    if (cells == 0 || cells > xterm.width)
        return;
    if (xterm.x + cells > xterm.width && !xterm.never_wraps) {
        line_feed();
        xterm.x = 0;
    }
    xterm.x = within(xterm.x, 0, xterm.width - cells);
    Cell *cell = row_at(xterm.y) + xterm.x;
    if (xterm.inserts)
        shift(cell, sizeof(Cell), xterm.width - xterm.x, -cells);
    blank(xterm.y, xterm.x - (xterm.x > 0 && cell->characters[0] == (wchar_t)RIGHT_HALF), xterm.x + cells);
    cell[cells - 1].characters[0] = (wchar_t)RIGHT_HALF;
    cell[0].characters[0] = xterm.last = character;
    xterm.x += cells;
}

static void switch_private_mode(int mode, int on)
{
    if (mode == 7)
        xterm.never_wraps = !on;
    if (mode == 1006)
        xterm.sgr_mouse = on;
    if (mode == 9 || (mode >= 1000 && mode <= 1003 && mode != 1001))
        xterm.mouse = on ? xterm.mouse | 1 << mode % 10 : xterm.mouse & ~(1 << mode % 10);
    if (mode == 1049 && on)
        xterm.saved_y = xterm.y, xterm.saved_x = xterm.x;
    if (mode == 1049 && !on)
        go_to(xterm.saved_y, xterm.saved_x);
    if (mode == 47 || mode == 1047 || mode == 1049) {
        if (on && !xterm.page)
            memset(xterm.pages[1], 0, (size_t)xterm.height * sizeof xterm.pages[0][0]);
        xterm.page = on;
    }
}

static void control_sequence(const char *text, char final)
{
    int first = atoi(text), count = first > 0 ? first : 1;
    int second = strchr(text, ';') ? atoi(strchr(text, ';') + 1) : 0;
    int y = xterm.y, x = within(xterm.x, 0, xterm.width - 1);
    if (text[0] == '?' && (final == 'h' || final == 'l'))
        for (const char *at = text; at != NULL; at = strchr(at + 1, ';'))
            switch_private_mode(atoi(at + 1), final == 'h');
    if (text[strspn(text, "0123456789;")] != final)
        return;
    switch (final) {
    case 'A': go_to(y - count, x); break;
    case 'B': go_to(y + count, x); break;
    case 'C': go_to(y, x + count); break;
    case 'D': go_to(y, x - count); break;
    case 'G': go_to(y, count - 1); break;
    case 'd': go_to(count - 1, x); break;
    case 'Z': go_to(y, (x + 7) / 8 * 8 - 8 * count); break;
    case 'H': case 'f': go_to(count - 1, second - 1); break;
    case 'L': case 'M': scroll_from(y, final == 'M' ? count : -count); go_to(y, 0); break;
    case 'S': case 'T': scroll_from(xterm.top, final == 'S' ? count : -count); break;
    case 'P': case '@': shift(row_at(y) + x, sizeof(Cell), xterm.width - x, final == 'P' ? count : -count); break;
    case 'X': blank(y, x, within(x + count, 0, xterm.width)); break;
    case 'h': case 'l': xterm.inserts = first == 4 ? final == 'h' : xterm.inserts; break;
    case 'c': APPEND(xterm.replies, "\033[?1;2c"); break;
    case 'n': APPEND(xterm.replies, first == 6 ? "\033[%d;%dR" : "\033[0n", y + 1, x + 1); break;
    case 't': APPEND(xterm.replies, first == 18 ? "\033[8;%d;%dt" : "", xterm.height, xterm.width); break;
    case 'b':
        while (count-- > 0)
            show_character(xterm.last);
        break;
    case 'J': case 'K':
        for (int other = 0; final == 'J' && first < 3 && other < xterm.height; other++)
            if (first == 2 || (first == 0 ? other > y : other < y))
                blank(other, 0, xterm.width);
        if (first < 3)
            blank(y, first == 0 ? xterm.x : 0, first == 1 ? x + 1 : xterm.width);
        break;
    case 'r':
        xterm.bottom = within(second > 0 ? second - 1 : xterm.height, 0, xterm.height - 1);
        xterm.top = within(count - 1, 0, xterm.bottom);
        go_to(0, 0);
        break;
    }
}

static void escape_sequence(char byte)
{
    APPEND(xterm.sequence, "%c", byte);
    const char *text = xterm.sequence + 1;
    if (text[0] == '[' ? text[1] == '\0' || byte < '@' : byte < '0')
        return;
    if (text[0] == '[')
        control_sequence(text + 1, byte);
    else if (text[0] == '7')
        xterm.saved_y = xterm.y, xterm.saved_x = xterm.x;
    else if (text[0] == '8')
        go_to(xterm.saved_y, xterm.saved_x);
    else if (text[0] == 'D')
        line_feed();
    else if (text[0] == 'M' && xterm.y == xterm.top)
        scroll_from(xterm.top, -1);
    else if (text[0] == 'M')
        go_to(xterm.y - 1, xterm.x);
    xterm.in_string = text[0] == ']' || text[0] == 'P';
    xterm.sequence[0] = '\0';
}

static int just_got(const char *capability)
{
    size_t length = strlen(capability);
    return length > 0 && length <= sizeof xterm.recent &&
           memcmp(xterm.recent + sizeof xterm.recent - length, capability, length) == 0;
}

static void xterm_take(char byte)
{
    const Description *terminal = scenario->terminal;
    wchar_t character;
    if (byte == '\0')
        return;
    shift(xterm.recent, 1, sizeof xterm.recent, 1);
    xterm.recent[sizeof xterm.recent - 1] = byte;
    if (just_got(terminal->keypad_on) != just_got(terminal->keypad_off))
        xterm.keypad = just_got(terminal->keypad_on) ? "on" : "off";
    if (just_got(terminal->meta_on) != just_got(terminal->meta_off))
        xterm.meta = just_got(terminal->meta_on) ? "on" : "off";
    xterm.bells += just_got(terminal->bell) && !xterm.in_string;

    if (byte == '\033')
        strcpy(xterm.sequence, "\033"), xterm.in_string = 0;
    else if (xterm.in_string)
        xterm.in_string = byte != '\a';
    else if (byte == '\r' || byte == '\b')
        go_to(xterm.y, byte == '\r' ? 0 : within(xterm.x, 0, xterm.width - 1) - 1);
    else if (byte == '\t')
        go_to(xterm.y, xterm.x / 8 * 8 + 8);
    else if (byte == '\n' || byte == '\v' || byte == '\f')
        line_feed();
    else if ((unsigned char)byte < ' ' || byte == '\177')
        return;
    else if (xterm.sequence[0] != '\0')
        escape_sequence(byte);
    else {
        size_t used = mbrtowc(&character, &byte, 1, &xterm.decoding);
        if (used == (size_t)-1)
            memset(&xterm.decoding, 0, sizeof xterm.decoding);
        if (used == 1 || (used == (size_t)-1 && (unsigned char)byte < 128))
            show_character(used == 1 ? character : byte);
    }
}

static void xterm_show(void)
{
    attempt->shown[0] = '\0';
    for (int y = 0; y < xterm.height; y++) {
        for (int x = 0; x < xterm.width; x++) {
            const wchar_t *text = row_at(y)[x].characters;
            int is_half = text[0] == (wchar_t)RIGHT_HALF;
            if (text[0] == 0 || (is_half && (x == 0 || wcwidth(row_at(y)[x - 1].characters[0]) != 2)))
                APPEND(attempt->shown, " ");
            for (; !is_half && *text != 0; text++)
                append_character(*text);
        }
        trim(attempt->shown, ' ');
        APPEND(attempt->shown, "\n");
    }
    attempt->height = xterm.height;
    sprintf(attempt->effects[EFFECT_CURSOR], "%d, %d", xterm.y, within(xterm.x, 0, xterm.width - 1));
}
