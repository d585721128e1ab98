// The step of a key decoder.
import { parseReports, reportsAction } from '../src/decoders/events.js';
import decoders from '../src/decoders/kind.js';
import { addKind } from '../src/run/kind.js';
import { stepsOfKind } from './table.js';

addKind(decoders);
const { Then } = stepsOfKind({ name: decoders.name });

Then(/^the decoder reports (.+)$/, 'the decoder reports "EVENT"', (script, [text = '']) =>
  script.add(reportsAction(parseReports(text), text)),
);
