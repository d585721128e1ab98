// A small curses with a goroutine that reads and a timer. With an argument its timers are 1 ms late.
package main

import (
	"bufio"
	"fmt"
	"net"
	"os"
	"strings"
	"syscall"
	"time"
	"unsafe"
)

var keys = map[string]int{"\x1bOA": 259, "\x1b[3~": 330, "\x1b[15~": 269}
var settings = map[string]int{"timeout": -1, "set_escdelay": 1000}
var unread = make(chan byte, 1<<16)
var held string

func start() {
	var modes syscall.Termios
	syscall.Syscall(syscall.SYS_IOCTL, 0, syscall.TCGETS, uintptr(unsafe.Pointer(&modes)))
	modes.Lflag &^= syscall.ICANON | syscall.ECHO
	syscall.Syscall(syscall.SYS_IOCTL, 0, syscall.TCSETS, uintptr(unsafe.Pointer(&modes)))
	go func() {
		input := bufio.NewReader(os.Stdin)
		for b, err := input.ReadByte(); err == nil; b, err = input.ReadByte() {
			unread <- b
		}
	}()
}

func hold(ms int) bool {
	var expired <-chan time.Time
	if ms == 0 && len(unread) == 0 {
		return false
	} else if ms > 0 {
		timer := time.NewTimer(time.Duration(ms+len(os.Args)-1) * time.Millisecond)
		defer timer.Stop()
		expired = timer.C
	}
	select {
	case b := <-unread:
		held += string([]byte{b})
		return true
	case <-expired:
		return false
	}
}

func startsKey() bool {
	for key := range keys {
		if key != held && strings.HasPrefix(key, held) {
			return true
		}
	}
	return false
}

func getch() int {
	if held == "" {
		delay := settings["timeout"]
		if settings["halfdelay"] > 0 {
			delay = 100 * settings["halfdelay"]
		}
		if !hold(delay) {
			return -1
		}
		for settings["keypad"] != 0 && startsKey() && hold(settings["set_escdelay"]) {
		}
	}
	if code, found := keys[held]; found {
		held = ""
		return code
	}
	first := held[0]
	held = held[1:]
	return int(first)
}

func call(name string, value int) int {
	switch {
	case name == "getch":
		return getch()
	case name == "halfdelay" && (value < 1 || value > 255), name == "set_escdelay" && value < 0:
		return -1
	case name == "cbreak":
		settings["halfdelay"] = 0
	}
	settings[name] = value
	return 0
}

func main() {
	player, err := net.Dial("unix", os.Getenv("CURSES_CONFORMANCE_SOCKET"))
	if err != nil {
		panic(err)
	}
	fmt.Fprint(player, "hello 1\ncalls getch cbreak noecho keypad timeout halfdelay set_escdelay\nterminfo none\nready\n")
	for lines := bufio.NewScanner(player); lines.Scan() && lines.Text() != "end"; {
		words := strings.Fields(lines.Text())
		if words[0] == "start" {
			start()
			fmt.Fprintln(player, "started")
		} else if words[0] == "call" {
			var value int
			fmt.Sscan(words[len(words)-1], &value)
			fmt.Fprintf(player, "return value=%d\n", call(words[1], value))
		}
	}
}
