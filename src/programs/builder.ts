// Gathers the steps of a whole program's scenario. The steps about the terminal look at its screen, as there are no calls.
import { InputError, OutOfPlaceError } from '../files/errors.js';
import { checkLimit, LIMITS } from '../files/limits.js';
import { isRendered, ScriptBuilder } from '../scenario/builder.js';
import type { Bytes, Template } from '../scenario/bytes.js';
import type { Call } from '../scenario/call.js';
import type { UserEvent } from '../scenario/events.js';
import type { Position } from '../scenario/observations.js';
import type { Area } from '../scenario/picture.js';
import { type Action, type Script, unhandledSignals } from '../scenario/script.js';
import type { PictureStatement, Statement } from '../scenario/stated.js';
import { closingLooks, type Command, commandOf, patternOf, withCommand } from './command.js';
import { entriesOf } from './folders.js';

const NO_CALLS = 'a scenario with a command has no calls; it is judged by its screen';

const KEY_GAP_MS = 100;
/** Longer than a double click's, and long enough for the program to draw what is clicked on. */
const CLICK_GAP_MS = 250;

export const canShowCommand = (terminal: string): boolean =>
  isRendered(terminal) || /^(?:xterm-)?kitty$/.test(terminal);

export class CommandBuilder extends ScriptBuilder {
  /** The scenario's command. Its text is empty until the step that gives it, which may come after its files. */
  private readonly command: Command = commandOf('');

  run(text: string) {
    if (this.command.text) throw new InputError('a scenario has one command; join two with && or ;');
    if (text.trim() === '' || text.includes('\0'))
      throw new InputError('the command is empty, or holds a NUL');
    if (this.script.actions.some(({ type }) => type !== 'event' && type !== 'pass'))
      throw new InputError("the command must come before the background's calls and looks");
    checkLimit('length of the command', text.length, LIMITS.commandBytes);
    this.commandState().text = text;
  }

  file(name: string, content: Bytes) {
    const command = this.commandState();
    const others = command.files.filter(([other]) => other !== name);
    const [clash] =
      others.find(([other]) => other.startsWith(`${name}/`) || name.startsWith(`${other}/`)) ?? [];
    if (clash)
      throw new InputError(
        `"${name}" and "${clash}" cannot both be files, as one is the folder of the other`,
      );
    this.countBytes(content.length);
    command.files = [...others, [name, content]];
  }

  time(seconds: number) {
    this.commandState().time = seconds;
  }

  mayVary(area: Area) {
    if (area[0] > area[2] || area[1] > area[3])
      throw new InputError('give the top left corner first, and then the bottom right');
    this.commandState().varying.push(area);
  }

  matchesMayVary(source: string) {
    if (patternOf(source).test(''))
      throw new InputError('this pattern matches even no text; make it need a character');
    this.commandState().patterns.push(source);
  }

  filesOf(folder: string) {
    if (this.folder !== undefined) entriesOf(this.folder, folder);
    this.commandState().folders.push(folder);
  }

  withoutDescription() {
    this.commandState().findsDescription = true;
  }

  /** Without a time of its own, it comes a little after an event that it follows. */
  user(event: UserEvent, after?: number) {
    if (event.type === 'paste') this.countBytes(event.text.length);
    const follows = this.script.actions.at(-1)?.type === 'event';
    this.event(event, after ?? (!follows ? 0 : event.type === 'click' ? CLICK_GAP_MS : KEY_GAP_MS));
  }

  expectRestored() {
    this.expectEffect({ facet: 'state', part: 'restored', allowed: [this.script.setup.stty] });
  }

  override call(call: Call) {
    if (this.command.text) throw new InputError(NO_CALLS);
    super.call(call);
  }

  override look(window?: string) {
    if (this.command.text)
      throw new InputError(`a command's windows cannot be seen; write "screen row" or "the screen's cursor"`);
    super.look(window);
  }

  /** Steps that follow each other share one look, so that adding one leaves a recording valid. */
  override screen() {
    const last = this.script.actions.at(-1)?.type;
    if (last !== 'screen' && last !== 'await') this.addLook({ type: 'screen' });
  }

  override lookAtProgram() {
    this.screen();
  }

  addLook(action: Action) {
    if (!this.command.text)
      throw new OutOfPlaceError(
        'this step is about a whole program; begin with: the command "COMMAND" is running',
      );
    this.add(action);
  }

  expectOfPicture(statement: PictureStatement) {
    this.screen();
    this.expect({ facet: 'picture', ...statement });
  }

  override expectScreenRow(y: number, allowed: Template[]) {
    this.expectOfPicture({ part: 'row', y, allowed });
  }

  override expectScreenCursor(cursor: Position) {
    this.expectOfPicture({ part: 'cursor', allowed: [cursor] });
  }

  override expectEffect(statement: Statement) {
    if (statement.facet === 'errno' || statement.facet === 'signals') throw new InputError(NO_CALLS);
    this.screen();
    this.expect(statement);
  }

  override finish(): Script {
    const { setup, actions } = this.script;
    const { terminal, starts, before } = setup;
    if (!this.command.text)
      throw new InputError(
        'files, the time and what may vary are for a whole program; add: the command "COMMAND" is running',
      );
    if (
      before.length > 0 ||
      starts.includes('winch') ||
      starts.includes('newterm') ||
      unhandledSignals({ starts }).length > 0
    )
      throw new InputError(NO_CALLS);
    if (!canShowCommand(terminal))
      throw new InputError(
        "a command's screen is rendered only for xterm, xterm-color, xterm-256color and xterm-kitty",
      );
    this.script.setup = withCommand(setup, this.command);
    return this.closedWith(closingLooks(this.script.setup, actions));
  }

  private commandState(): Command {
    this.startState();
    return this.command;
  }
}
