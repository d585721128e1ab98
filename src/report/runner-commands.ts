/** Escapes text that GitHub's runner would read as a command: a line that starts with `::`, and any `##[`. */
export function withoutRunnerCommands(text: string, env = process.env, escape = '\\x'): string {
  if (env.GITHUB_ACTIONS !== 'true') return text;
  return text.replace(/(?<=^\s*):(?=:)|#(?=#\[)/gm, (mark) => escape + mark.charCodeAt(0).toString(16));
}
