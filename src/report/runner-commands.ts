/** GitHub's runner takes a line that starts with `::`, and any `##[`, for a command. `escape` spells a character otherwise. */
export function withoutRunnerCommands(text: string, env = process.env, escape = '\\x'): string {
  if (env.GITHUB_ACTIONS !== 'true') return text;
  return text.replace(/(?<=^\s*):(?=:)|#(?=#\[)/gm, (mark) => escape + mark.charCodeAt(0).toString(16));
}
