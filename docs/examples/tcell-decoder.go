// go build tcell-decoder.go
package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/gdamore/tcell/v2"
)

func chord(held tcell.ModMask) (names string) {
	for bit, name := range []string{"shift+", "ctrl+", "alt+"} {
		if held&(1<<bit) != 0 {
			names += name
		}
	}
	return
}

func main() {
	out, _ := os.OpenFile(os.Getenv("CURSES_CONFORMANCE_KEYS"), os.O_WRONLY|os.O_APPEND, 0)
	screen, err := tcell.NewScreen()
	if err != nil || screen.Init() != nil {
		os.Exit(1)
	}
	names := strings.NewReplacer("Ctrl-", "ctrl+", "PgUp", "pageup", "PgDn", "pagedown", "Esc", "escape", "Backtab", "shift+tab", "Backspace2", "backspace", "Center", "begin")
	fmt.Fprintln(out, "ready")
	for {
		if key, isKey := screen.PollEvent().(*tcell.EventKey); isKey {
			name := strings.ToLower(names.Replace(tcell.KeyNames[key.Key()]))
			if key.Key() == tcell.KeyRune {
				name = strings.Replace(string(key.Rune()), " ", "space", 1)
			}
			fmt.Fprintln(out, chord(key.Modifiers())+name)
		}
	}
}
