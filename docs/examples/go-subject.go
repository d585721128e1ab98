// A subject with only getch:  go build go-subject.go && curses-conformance replay --subject ./go-subject
package main

import (
	"bufio"
	"fmt"
	"net"
	"os"
	"os/exec"
	"strings"
)

func initscr() {
	stty := exec.Command("stty", "-icanon", "-echo")
	stty.Stdin = os.Stdin
	stty.Run()
}

func getch() int {
	var b [1]byte
	if n, _ := os.Stdin.Read(b[:]); n < 1 {
		return -1
	}
	return int(b[0])
}

func main() {
	player, err := net.Dial("unix", os.Getenv("CURSES_CONFORMANCE_SOCKET"))
	if err != nil {
		panic(err)
	}
	fmt.Fprint(player, "hello 1\nname my port\ncalls getch\nready\n")
	for lines := bufio.NewScanner(player); lines.Scan() && lines.Text() != "end"; {
		if strings.HasPrefix(lines.Text(), "start") {
			initscr()
			fmt.Fprintln(player, "started")
		} else if lines.Text() == "call getch" {
			fmt.Fprintf(player, "return value=%d\n", getch())
		}
	}
}
