/** Renders to files in this process, in a scratch folder. */
import { readFileSync } from 'node:fs';
import { afterAll } from 'vitest';
import { catalogue } from '../../objects/index.ts';
import { CodecThread } from '../../runtime/hosts/node/sound/index.ts';
import { renderToFiles } from '../../runtime/hosts/render/render-to-file.ts';
import { workspace } from './command.ts';
import { decode } from './sounds.ts';

export const codecs = new CodecThread();
afterAll(() => codecs.close());

/** A workspace that can `render` a patch's text. The names of `input` and `midi` are in it too. */
export function studio(files = {}) {
  const space = workspace(files);
  async function render(content, outputs, settings = {}, host = {}) {
    const [prints, warnings] = [[], []];
    const inputs = ['input', 'midi'].filter((name) => settings[name]).map((name) => [name, space.path(settings[name])]);
    const rendered = await renderToFiles(
      { file: space.path('a.patch'), content },
      [outputs].flat().map(space.path),
      { ...settings, ...Object.fromEntries(inputs) },
      {
        catalogue,
        codecs,
        onPrint: (line) => prints.push(line),
        onWarning: ({ message, hint }) =>
          warnings.push([message, hint].join(' ').replaceAll(`${space.root}/`, '').trim()),
        ...host,
      },
    );
    return { rendered, prints, warnings };
  }
  return { ...space, render, sound: (name) => decode(readFileSync(space.path(name)), { codecs }) };
}

/** The peak in dBFS of what lies above a few kHz, within 64 frames of `at`. */
export function trebleDb(samples, at) {
  const FOURTH_DIFFERENCE = [1, -4, 6, -4, 1].map((weight) => weight / 16);
  const treble = Array.from({ length: 128 }, (_, index) =>
    Math.abs(FOURTH_DIFFERENCE.reduce((sum, weight, tap) => sum + weight * samples[at - 66 + index + tap], 0)),
  );
  return 20 * Math.log10(Math.max(...treble));
}
