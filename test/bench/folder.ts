/** Times the patches in any folder against Pd. */
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { randomSource, withAutoplay } from '../pd/autoplay.ts';
import { difference, isAudible } from '../pd/match.ts';
import { type Pd, run } from '../pd/pd.ts';
import { decode } from '../support/sounds.ts';
import { best, COMMAND, geometricMean, ours, report, theirs, timed } from './timing.ts';

const [COMPARED_SECONDS, CLICKING_MILLISECONDS] = [4, 2500];
/** A patch is rendered for as long as keeps Pd busy for two seconds, going by a trial, and for two hours at most. */
const [PD_SECONDS, TRIAL_SECONDS, LONGEST_SECONDS] = [2, 30, 7200];

class Race {
  private readonly paths: string[];
  private readonly flags: string[];

  constructor(
    private readonly pd: Pd,
    root: string,
  ) {
    this.paths = [pd.installation.extra, root];
    this.flags = ['--channels', '2', '--keep-going', '--path', root, '--compatibility', `0.${pd.installation.version}`];
  }

  /** Why a patch cannot be timed, if it cannot. */
  async objection(patch: string): Promise<string | undefined> {
    const { pd, paths, flags } = this;
    const expected = await pd.render(patch, { seconds: COMPARED_SECONDS, paths, timeout: 10 });
    if (expected.problem) return expected.problem;
    if (!isAudible(expected.samples)) return 'it is silent in Pd';
    const output = pd.scratchFile('wav');
    const args = ['render', patch, '--duration', `${COMPARED_SECONDS}`, '--format', 'f32', '-o', output, ...flags];
    const { status, stderr } = await run(process.execPath, [COMMAND, ...args], { cwd: pd.folder });
    if (status !== 0) return `tildeflow refuses it: ${stderr.split('\n')[0]}`;
    const { samples } = decode(readFileSync(output));
    rmSync(output);
    return difference({ ...expected, prints: [] }, { samples, prints: [] }, { residualDb: -50, slack: 0 });
  }

  async time(patch: string) {
    const { pd, paths, flags } = this;
    const [loaded, trial] = await best([theirs(pd, patch, 0.01, paths), theirs(pd, patch, TRIAL_SECONDS, paths)], 1);
    const seconds = Math.min(LONGEST_SECONDS, Math.ceil((PD_SECONDS * TRIAL_SECONDS) / Math.max(trial - loaded, 1e-3)));
    const [ourTime, theirTime] = await best([ours(patch, seconds, ...flags), theirs(pd, patch, seconds, paths)], 1);
    const [short, idle] = await best([ours(patch, 1, ...flags), timed(process.execPath, '-e', '0')]);
    return { seconds, ourTime, theirTime, start: short / idle };
  }
}

/** `path` is a folder, or one `.pd` file. Each control is worked once, and a patch counts only if it sounds as in Pd. */
export async function folder(pd: Pd, path: string): Promise<void> {
  // In a copy, the played patches can sit beside their abstractions and sounds.
  const root = pd.scratchFile('patches');
  const isFile = statSync(path).isFile();
  cpSync(isFile ? dirname(path) : path, root, { recursive: true, dereference: true });
  const names = isFile ? [basename(path)] : readdirSync(root, { recursive: true, encoding: 'utf8' }).sort();
  const race = new Race(pd, root);
  const [speeds, starts]: number[][] = [[], []];
  for (const name of names.filter((one) => one.endsWith('.pd') && new RegExp(process.env.ONLY ?? '').test(one))) {
    const played = join(root, name.replace(/\.pd$/, '.played.pd'));
    const random = randomSource(`${process.env.TAKE ?? 1}/${basename(name)}`);
    const level = pd.installation.version >= 54 ? 0.75 : 90;
    const text = withAutoplay(readFileSync(join(root, name), 'latin1'), random, CLICKING_MILLISECONDS, level);
    writeFileSync(played, text, 'latin1');
    const result = (await race.objection(played)) ?? (await race.time(played).catch(({ message }: Error) => message));
    if (typeof result === 'string') {
      console.log(`  ${name}: left out: ${result.trim()}`);
      continue;
    }
    const { seconds, ourTime, theirTime, start } = result;
    speeds.push(theirTime / ourTime);
    starts.push(start);
    report(`  ${name}, ${seconds} s`, theirTime / ourTime, "Pd's speed", ourTime, theirTime);
  }
  if (speeds.length === 0) throw new Error(`${path} has no .pd file that can be timed`);
  const [speed, worst, start] = [geometricMean(speeds), Math.min(...speeds), geometricMean(starts)].map((x) =>
    x.toFixed(2),
  );
  const slower = speeds.filter((ratio) => ratio < 1).length;
  console.log(
    `${path}: ${speed}× Pd's speed, the geometric mean of ${speeds.length}; the worst is ${worst}, and ${slower} are slower than Pd`,
  );
  console.log(`${path}: one second takes ${start}× node -e 0`);
}
