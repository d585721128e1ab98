// Printable spellings of bytes.

export function caretForm(byte: number): string {
  return byte < 32 || byte === 127 ? `^${String.fromCharCode(byte ^ 64)}` : String.fromCharCode(byte);
}

/** How a byte is shown in a window. `plain` is the C locale, in which the upper bytes stand for themselves. */
export function shownForm(byte: number, plain: boolean): string {
  if (byte < 128) return caretForm(byte);
  if (byte >= 160 && plain) return String.fromCharCode(byte);
  return byte < 160 || byte === 255
    ? `~${String.fromCharCode((byte - 128) ^ 64)}`
    : `M-${String.fromCharCode(byte - 128)}`;
}
