# A subject over Perl's Curses module:  curses-conformance run --subject "perl perl-subject.pl"
use strict;
use Curses;
use IO::Socket::UNIX;
use POSIX ();

my ($OK, $ERR, $KEY_CODE_YES) = (0, -1, 256);
my (%windows, %handled, %calls);

sub window { $windows{ $_[0] } // die 'a null window' }
sub text { defined $_[0] ? ($OK, 'x' . unpack('H*', $_[0])) : $ERR }

# Perl gives a byte as a string of one character, and ERR or a key as a number.
sub key { length $_[0] == 1 ? ord $_[0] : $_[0] }

# The module has one function for all four forms of a C function: a window and a place are optional.
my %methods = (
    getch   => sub { key(getch(@_)) },
    getstr  => sub { my $line = ''; my $status = getstr(@_, $line); ($status, (text($line))[1]) },
    getnstr => sub { my ($limit, $line) = (pop, ''); my $status = getnstr(@_, $line, $limit); ($status, (text($line))[1]) },
    addstr  => sub { addstr(@_) },
);
while (my ($name, $method) = each %methods) {
    @calls{ $name, "mv$name" } = ($method, $method);
    @calls{ "w$name", "mvw$name" } = (sub { $method->(window(shift), @_) }) x 2;
}
for my $name (qw(timeout move erase clear clrtoeol refresh)) {
    my $function = Curses->can($name);
    $calls{$name} = $function;
    $calls{"w$name"} = sub { $function->(window(shift), @_) };
}
for my $name (qw(keypad nodelay notimeout scrollok mvwin touchwin redrawwin clearok leaveok getmaxy getmaxx)) {
    my $function = Curses->can($name);
    $calls{$name} = sub { $function->(window(shift), @_) };
}
$calls{$_} = Curses->can($_) for qw(cbreak nocbreak raw noraw echo noecho nl nonl flushinp qiflush noqiflush halfdelay
    typeahead napms def_prog_mode def_shell_mode reset_prog_mode reset_shell_mode savetty resetty endwin isendwin beep
    curs_set doupdate resizeterm mouseinterval);
%calls = (
    %calls,
    get_wch  => sub { my ($character, $key) = getchar(); defined $key ? ($KEY_CODE_YES, $key) : defined $character ? ($OK, ord $character) : $ERR },
    ungetch  => sub { ungetch($_[0] >= 0 && $_[0] < 256 ? chr $_[0] : $_[0]) },
    meta     => sub { meta(stdscr, $_[1]) },
    intrflush => sub { intrflush(stdscr, $_[1]) },
    keyname  => sub { text(keyname($_[0])) },
    wtimeout => sub { timeout($windows{ $_[0] }, $_[1]) if $windows{ $_[0] }; $OK },
    newwin   => sub { my $number = shift; ($windows{$number} = newwin(@_)) ? $OK : $ERR },
    mousemask => sub { my $old = 0; (mousemask($_[0], $old), $old + 0) },
    getmouse => sub {
        my $event = 0;
        my $status = getmouse($event);
        my (undef, $x, $y, undef, $state) = unpack('s x![i] i3 I', $event);
        $status == $ERR ? $ERR : ($status, "$y,$x,$state");
    },
    LINES => sub { $Curses::LINES },
    COLS  => sub { $Curses::COLS },
);

$SIG{$_} = sub { $handled{"SIG$_[0]"} = 1 } for qw(HUP INT QUIT TERM TSTP USR2);
my $player = IO::Socket::UNIX->new(Peer => $ENV{CURSES_CONFORMANCE_SOCKET}) or die $!;
print $player "hello 1\nname Perl Curses\ncalls @{[sort keys %calls]}\nobserves signals termios modes bells screen\nready\n";

while (my $line = <$player>) {
    my ($request, $name, @words) = split ' ', $line;
    if ($request eq 'start') {
        POSIX::setlocale(POSIX::LC_ALL, '');
        initscr();
        $windows{0} = stdscr;
        print $player "started\n";
    } elsif ($request eq 'call') {
        my @args = map { /^x(.*)/ ? pack('H*', $1) : $_ + 0 } @words;
        my ($value, $stored) = eval { $calls{$name}->(@args) };
        my @fields = ('value=' . ($@ ? $ERR : $value || $OK));
        push @fields, "stored=$stored" if defined $stored;
        push @fields, 'signals=' . join(',', keys %handled) if %handled;
        %handled = ();
        print $player "return @fields\n";
    } elsif ($request eq 'end') {
        last;
    }
}
