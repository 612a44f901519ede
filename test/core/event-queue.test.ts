import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EventQueue, Timer } from '../../src/core/event-queue.js';

test('events run by time, and at one time in the order in which they were last set', () => {
  const settings = fc.array(fc.tuple(fc.nat(30), fc.nat(8)), { maxLength: 100 });
  fc.assert(
    fc.property(settings, (sets) => {
      const events = new EventQueue();
      const ran = [];
      const timers = Array.from({ length: 31 }, (_, id) => new Timer((time) => ran.push([id, time])));
      const pending = new Map();
      for (const [id, time] of sets) {
        events.set(timers[id], time);
        pending.delete(id);
        pending.set(id, time);
      }
      while (events.nextTime < Infinity) events.runNext();
      expect(ran).toEqual([...pending].sort((a, b) => a[1] - b[1]));
    }),
  );
});
