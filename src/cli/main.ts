#!/usr/bin/env node
// The command line. Each command's file is loaded only when it runs.
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../files/errors.js';
import { packageVersion } from '../files/package-root.js';
import { withoutRunnerCommands } from '../report/runner-commands.js';
import { printable } from '../scenario/bytes.js';
import { unsupportedSystem } from '../terminal/system/libc.js';
import { limitV8Optimisation } from '../terminal/system/v8.js';
import { flag, type Flags, GROUPS, HEADINGS } from './flags.js';

type Run = (operands: string[], flags: Flags) => Promise<number> | number;

const program = new Command('curses-conformance')
  .description('Checks that a curses implementation reads the keyboard as ncurses does.')
  .version(packageVersion())
  .showHelpAfterError('(add --help for the commands and flags)')
  .configureOutput({ writeErr: (text) => process.stderr.write(withoutRunnerCommands(text)) })
  .exitOverride();

/** A command with more flags than this lists them under headings. */
const MOST_UNGROUPED = 12;

function command(usage: string, description: string, flags: (keyof Flags)[], load: () => Promise<Run>) {
  const added = program.command(usage).description(description);
  const headings = flags.length > MOST_UNGROUPED ? Object.entries(HEADINGS) : [];
  const grouped = headings.flatMap(([, names]) => names);
  for (const name of new Set(flags)) if (!grouped.includes(name)) added.addOption(flag(name));
  for (const [heading, names] of headings)
    for (const name of names) if (flags.includes(name)) added.addOption(flag(name).helpGroup(heading));
  added.action(async () => {
    const problem = unsupportedSystem();
    if (problem) throw new InputError(problem);
    (await import('./outputs.js')).checkOutputs(added.name(), added.opts<Flags>());
    // Defining the steps also adds the kinds of scenario.
    await import('../../steps/compile.js');
    const run = await load();
    limitV8Optimisation();
    process.exitCode = await run(added.args, added.opts<Flags>());
  });
}

const { subject, oracle, substitute, timing, selection, gate, mending } = GROUPS;
const suite: (keyof Flags)[] = [...timing, ...selection, 'format', 'recordings', 'report'];
const sharing: (keyof Flags)[] = ['parallel', 'shard', 'failFast'];
const judging: (keyof Flags)[] = [
  'report',
  'knownFailures',
  'writeKnownFailures',
  'failUnsupported',
  'allFailures',
];

program.commandsGroup('Test a port, a binding or a build of ncurses:');
command(
  'adapter',
  'build a subject from a C library that has a curses.h',
  ['cflags', 'libs', 'header', 'observes', 'anySuccess', 'dialect', 'output', 'relink'],
  async () => (await import('./adapter.js')).adapter,
);
command(
  'doctor',
  'check this machine, and play a few scenarios to a subject',
  [...subject, ...oracle, ...timing],
  async () => (await import('./doctor.js')).doctor,
);
command(
  'replay [paths...]',
  'compare the subject with recordings; needs no compiler or ncurses',
  [...subject, ...substitute, ...suite, ...gate, ...mending, 'ncurses', 'baseline'],
  async () => (await import('./suite.js')).suiteCommand('replay'),
);
command(
  'run [paths...]',
  'compare the subject with the oracle, or play whole programs',
  [...subject, ...oracle, ...substitute, ...suite, ...gate, ...mending, 'ncurses'],
  async () => (await import('./suite.js')).suiteCommand('run'),
);
command(
  'explore',
  'generate scenarios, and shrink each difference to a feature file',
  ['seed', 'count', 'calls', 'events', 'dialect', 'output', ...subject, ...oracle, ...timing, ...sharing],
  async () => (await import('./explore.js')).explore,
);
command(
  'sweep [terminals...]',
  'press every key of every installed terminal, or of those named',
  [...subject, ...oracle, ...timing, ...sharing, ...judging],
  async () => (await import('./sweep.js')).sweep,
);
command(
  'export [paths...]',
  'write scenarios as one C file that needs only your curses',
  [
    'output',
    'level',
    'tags',
    'name',
    'header',
    'subject',
    'knownFailures',
    'recordings',
    'ncurses',
    ...oracle,
  ],
  async () => (await import('./export.js')).exportScenarios,
);

program.commandsGroup('Test a key decoder:');
command(
  'keys [terminals...]',
  'test a key decoder on the terminals in common use, or on those named',
  ['decoder', 'cases', 'all', 'name', 'timeout', 'parallel', 'shard', ...judging],
  async () => (await import('./keys.js')).keys,
);

program.commandsGroup('Test a program, and keep recordings:');
command(
  'capture',
  'turn what you type, or what a real program reads, into a scenario',
  ['program', 'whole', 'output', 'asciicast', 'timing', 'inputLog', 'mouse', 'terminal', ...oracle],
  async () => (await import('./capture.js')).capture,
);
command(
  'record [paths...]',
  "save the oracle's answers or a whole program's screens as recordings, or a subject's answers as a baseline",
  [
    ...oracle,
    ...subject,
    ...substitute,
    'baseline',
    ...suite,
    'missing',
    'prune',
    'allFailures',
    'failedIn',
    'cause',
  ],
  async () => (await import('./record.js')).record,
);
command(
  'show <recording>',
  'draw a recording as a timeline',
  [],
  async () => (await import('./show.js')).show,
);

program.commandsGroup('Gate in CI:');
command(
  'merge <reports...>',
  'join the JSON reports of shards',
  ['report', 'scores', 'allFailures', 'reproducers'],
  async () => (await import('./merge.js')).merge,
);
command(
  'compare <reports...>',
  'lay JSON reports side by side',
  ['report'],
  async () => (await import('./compare.js')).compareReports,
);

program.commandsGroup("For the suite's maintainers:");
command(
  'verify [paths...]',
  'compare the oracle with recordings',
  [...oracle, ...suite, ...gate, ...mending, 'ncurses'],
  async () => (await import('./suite.js')).suiteCommand('verify'),
);
command(
  'faults [paths...]',
  'seed faults into the built-in subject, and see which the suite catches',
  ['fault', 'list', 'recordings', 'ncurses', 'parallel'],
  async () => (await import('./faults.js')).faults,
);
command(
  'oracle',
  'build the oracle if need be, and print its path',
  ['clockLibrary'],
  async () => (await import('./oracle.js')).oracle,
);

// A reader such as head may leave early; the exit status must still be the verdict.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && error.code !== 'EIO') process.exit(2);
  });
}

const words = process.argv.slice(2);
const hasReports = words.some((word) => word.startsWith('--report')) && words[0] !== 'compare';
const onEnd = hasReports ? (await import('./stale-reports.js')).guardReports(words) : () => {};
try {
  await program.parseAsync();
  onEnd();
} catch (error) {
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  onEnd(process.exitCode === 0 ? undefined : messageOf(error).split('\n')[0]);
  if (!(error instanceof CommanderError)) {
    const isPlain = error instanceof InputError || (error instanceof Error && 'syscall' in error);
    const text = isPlain ? error.message : String((error as Error).stack ?? error);
    process.stderr.write(
      withoutRunnerCommands(`curses-conformance: ${text.split('\n').map(printable).join('\n')}\n`),
    );
  }
}

// After an error a program may still be running. Exiting ends it, where waiting would hang.
for (const stream of [process.stdout, process.stderr])
  await new Promise((resolve) => stream.write('', resolve));
process.exit();
