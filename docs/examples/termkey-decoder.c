/* cc termkey-decoder.c -ltermkey -o termkey-decoder */
#include <stdio.h>
#include <stdlib.h>
#include <termkey.h>

int main(void)
{
    FILE *out = fopen(getenv("CURSES_CONFORMANCE_KEYS"), "a");
    TermKey *reader = termkey_new(0, TERMKEY_FLAG_CTRLC | TERMKEY_FLAG_CONVERTKP);
    TermKeyKey key;
    char name[64];
    setlinebuf(out);
    fputs("ready\n", out);
    while (termkey_waitkey(reader, &key) == TERMKEY_RES_KEY) {
        int held = key.modifiers, is_key = key.type <= TERMKEY_TYPE_KEYSYM && key.type >= 0;
        key.modifiers = 0;
        termkey_strfkey(reader, name, sizeof name, &key, 0);
        if (key.type == TERMKEY_TYPE_KEYSYM && key.code.sym == TERMKEY_SYM_DEL)
            sprintf(name, "backspace");
        if (key.type == TERMKEY_TYPE_UNICODE && key.code.codepoint == ' ')
            sprintf(name, "space");
        fprintf(out, "%s%s%s%s\n", is_key && held & TERMKEY_KEYMOD_CTRL ? "ctrl+" : "", is_key && held & TERMKEY_KEYMOD_ALT ? "alt+" : "",
                is_key && held & TERMKEY_KEYMOD_SHIFT ? "shift+" : "", is_key ? name : "unknown");
    }
}
