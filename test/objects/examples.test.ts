// Runs the example that the reference shows for each object.
import { expect, test } from 'vitest';
import { catalogue } from '../../objects/index.ts';
import { parse } from '../../parser/index.ts';
import { describe } from '../../runtime/tools/reference/reference.ts';
import { render } from '../support/render.ts';
import { encode, whiteNoise } from '../support/sounds.ts';

const INPUT = Float32Array.from({ length: 4800 }, (_, i) => 0.3 * Math.sin(i / 9));
const SOUND = encode(whiteNoise(24000));

/** It has every sound file that an example asks for, and a network on which nothing arrives. */
function environment() {
  const written = new Map();
  const read = (path) => written.get(path) ?? (path.endsWith('.wav') ? SOUND : undefined);
  return {
    searchPaths: [],
    outputFolder: '/patches',
    exists: (path) => read(path) !== undefined,
    readFile: read,
    writeFile: (path, bytes) => void written.set(path, bytes),
    stat: (path) =>
      read(path)
        ? { isFolder: false, size: read(path).length }
        : path.replace(/\/\.?$/, '') === '/patches'
          ? { isFolder: true, size: 0 }
          : undefined,
    list: () => ['a.wav'],
    makeFolder() {},
    remove: (path) => void written.delete(path),
    network: { open: () => ({ send() {}, receive() {}, close() {} }) },
  };
}

function namesIn({ boxes, definitions }) {
  const own = boxes.flatMap((box) => {
    if (box.kind === 'subpatch') return namesIn(box.body);
    return box.kind === 'object' ? [box.words[0], `${box.words[0]} ${box.words[1]}`] : [];
  });
  return [...own, ...[...definitions.values()].flatMap(namesIn)];
}

test.each(describe(catalogue).map((object) => [object.name, object]))(
  'the example of [%s]',
  (name, { aliases, example }) => {
    const used = namesIn(parse(example, 'example.patch').tree);
    expect(
      [name, ...aliases].some((one) => used.includes(one)),
      'it uses the object',
    ).toBe(true);
    const { warnings, channels } = render(example, {
      environment: environment(),
      input: [INPUT, INPUT],
      seconds: 0.25,
    });
    expect(warnings).toEqual([]);
    expect(channels.every((samples) => samples.every(Number.isFinite))).toBe(true);
  },
);
