// The public API for JavaScript ports. docs/porting.md has an example.
export type { Answer, Port, PortCall, Start, VirtualClock } from './port.js';
export { serve } from './serve.js';
