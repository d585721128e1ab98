// Whether parsed JSON has the fields of a report, each of its own type.
type Shape = 'string' | 'number' | [item: Shape] | { [field: string]: Shape };

/** A field whose name ends in a question mark may be absent. */
// prettier-ignore
const REPORT: Shape = {
  subject: 'string', reference: 'string', clock: 'string', uncompared: ['string'],
  'command?': ['string'], 'accept?': ['string'], 'reproducerHeader?': 'string', 'notices?': ['string'], 'shrunkAgainst?': 'string', 'selected?': 'number',
  'shard?': { index: 'number', total: 'number' },
  'terms?': { 'level?': 'string', 'timeouts?': ['string'], 'asks?': ['string'], 'unnamed?': ['string'] },
  'keys?': [{ terminal: 'string', capability: 'string', bytes: 'string', expected: 'string', got: 'string' }],
  'causes?': [{ title: 'string', scenarios: ['string'] }],
  totals: { passed: 'number', failed: 'number', skipped: 'number' },
  results: [{
    id: 'string', uri: 'string', line: 'number', topic: 'string', functions: ['string'],
    'reason?': 'string', 'details?': ['string'], 'kind?': 'string', 'source?': 'string', 'lacks?': ['string'],
    'command?': 'string', 'shortest?': 'string',
    'screens?': { sides: ['string'], looks: [{ after: ['string'], pictures: ['string'], marked: [['number']] }] },
    'level?': 'string', 'program?': { name: 'string', input: 'string' },
    'timeline?': { sides: ['string'], rows: [{ at: 'number', 'terminal?': 'string', 'sides?': ['string'] }] },
    'differences?': [{ step: 'number', action: 'string', facet: 'string', expected: 'string', got: 'string' }],
  }],
};

/** Throws an error that names the first field that is amiss. */
export function checkShape(value: unknown, shape = REPORT, place = ''): void {
  const type = typeof shape === 'string' ? shape : Array.isArray(shape) ? 'list' : 'object';
  if (type !== (Array.isArray(value) ? 'list' : value === null ? 'null' : typeof value))
    throw new Error(`${place.slice(1) || 'it'} is no ${type}`);
  if (Array.isArray(shape))
    (value as unknown[]).forEach((item, index) => checkShape(item, shape[0], `${place}[${index}]`));
  else if (typeof shape === 'object')
    for (const [name, inner] of Object.entries(shape)) {
      const field = name.replace('?', '');
      const held = (value as Record<string, unknown>)[field];
      if (held !== undefined || field === name) checkShape(held, inner, `${place}.${field}`);
    }
}
