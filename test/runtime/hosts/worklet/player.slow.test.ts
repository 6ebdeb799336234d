import { getHeapStatistics } from 'node:v8';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { catalogue } from '../../../../objects/index.ts';
import { configOf } from '../../../../runtime/api/options.ts';
import { paramsOf } from '../../../../runtime/api/params.ts';
import { dryRun, signalProgramOf } from '../../../../runtime/api/dry-run.ts';
import { Player } from '../../../../runtime/hosts/worklet/player.ts';
import { DropoutDetector } from '../../../../runtime/hosts/worklet/dropouts.ts';
import { NO_RESOURCES } from '../../../../runtime/hosts/worklet/config.ts';
import { largestStep } from '../../../support/live.ts';
import { render } from '../../../support/render.ts';
import { largestGap } from '../../../support/sounds.ts';

const host = { catalogue: () => catalogue, resources: () => NO_RESOURCES, now: () => 0 };

/** A player that is pulled by hand, as an audio thread would. */
function playing(text, { set, ...settings } = {}) {
  let params;
  function versionOf(content) {
    const config = configOf({ file: 'a.patch', content }, 48000, { channels: 2, set, limits: { messages: 1000 } });
    const { kept, ...checked } = dryRun(config, { ...host, catalogue }, params);
    params = paramsOf(checked);
    return { ...checked, params: [...params.values()].map((param) => ({ ...param, isKept: kept.has(param.name) })) };
  }
  const reports = [];
  const options = { channels: 2, objects: [], slack: Infinity, version: versionOf(text), ...settings };
  const player = new Player(options, host, (report) => reports.push(report));
  const [input, output] = [[], [new Float32Array(128), new Float32Array(128)]];
  const step = () => player.process(input, output, undefined);
  const pull = (quanta) => Float32Array.from(Array.from({ length: quanta }, () => (step(), [...output[0]])).flat());
  const swap = (edited) => player.obey({ kind: 'swap', version: structuredClone(versionOf(edited)), serial: 0 });
  const send = (name, ...message) => player.obey({ kind: 'send', name, message, serial: 0 });
  return { player, reports, step, pull, swap, send };
}

describe('a swap', () => {
  const STATEFUL = `
    tone = [osc~ 331] -> [*~ 0.2]
    hiss = [noises~ pink] -> [lop~ 200] -> [delwrite~ echo 50]
    tone, [delread~ echo 30] => [dac~]`;

  test('keeps phase, filter memory, delay contents and noise, to the sample', () => {
    const { pull, swap } = playing(STATEFUL);
    const before = pull(40);
    swap(`[osc~ 5] -> [lop~ 9] -> [dac~ 2]\n${STATEFUL}`);
    const heard = Float32Array.of(...before, ...pull(40));
    expect(largestGap(heard, render(STATEFUL, { frames: heard.length }).samples)).toBeLessThan(1e-6);
  });

  test('neither parses nor compiles on the audio thread', () => {
    const { player, pull, swap } = playing(STATEFUL);
    pull(1);
    const obey = player.obey.bind(player);
    let compiled;
    player.obey = (command) => {
      const spy = vi.spyOn(WebAssembly, 'Module');
      onTestFinished(() => spy.mockRestore());
      command.version.config.source.content = '[ not a patch';
      obey(command);
      pull(1);
      compiled = spy.mock.calls.length;
    };
    swap('[sig~ 0.5] => [dac~]');
    expect([compiled, pull(20).at(-1)]).toEqual([0, 0.5]);
  });

  test('has no click, even in the middle of the last one', () => {
    const { pull, swap } = playing('[sig~ 1] => [dac~]');
    const heard = [...pull(2)];
    for (const levels of [[-1], [0.9, 1], [-1]]) {
      for (const level of levels) swap(`[sig~ ${level}] => [dac~]`);
      heard.push(...pull(6));
    }
    heard.push(...pull(12));
    expect([heard[0], heard.at(-1)]).toEqual([1, -1]);
    expect(largestStep(heard)).toBeLessThan(0.003);
  });

  test.for([
    ['is kept', 'param x 0.5 0..1', 0.75],
    ['is brought into a narrower range', 'param x 0.5 0..0.625', 0.625],
    ['gives way to an edited default', 'param x 0.125 0..1', 0.125],
  ])("a param's value %s", ([, declaration, expected]) => {
    const { pull, swap, send } = playing('param x 0.5 0..1\n[sig~ $x] => [dac~]', { set: { x: 0.25 } });
    send('x', 0.75);
    pull(1);
    swap(`${declaration}\n[sig~ $x] -> [*~ -1] => [dac~]`);
    expect(pull(20).at(-1)).toBe(-expected);
  });

  test('does not print twice while both versions run', () => {
    const text = 'at 10ms: [print]';
    const { pull, swap, reports } = playing(text);
    pull(1);
    swap(text);
    pull(20);
    expect(reports.filter(({ kind }) => kind === 'print')).toHaveLength(1);
  });

  test('revives a patch that ran away', () => {
    const { pull, swap, reports } = playing('[sig~ 1] => [dac~]\nat 10ms: [until]');
    expect(pull(8).at(-1)).toBe(0);
    expect(reports).toMatchObject([{ diagnostic: { severity: 'error' } }, { kind: 'ended', why: 'error' }]);
    swap('[sig~ 0.5] => [dac~]');
    expect(pull(20).at(-1)).toBe(0.5);
  });
});

describe('the limiter', () => {
  test('holds a loud tone at full scale without distorting it, warns once, and lets go', () => {
    const text = 'param gain 100\n[osc~ 100] -> [*~ $gain] => [dac~]';
    const { pull, send, reports } = playing(text, { limiter: true });
    const unit = render(text, { seconds: 3, set: { gain: 1 } }).samples;
    expect(largestGap(pull(75), unit)).toBeLessThan(1e-3);
    send('gain', 1e6);
    expect(Math.max(...pull(1).map(Math.abs))).toBe(1);
    send('gain', 0.5);
    pull(1424);
    expect(pull(15)).toEqual(render(text, { seconds: 4.04, set: { gain: 0.5 } }).samples.subarray(192000));
    expect(reports).toMatchObject([{ diagnostic: { message: expect.stringContaining('limiter') } }]);
  });

  test('leaves full scale itself alone', () => {
    const { pull, reports } = playing('[osc~ 100] => [dac~]', { limiter: true });
    expect([pull(8), reports]).toEqual([render('[osc~ 100] => [dac~]', { frames: 1024 }).samples, []]);
  });
});

test('the block path makes no objects or arrays', () => {
  const { step } = playing('[noises~ pink], [adc~ 1] -> [lop~ 500] => [dac~]', { limiter: true });
  const QUANTA = 5000;
  function bytesPerQuantum() {
    const before = getHeapStatistics().used_heap_size;
    for (let count = 0; count < QUANTA; count++) step();
    return (getHeapStatistics().used_heap_size - before) / QUANTA;
  }
  // V8 boxes a number, in 16 bytes, wherever it does not inline a call. A round with a collection in it is negative.
  const FEW_NUMBERS = 50;
  const rounds = [];
  while (rounds.length < 100 && !(rounds.at(-1) >= 0 && rounds.at(-1) < FEW_NUMBERS)) rounds.push(bytesPerQuantum());
  expect(Math.abs(rounds.at(-1)), rounds.join()).toBeLessThan(FEW_NUMBERS);
});

test('a dropout is a quantum later than the slack, counted once; bursts and drift are not', () => {
  const dropouts = new DropoutDetector(40);
  let time = 0;
  function burst(gap) {
    time += gap;
    for (let quantum = 0; quantum < 10; quantum++) dropouts.count(time + quantum / 2, time + (quantum + 1) / 2, 2);
  }
  for (let count = 0; count < 10_000; count++) burst(20.01);
  expect([dropouts.dropouts, dropouts.takeLoad()]).toEqual([0, expect.closeTo(0.25)]);
  for (const gap of [100, 20, 20, 20]) burst(gap);
  expect(dropouts.dropouts).toBe(1);
  dropouts.excuse();
  burst(5000);
  expect(dropouts.dropouts).toBe(1);
});

test.for(['[osc~ $x]', '[phasor~ $x]', '[osc~ 99] -> [lop~ $x]', '[osc~ 99] -> [bp~ $x 3]', '[osc~ 99] -> [hip~ $x]'])(
  '%s goes on from its state when its param becomes a signal, and nothing is compiled for that',
  (chain) => {
    const text = `param x 331\n${chain} => [dac~]`;
    const dryRunHost = { ...host, catalogue };
    const checked = dryRun(configOf({ file: 'a.patch', content: text }, 48000, {}), dryRunHost);
    expect(checked.signalParams).toEqual(['x']);
    const version = { ...checked, params: [{ name: 'x', min: 0, max: 999, slot: 0, canBeSignal: true }] };
    const player = new Player({ channels: 2, objects: [], slack: Infinity, version }, host, () => {});
    player.obey({ kind: 'signalProgram', program: signalProgramOf(checked, dryRunHost) });
    const compiling = vi.spyOn(WebAssembly, 'Module');
    onTestFinished(() => compiling.mockRestore());
    const [output, heard] = [[new Float32Array(128), new Float32Array(128)], []];
    for (let quantum = 0; quantum < 8; quantum++) {
      const slot0 = new Float32Array(128).fill(331).fill(331.0001, quantum === 4 ? 127 : 128);
      player.process([], output, { serial: [0], slot0 });
      heard.push(...output[0]);
    }
    expect(compiling).not.toHaveBeenCalled();
    compiling.mockRestore();
    expect(largestGap(Float32Array.from(heard), render(text, { frames: 1024 }).samples)).toBeLessThan(1e-4);
  },
);
