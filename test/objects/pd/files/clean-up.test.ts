import { expect, test } from 'vitest';
import { load, memoryEnvironment, pull } from '../../../support/render.ts';

test('files that fail to close after a runaway are each reported, and the clean-up goes on', () => {
  const writeFile = (path) => {
    throw new Error(`the disk is full at ${path}`);
  };
  const text = ['a', 'b'].map((name) => `[loadbang] -> (open ${name}.wav, start) -> [writesf~]`);
  const { engine, warnings } = load([...text, 'at 10ms: [until] -> [f]'].join('\n'), {
    environment: { ...memoryEnvironment(), writeFile },
    limits: { messages: 100_000 },
  });
  expect(() => pull(engine, 4800)).toThrow('a loop does not end');
  engine.dispose();
  expect(warnings).toEqual([expect.stringContaining('/patches/a.wav'), expect.stringContaining('/patches/b.wav')]);
});
