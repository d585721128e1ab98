// The words in the keys of causes. A cause's id is made from its key, so changing them changes ids.

export const KEYS = {
  extendedCapabilities: (ofMouse: boolean) => `extended capabilities of ${ofMouse ? 'the mouse' : 'keys'}`,
  event: (type: string, reader: string | undefined) => `${type} in ${reader ?? 'no read'}`,
  stop: 'the stop',
  lostByte: (quoted: string) => `the loss of ${quoted}`,
  argument: (name: string) => `the argument of ${name}`,
  endlessLine: 'a line that does not give up',
};
