import { parseBytes } from '../../scenario/bytes.js';

/** The line in which a dying program says why, less what changes from run to run. `output` is quoted. */
export function crashMessageIn(output: string): string | undefined {
  return parseBytes(output.slice(1, -1))
    .replace(/\x1b(?:\[[ -?]*[@-~]|[()].|[^[])/g, '\n')
    .split(/[^ -~]+/)
    .find((line) => /assert|abort|error|panic|fatal|exception|unable|cannot|\w\.\w+:\d/i.test(line))
    ?.replace(/0x[\da-f]{6,}/gi, '0x…')
    .replace(/==\d+==|^[\w.-]+: (?=\S+:\d)/g, '')
    .trim()
    .slice(0, 160);
}
