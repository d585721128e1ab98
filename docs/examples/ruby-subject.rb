# A subject over Ruby's curses gem:  curses-conformance run --subject "ruby ruby-subject.rb"
require 'curses'
require 'socket'

OK = 0
ERR = -1
KEY_CODE_YES = 256
windows = {}
handled = []

# Ruby gives a printable byte as a string, and ERR as nil.
key = ->(got) { got.is_a?(String) ? got.bytes.first : got || ERR }
character = ->(got) { got.is_a?(String) ? [OK, got.ord] : got ? [KEY_CODE_YES, got] : ERR }
text = ->(got) { got ? [OK, "x#{got.unpack1('H*')}"] : ERR }

# The gem drops the status of these calls.
HIDDEN = {
  getstr: -> { text[Curses.getstr] },
  wgetstr: ->(w) { text[windows.fetch(w).getstr] },
  ungetch: ->(code) { Curses.ungetch(code) },
  unget_wch: ->(code) { Curses.unget_char([code].pack('U')) },
  set_escdelay: ->(ms) { Curses.ESCDELAY = ms },
  nodelay: ->(w, on) { windows.fetch(w).nodelay = on != 0 },
  mouseinterval: ->(ms) { Curses.mouseinterval(ms) },
  move: ->(y, x) { Curses.setpos(y, x) },
  wmove: ->(w, y, x) { windows.fetch(w).setpos(y, x) },
  addstr: ->(bytes) { Curses.addstr(bytes.force_encoding(Encoding.default_external)) },
  wrefresh: ->(w) { windows.fetch(w).refresh },
  scrollok: ->(w, on) { windows.fetch(w).scrollok(on != 0) },
  **%i[cbreak nocbreak raw noraw echo noecho nl nonl refresh doupdate beep erase clear clrtoeol flushinp]
    .select { |name| Curses.respond_to?(name) }.to_h { |name| [name, -> { Curses.send(name) }] }
}.freeze
CALLS = {
  getch: -> { key[Curses.getch] },
  wgetch: ->(w) { key[windows.fetch(w).getch] },
  get_wch: -> { character[Curses.get_char] },
  wget_wch: ->(w) { character[windows.fetch(w).get_char] },
  keypad: ->(w, on) { windows.fetch(w).keypad(on != 0) ? OK : ERR },
  timeout: ->(ms) { Curses.timeout = ms; OK },
  wtimeout: ->(w, ms) { windows[w]&.timeout = ms; OK },
  get_escdelay: -> { Curses.ESCDELAY },
  keyname: ->(code) { text[Curses.keyname(code)] },
  curs_set: ->(visibility) { Curses.curs_set(visibility) || ERR },
  resizeterm: ->(rows, columns) { Curses.resizeterm(rows, columns) ? OK : ERR },
  newwin: ->(w, *place) { windows.delete(w); windows[w] = Curses::Window.new(*place).tap(&:maxy); OK },
  getmaxy: ->(w) { windows.fetch(w).maxy },
  getmaxx: ->(w) { windows.fetch(w).maxx },
  LINES: -> { Curses.lines },
  COLS: -> { Curses.cols },
  **HIDDEN
}.freeze

%w[HUP INT QUIT TERM TSTP USR2].each { |name| trap(name) { handled << "SIG#{name}" } }
player = UNIXSocket.new(ENV.fetch('CURSES_CONFORMANCE_SOCKET'))
player.puts 'hello 1', 'name Ruby curses', "calls #{CALLS.keys.join(' ')}", "hides #{HIDDEN.keys.join(' ')}",
            'observes signals termios modes bells screen', 'ready'

player.each_line do |line|
  request, name, *words = line.split
  case request
  when 'start'
    windows[0] = Curses.init_screen
    player.puts 'started'
  when 'call'
    args = words.map { |word| word.start_with?('x') ? [word[1..]].pack('H*') : Integer(word) }
    value, stored = begin
      CALLS.fetch(name.to_sym).call(*args)
    rescue KeyError, RuntimeError, RangeError, ArgumentError
      ERR
    end
    fields = [("value=#{value}" unless HIDDEN.key?(name.to_sym)), ("stored=#{stored}" if stored)]
    fields << "signals=#{handled.shift(handled.size).uniq.join(',')}" if handled.any?
    player.puts ['return', *fields.compact].join(' ')
  when 'end' then exit!(0)
  end
end
