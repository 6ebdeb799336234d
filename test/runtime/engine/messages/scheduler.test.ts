import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MessageBudget } from '../../../../runtime/engine/messages/budget.ts';
import { DEFAULT_LIMITS } from '../../../../runtime/engine/messages/limits.ts';
import { ScheduledClock, Scheduler } from '../../../../runtime/engine/messages/scheduler.ts';
import { propertyRuns } from '../../../support/properties.ts';

const CLOCKS = 150;

test('clocks fire by time, and then in the order in which they were set', () => {
  const step = fc.tuple(fc.nat(40), fc.nat(CLOCKS - 1), fc.nat(30));
  const property = fc.property(fc.array(step, { maxLength: 600, size: 'max' }), (steps) => {
    const scheduler = new Scheduler(new MessageBudget(DEFAULT_LIMITS, false));
    const [fired, expected] = [[], []];
    const clocks = Array.from(
      { length: CLOCKS },
      (_, id) => new ScheduledClock(scheduler, () => fired.push({ id, time: scheduler.now }), {}),
    );
    let waiting = [];
    function advance(end) {
      scheduler.advanceTo(end);
      expected.push(...waiting.filter(({ time }) => time < end).sort((a, b) => a.time - b.time));
      waiting = waiting.filter(({ time }) => time >= end);
    }
    for (const [kind, id, ticks] of steps) {
      waiting = waiting.filter((other) => other.id !== id);
      clocks[id].unset();
      if (kind === 20) advance(scheduler.now + ticks / 4);
      else if (kind > 5) {
        waiting.push({ id, time: scheduler.now + ticks });
        clocks[id].after(ticks);
        expect(clocks[id].due).toBe(scheduler.now + ticks);
      }
    }
    advance(Infinity);
    expect(fired).toEqual(expected);
  });
  fc.assert(property, propertyRuns(60));
});
