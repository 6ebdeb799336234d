import { expect } from 'vitest';
import { control, defineControl } from '../../runtime/authoring/index.ts';
import { load, pull } from './render.ts';

/** `[probe]` prints each message in full, with the time, the depth and the steps taken, and passes it on. */
const probe = defineControl({
  name: 'probe',
  help: '',
  example: '',
  inlets: { in: control('') },
  outlets: { out: control('') },
  create(box) {
    const { budget } = box.context;
    const shown = (atom) => (Object.is(atom, -0) ? '-0' : String(atom));
    function anything(selector, atoms) {
      box.print(`${box.place} ${box.now()} ${budget.depth} ${budget.steps}: ${selector} ${atoms.map(shown)}`);
      box.outlets[0].message(selector, atoms);
    }
    return { inlets: [{ anything }] };
  },
});

/** All that can be seen of a render, which is pulled in pieces because messages are compiled between them. */
export function observe(text, { pieces = 8, frames = 448, objects = [], ...options } = {}) {
  const seen = { lines: [], audio: [], error: undefined };
  const programs = new Set();
  let engine;
  try {
    ({ engine } = load(text, {
      objects: [probe, ...objects],
      onPrint: (line) => seen.lines.push(line),
      onWarning: ({ message, at }) => seen.lines.push(`${at?.line}: ${message}`),
      ...options,
    }));
    for (let piece = 0; piece < pieces; piece++) {
      seen.audio.push(pull(engine, frames).map(({ buffer }) => Buffer.from(buffer).toString('base64')));
      programs.add(engine.runner.messages.program);
    }
  } catch (error) {
    if (error.name !== 'PatchError') throw error;
    seen.error = error.message;
  }
  programs.delete(undefined);
  return { seen, engine, compilations: programs.size, byClosures: engine?.context.budget.uncompiledMessages ?? 0 };
}

/**
 * Holds a patch with compiled messages to the same patch without. `share` is the part of its messages that compiled
 * code delivered, so a patch that a `[metro]` drives through declared objects alone gives nearly 1.
 */
export function expectSameCompiled(text, { compileMessagesAfter = 0, ...options } = {}) {
  const plain = observe(text, { ...options, compileMessagesAfter: Infinity });
  const compiled = observe(text, { ...options, compileMessagesAfter });
  expect(compiled.seen).toEqual(plain.seen);
  return { ...compiled, share: plain.byClosures === 0 ? 0 : 1 - compiled.byClosures / plain.byClosures };
}
