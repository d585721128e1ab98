import { parseBytes } from '../../scenario/bytes.js';

/** Finds a crash's message in a program's quoted output, without the parts that change from run to run. */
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
