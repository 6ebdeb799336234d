/** Runs kernels on symbols, once for all the boxes that would give the same result. */
import type { Setup } from '../../authoring/box.ts';
import type { MultichannelObject, MultichannelSetup } from '../../authoring/channels.ts';
import type { Parameter } from '../../authoring/declaration.ts';
import { LOUDEST_SAMPLE } from '../../dsp/compiler/graph.ts';
import { type Template, type Value, value } from '../../dsp/kernel/ir.ts';
import { abs, clamp, le, not, type Num, or, type Real, single } from '../../dsp/kernel/real.ts';
import { cell, setting } from '../../dsp/kernel/state.ts';
import { currentTrace, traceKernel } from '../../dsp/kernel/trace.ts';
import type { LiveSignalBox } from '../patch/signal-box.ts';
import { parameterCell } from '../patch/signal-state.ts';

/** Set once a watched kernel has given NaN or a sample beyond `LOUDEST_SAMPLE`. */
export const WENT_BAD = cell('!bad', 'i32');

export const input = (index: number): Real => value('input', 'f32', [], index);

/** Whether good samples can turn bad in one step, leaving no trace in a state for the engine to find afterwards. */
function isRisky(outputs: readonly Value[]): boolean {
  const varies = new Map<Value, boolean>();
  let found = false;
  function visit(part: Value): boolean {
    if (!varies.has(part)) {
      const { op, args } = part;
      varies.set(part, args.map(visit).includes(true) || op === 'input' || op === 'run');
      found ||= varies.get(part)! && (op === 'div' || op === 'sqrt' || op === 'fromHighWord');
    }
    return varies.get(part)!;
  }
  outputs.forEach(visit);
  return found;
}

function watch([first, ...rest]: readonly Real[]): void {
  const isBad = (x: Real) => not(le(abs(x), LOUDEST_SAMPLE));
  const trace = currentTrace();
  trace.effects.push({ kind: 'flag', cell: trace.cell(WENT_BAD), value: or(isBad(first), ...rest.map(isBad)) });
}

const withinRange = (x: Real, { range }: Parameter) => (range ? clamp(x, ...range) : x);

function keyOf(
  { declaration }: LiveSignalBox,
  { rate, blockSize, overlap, connected }: Setup,
  variant: unknown,
): string {
  let key = `${declaration.name} ${rate} ${blockSize} ${overlap} `;
  for (const name in connected) key += `${name}${connected[name] ? '~' : '.'}`;
  return variant === undefined ? key : key + JSON.stringify(variant);
}

export class Templates {
  /** Makes every kernel flag its bad samples, which is slower. */
  isWatchingAll = false;
  private readonly byOwner = new Map<unknown, Map<string, Template>>();
  private readonly signatures = new Map<Template, string>();

  signatureOf(template: Template): string {
    return this.signatures.get(template)!;
  }

  /** For the engine's own small kernels. `name` must say all that the kernel depends on. */
  builtIn(name: string, blockSize: number, kernel: () => Num | void): Template {
    return this.cached(this, `${name} ${blockSize}`, blockSize, kernel);
  }

  ofMultichannel(box: LiveSignalBox, setup: MultichannelSetup): Template {
    const { declaration } = box;
    const variant = declaration.variant?.(box);
    const { blockSize, connected, channels, outletChannels } = setup;
    const key = `${keyOf(box, setup, variant)} ${Object.values(channels).join()} ${outletChannels.join()}`;
    return this.cached(declaration, key, blockSize, () => {
      let signals = 0;
      const inputs = box.parameters().map(([name, parameter]) => {
        const next = () => withinRange(connected[name] ? input(signals++) : setting(parameterCell(name)), parameter);
        return [name, Object.hasOwn(channels, name) ? Array.from({ length: channels[name] }, next) : next()];
      });
      const object = declaration as unknown as MultichannelObject;
      const given = object.kernel?.(Object.fromEntries(inputs) as never, { ...setup, variant }) ?? [];
      const [gives, wanted] = [given.map(({ length }) => length).join(' + '), outletChannels.join(' + ')];
      if (gives !== wanted) throw new Error(`its kernel gives ${gives || 0} channels for ${wanted || 0}`);
      return given.flat();
    });
  }

  of(box: LiveSignalBox, setup: Setup): Template {
    const { declaration } = box;
    const variant = declaration.variant?.(box);
    const { blockSize, connected } = setup;
    return this.cached(declaration, keyOf(box, setup, variant), blockSize, () => {
      let signals = 0;
      const inputs = box.parameters().map(([name, parameter]): [string, Real] => {
        return [name, withinRange(connected[name] ? input(signals++) : setting(parameterCell(name)), parameter)];
      });
      const given = [declaration.kernel?.(Object.fromEntries(inputs), { ...setup, variant }) ?? []].flat();
      const wanted = box.outletPorts.filter(([, { kind }]) => kind !== 'control').length;
      if (given.length !== wanted) throw new Error(`its kernel gives ${given.length} signals for ${wanted} outlets`);
      return given;
    });
  }

  private cached(owner: unknown, key: string, blockSize: number, kernel: () => Num | readonly Num[] | void): Template {
    if (!this.byOwner.has(owner)) this.byOwner.set(owner, new Map());
    const known = this.byOwner.get(owner)!;
    const signature = this.isWatchingAll ? `${key}!` : key;
    if (!known.has(signature)) {
      const template = traceKernel(blockSize, () => {
        const outputs = [kernel() ?? []].flat().map(single);
        if (outputs.length > 0 && (this.isWatchingAll || isRisky(outputs))) watch(outputs);
        return outputs;
      });
      known.set(signature, template);
      this.signatures.set(template, signature);
    }
    return known.get(signature)!;
  }
}
