/** Plays the patches of Pd's own documentation in Pd and through our command line. */
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decode, encode, samplesOf } from '../support/sounds.ts';
import { randomSource, withAutoplay } from './autoplay.ts';
import { difference, isAudible, type Tolerance } from './match.ts';
import { linesOf, type Pd, type Rendering, run } from './pd.ts';

const COMMAND = fileURLToPath(new URL('../../dist/tildeflow.cjs', import.meta.url));
const [SECONDS, RATE, CLICKING_MILLISECONDS] = [4, 48000, 2500];

/** Two decaying notes a second, a fifth apart between the channels, for [adc~]. */
const INPUT: Float32Array = samplesOf(SECONDS * RATE * 2, (i: number) => {
  const time = (i >> 1) / RATE;
  const phase = 2 * Math.PI * (i & 1 ? 330 : 220) * time;
  return Math.exp(-6 * (time % 0.5)) * (0.3 * Math.sin(phase) + 0.1 * Math.sin(3 * phase));
});

export interface Verdict {
  readonly name: string;
  /** Undefined if the two agree. */
  readonly failure: string | undefined;
}

export class Corpus {
  /** A copy of the documentation, so that the played patches can sit beside their abstractions and sounds. */
  private readonly root: string;
  private readonly inputFile: string;

  constructor(private readonly pd: Pd) {
    this.root = pd.scratchFile('docs');
    this.inputFile = pd.scratchFile('wav');
    cpSync(pd.installation.docs, this.root, { recursive: true, dereference: true });
    writeFileSync(this.inputFile, encode(INPUT, { format: 'f32', channels: 2 }));
  }

  /** Leaves out what cannot be judged: patches that Pd cannot play, plays silently or does not repeat. */
  async judge(folder: string, take: string): Promise<Verdict[]> {
    const names = readdirSync(join(this.root, folder), { recursive: true, encoding: 'utf8' });
    const waiting = names.filter((name) => /(?<!\.played)\.pd$/.test(name));
    const verdicts: Verdict[] = [];
    const work = async () => {
      for (let name; (name = waiting.pop());)
        verdicts.push(...(await this.judgeFile(join(this.root, folder, name), take)));
    };
    await Promise.all(Array.from({ length: availableParallelism() }, work));
    return verdicts.sort((a, b) => a.name.localeCompare(b.name));
  }

  private async judgeFile(file: string, take: string): Promise<Verdict[]> {
    const [name, text, played] = [basename(file), readFileSync(file, 'latin1'), file.replace(/\.pd$/, '.played.pd')];
    const { version, extra } = this.pd.installation;
    const level = version >= 54 ? 0.75 : 90;
    writeFileSync(played, withAutoplay(text, randomSource(`${take}/${name}`), CLICKING_MILLISECONDS, level), 'latin1');
    const inPd = () =>
      this.pd.render(played, { seconds: SECONDS, input: INPUT, paths: [extra, this.root], timeout: 10 });
    const expected = await inPd();
    if (expected.problem || !expected.samples.every(Number.isFinite)) return [];
    if (!isAudible(expected.samples) && expected.prints.length === 0) return [];
    const exact: Tolerance = { residualDb: -50, slack: 1e-5 };
    if (difference(expected, await inPd(), exact)) return [];
    // Numbers read off a signal carry the signal's error.
    const tolerance = text.includes('~') ? { ...exact, slack: 3e-3 } : exact;
    return [{ name, failure: difference(expected, await this.render(played), tolerance) }];
  }

  private async render(patch: string): Promise<Rendering> {
    const output = this.pd.scratchFile('wav');
    const { version, extra } = this.pd.installation;
    const flags =
      `--compatibility 0.${version} --duration ${SECONDS} --rate ${RATE} --channels 2 --format f32 --keep-going`.split(
        ' ',
      );
    const files = ['--path', extra, '--path', this.root, '--input', this.inputFile, '-o', output];
    const { status, stdout, stderr } = await run(process.execPath, [COMMAND, 'render', patch, ...flags, ...files], {
      cwd: this.pd.folder,
    });
    if (status !== 0)
      return { samples: new Float32Array(), prints: [], problem: `exit ${status}: ${linesOf(stderr)[0]}` };
    const { samples } = decode(readFileSync(output));
    rmSync(output);
    return { samples, prints: linesOf(stdout) };
  }
}
