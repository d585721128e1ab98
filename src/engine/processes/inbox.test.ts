import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Inbox } from './inbox.js';

test('a player that is slower than its tick still reads its sockets between two ticks', async () => {
  const ticks = async (inbox) => {
    let turns = 0;
    for (let tick = 1; tick <= 5; tick++) {
      setImmediate(() => turns++);
      const activity = inbox.activity(1);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      await activity;
      assert.equal(turns, tick);
    }
  };
  await Promise.all([ticks(new Inbox()), ticks(new Inbox())]);
});
