/** Compares one of our libraries with Debian's build of it, on patches made from its help. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { externals } from '../../objects/libraries.ts';
import { membersOf } from '../../runtime/authoring/index.ts';
import { interleave } from '../../runtime/sound/formats/index.ts';
import { render } from '../support/render.ts';
import { randomSource } from './autoplay.ts';
import type { Verdict } from './corpus.ts';
import { difference, isAudible } from './match.ts';
import type { Pd, Rendering } from './pd.ts';
import { probesOf } from './probes.ts';

export const PD_EXTERNALS = '/usr/lib/pd/extra';
/** Pd's results depend on the time of day, or on the machine's folders. */
const UNJUDGED = ['gauss', 'playlist'];
const [SECONDS, RATE] = [4, 48000];

/** Two decaying notes a second, a fifth apart between the channels, for [adc~]. */
const INPUT = [220, 330].map((hz) =>
  Float32Array.from({ length: SECONDS * RATE }, (_, i) => {
    const [time, phase] = [i / RATE, (2 * Math.PI * hz * i) / RATE];
    return Math.exp(-6 * (time % 0.5)) * (0.3 * Math.sin(phase) + 0.1 * Math.sin(3 * phase));
  }),
);
const INTERLEAVED_INPUT = interleave(INPUT);

/** Renders a patch's text in Pd, with a library's folder on its path. */
export function renderInPd(pd: Pd, library: string, text: string, seconds = SECONDS): Promise<Rendering> {
  const file = pd.scratchFile('pd');
  writeFileSync(file, text);
  return pd.render(file, {
    seconds,
    input: INTERLEAVED_INPUT,
    paths: [PD_EXTERNALS, join(PD_EXTERNALS, library)],
    timeout: 10,
  });
}

function renderHere(pd: Pd, text: string): Rendering {
  try {
    const { channels, prints } = render(text, {
      file: join(pd.folder, 'probe.pd'),
      seconds: SECONDS,
      channels: 2,
      input: INPUT,
      keepGoing: true,
      compatibility: 0.53,
    });
    return { samples: interleave(channels), prints };
  } catch (error) {
    return { samples: new Float32Array(), prints: [], problem: String(error) };
  }
}

/** Nothing, if it cannot be judged: Pd cannot play it, plays it silently, or does not repeat it. */
async function judge(pd: Pd, library: string, name: string, text: string): Promise<Verdict[]> {
  const expected = await renderInPd(pd, library, text);
  if (expected.problem || !expected.samples.every(Number.isFinite)) return [];
  if (!isAudible(expected.samples) && expected.prints.length === 0) return [];
  // Numbers read off a signal carry the signal's error.
  const tolerance = { residualDb: -50, slack: name.includes('~') ? 3e-3 : 1e-5 };
  const failure = difference(expected, renderHere(pd, text), tolerance);
  if (failure && difference(expected, await renderInPd(pd, library, text), tolerance)) return [];
  return [{ name, failure }];
}

/** Judges each of our objects that has a help patch in the library's folder. Another `take` gives other messages. */
export async function judgeLibrary(pd: Pd, library: string, take: string): Promise<Verdict[]> {
  const folder = join(PD_EXTERNALS, library);
  if (!existsSync(folder)) throw new Error(`this needs Debian's ${library} in ${PD_EXTERNALS}: see .ci/run`);
  const verdicts: Verdict[] = [];
  const ours = externals.find(({ name, aliases }) => name === library || aliases?.includes(library))!;
  for (const [name, object] of membersOf(ours.families())) {
    const help = join(folder, `${name}-help.pd`);
    if (!('kind' in object) || !existsSync(help) || UNJUDGED.includes(name)) continue;
    const probes = probesOf(library, name, object, readFileSync(help), randomSource(`${take}/${name}`));
    verdicts.push(...(await Promise.all(probes.map((text, i) => judge(pd, library, `${name}.${i + 1}`, text)))).flat());
  }
  return verdicts;
}
