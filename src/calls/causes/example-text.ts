// Reads a cause's example back from its text, as a user's run of it would.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../engine/processes/scratch.js';
import { loadFeatureFiles } from '../../scenario/features/feature-files.js';
import type { Compile, CompiledScenario } from '../../scenario/scenario.js';

/** Throws an InputError if the text is no valid scenario. */
export function compileText(example: string, compile: Compile): CompiledScenario {
  const path = join(scratchFolder(), 'example.feature');
  writeFileSync(path, example);
  return compile(loadFeatureFiles([path])[0]!.scenarios[0]!);
}
