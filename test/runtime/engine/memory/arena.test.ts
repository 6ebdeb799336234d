import { expect, test } from 'vitest';
import { Arena } from '../../../../runtime/engine/memory/arena.ts';

test.each([
  ['a gap between allocations', true],
  ['the top of the memory', false],
])('memory that is reused from %s is zeroed', (_, hasNeighbour) => {
  const arena = new Arena(16);
  const address = arena.allocate(256);
  if (hasNeighbour) arena.allocate(16);
  arena.f32.fill(7, address / 4, address / 4 + 64);
  arena.free(address, 256);
  expect(arena.allocate(256)).toBe(address);
  expect(arena.f32.slice(address / 4, address / 4 + 64)).toEqual(new Float32Array(64));
});

test('zeroing leaves the neighbours as they are', () => {
  const arena = new Arena(16);
  const [before, middle, after] = [16, 16, 16].map((bytes) => arena.allocate(bytes));
  arena.f32.fill(7, before / 4, after / 4 + 4);
  arena.free(middle, 16);
  arena.allocate(16);
  expect([...arena.f32.slice(before / 4, after / 4 + 4)]).toEqual([7, 7, 7, 7, 0, 0, 0, 0, 7, 7, 7, 7]);
});
