/** What a patch's node does in any Web Audio library. */
import { firstValueFrom, lastValueFrom, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { createPatchNode, loadPatch } from '../../../runtime/index.ts';
import { project, examplesOf } from '../../support/live.ts';

const LEVEL = 'param level 0.5 0..1\n[sig~ $level] => [dac~]';
const FRAMES = 1024;

export function testNodesOf({ OfflineAudioContext }) {
  async function setUp(source, options, frames = FRAMES) {
    const context = new OfflineAudioContext(2, frames, 48000);
    const node = await createPatchNode(context, source, options);
    node.connect(context.destination);
    async function render() {
      await node.flush();
      const buffer = await context.startRendering();
      const planes = [new Float32Array(frames), new Float32Array(frames)];
      planes.forEach((plane, channel) => buffer.copyFromChannel(plane, channel));
      await node.close();
      return planes;
    }
    return { context, node, render };
  }
  const quanta = (samples) => Array.from({ length: samples.length / 128 }, (_, index) => samples[128 * index + 127]);
  const all = (observable) => lastValueFrom(observable.pipe(toArray()));

  test('gives the samples of the direct host', async () => {
    const { render } = await setUp('rain', { seed: 5 });
    expect(await render()).toEqual((await loadPatch('rain', { seed: 5 })).render(FRAMES / 48000));
  });

  test('composes with other nodes, and with another patch', async () => {
    const { context, node, render } = await setUp({ text: '[adc~ 2] -> [*~ 0.5] => [dac~]' });
    const [source, gain] = [await createPatchNode(context, { text: LEVEL }, { channels: 1 }), context.createGain()];
    gain.gain.value = 0.5;
    source.connect(gain).connect(node);
    await source.flush();
    const [left] = await render();
    await source.close();
    expect(new Set(left)).toEqual(new Set([0.125]));
  });

  test('params are AudioParams that can be automated, within their range', async () => {
    const { node, render } = await setUp({ text: LEVEL }, { set: { level: 0.75 } });
    const level = node.parameters.get('level');
    expect([...node.parameters.keys(), level.defaultValue, level.minValue, level.maxValue]).toEqual([
      'level',
      0.5,
      0,
      1,
    ]);
    level.setValueAtTime(0.25, 200 / 48000).setValueAtTime(7, 700 / 48000);
    const steps = quanta((await render())[0]);
    expect([...new Set(steps)]).toEqual([0.75, 0.25, 1]);
  });

  test.for([
    ['an argument', '[sig~ 1] -> [*~ $level] => [dac~]'],
    ['a cord', 'level -> [sig~] => [dac~]'],
  ])('a param that feeds only signal inlets, by %s, is followed sample by sample', async ([, chain]) => {
    const { node, render } = await setUp({ text: `param level 0.5 0..1\n${chain}` });
    const level = node.parameters.get('level');
    level.setValueAtTime(0, 99.5 / 48000).setValueAtTime(0, 200 / 48000);
    level.linearRampToValueAtTime(2, 600 / 48000);
    node.sendAt(901 / 48000, 'level', 0.25);
    const wanted = (frame) => (frame < 100 ? 0.5 : frame > 900 ? 0.25 : Math.min(1, Math.max(0, frame / 200 - 1)));
    const [left] = await render();
    expect([...left]).toEqual(Array.from(left, (_, frame) => expect.closeTo(wanted(frame), 4)));
  });

  test('any other param gets a message at the time of the change', async () => {
    const { node, render } = await setUp({ text: 'param level 0\nlevel -> [vline~] => [dac~]' });
    node.parameters.get('level').setValueAtTime(1, 332.5 / 48000);
    expect((await render())[0].indexOf(1)).toBe(333);
  });

  test("a .pd file's named controls and @hv_param get AudioParams, and stay receivers", async () => {
    const text = `#N canvas 0 0 400 300 12;
      #X obj 0 0 r gain @hv_param 0 4 2;
      #X obj 0 0 hsl 128 15 10 20 0 0 empty cutoff empty 0 0 0 10 #ffffff #000000 #000000 0 1;
      #X obj 0 0 hsl 128 15 0 1 0 0 empty empty empty 0 0 0 10 #ffffff #000000 #000000 0 1;
      #X obj 0 0 print;
      #X connect 0 0 3 0;
      #X connect 1 0 3 0;`;
    const { node, render } = await setUp({ text, file: 'a.pd' });
    const prints = all(node.prints);
    const ranges = [...node.parameters].map(([name, one]) => [name, one.minValue, one.maxValue, one.defaultValue]);
    expect(ranges).toEqual([
      ['gain', 0, 4, 2],
      ['cutoff', 10, 20, 10],
    ]);
    node.send('gain', 9);
    node.parameters.get('cutoff').setValueAtTime(15, 300 / 48000);
    node.parameters.get('gain').setValueAtTime(3, 600 / 48000);
    await render();
    expect(await prints).toEqual(['print: 9', 'print: 15', 'print: 3']);
  });

  test('sets and sends keep their order, and a set is sent once', async () => {
    const { node, render } = await setUp({
      text: 'param n 0\nn -> [print n]\n[r go] -> [print go]\n[r go] -> [s back]',
    });
    const heard = [node.prints, node.sends('back'), node.warnings].map(all);
    for (const n of [1, 2]) {
      node.set('n', n);
      node.send('go', 'take', n);
    }
    node.send('nobody');
    expect(() => node.set('n', 'high')).toThrow('takes a number');
    await render();
    expect(await Promise.all(heard)).toEqual([
      ['n: 0', 'n: 1', 'go: take 1', 'n: 2', 'go: take 2'],
      [
        ['take', 1],
        ['take', 2],
      ],
      [expect.objectContaining({ severity: 'warning', message: expect.stringContaining('nobody') })],
    ]);
    expect(() => node.send('go')).toThrow('closed');
  });

  test("timed messages and MIDI land on their samples of the context's clock, even across an update", async () => {
    const text = `level = [vline~] => [dac~]
      [r level] -> level, [s echo]
      [notein] -> level, [ctlout 7]`;
    const { node, render } = await setUp({ text });
    const heard = [node.timedSends('echo'), node.midiOut].map(all);
    node.sendAt(640 / 48000, 'level', 3);
    node.sendAt(333 / 48000, 'level', 2);
    node.midi([144, 60, 100], 901 / 48000);
    await node.update({ text: `${text}\n[r other]` });
    node.sendAt(-5, 'level', 1);
    expect(() => node.sendAt(NaN, 'level')).toThrow('finite number of seconds');
    const [left] = await render();
    expect([2, 3, 60].map((level) => left.indexOf(level))).toEqual([333, 640, 901]);
    const near = (frame) => expect.closeTo(frame / 48000, 6);
    expect(await Promise.all(heard)).toEqual([
      [0, 333, 640].map((frame, index) => ({ time: near(frame), values: [index + 1] })),
      [{ time: near(901), bytes: [176, 7, 60] }],
    ]);
  });

  test('writes and reads tables', async () => {
    const { node, render } = await setUp({ text: '[table t 2]\n[sig~ 2] -> [tabread~ t] => [dac~]' });
    const warnings = all(node.warnings);
    node.writeTable('t', Float32Array.of(9, 1, 2, 0.5).subarray(1));
    node.writeTable('u', Float32Array.of(1));
    expect([...(await node.readTable('t'))]).toEqual([1, 2, 0.5]);
    await expect(node.readTable('v')).rejects.toThrow('no table "v"');
    expect((await render())[0][0]).toBe(0.5);
    expect(await warnings).toMatchObject([{ message: 'there is no table "u"' }]);
  });

  test('takes a sound as an AudioBuffer, and an abstraction as an ArrayBuffer', async () => {
    const sound = new OfflineAudioContext(1, 1, 48000).createBuffer(1, 3, 48000);
    sound.getChannelData(0).set([0.25, -0.5, 1.5]);
    const files = { 'a.wav': sound, 'reader.patch': new TextEncoder().encode('[inlet] -> [soundfiler]').buffer };
    const { node, render } = await setUp(
      { text: '[table t]\n[loadbang] -> (read -resize a.wav t) -> [reader]' },
      { files },
    );
    expect([...(await node.readTable('t'))]).toEqual([0.25, -0.5, 1.5]);
    await render();
    await expect(setUp('rain', { files: { 'a.wav': new Blob([]) } })).rejects.toThrow('a.wav must be a string');
  });

  test('meters the sound, and tells when the patch quits', async () => {
    const { node, render } = await setUp({ text: `${LEVEL}\nat 52ms: (; pd quit)` }, {}, 2816);
    const heard = [node.meters, node.ended].map((observable) => firstValueFrom(observable));
    const [left] = await render();
    expect([left.lastIndexOf(0.5), left.at(-1)]).toEqual([2495, 0]);
    expect(await Promise.all(heard)).toMatchObject([{ time: 0.05, peak: [0.5, 0.5], dropouts: 0 }, 'quit']);
  });

  test('an update keeps params, adds AudioParams, and survives a faulty version', async () => {
    const { node, render } = await setUp({ text: LEVEL }, {}, 2560);
    node.set('level', 0.25);
    await expect(node.update({ text: '[nope~] => [dac~]' })).rejects.toThrow('nope~');
    await node.update({ text: 'param more 0.5\nparam level 0.5 0..1\n[sig~ $level] -> [+~ $more] => [dac~]' });
    node.parameters.get('more').setValueAtTime(0.125, 2200 / 48000);
    const [left] = await render();
    expect([left[2000], left.at(-1), node.params.get('level').value]).toEqual([0.75, 0.375, 0.25]);
  });

  test("runs a user's module of objects, and finishes the files that a patch writes", async () => {
    const space = project({ 'mine.js': examplesOf('library.md').find(({ file }) => file === 'mine.js').code });
    const text =
      'w = [writesf~]\n[sig~ 0.5] -> [warm~ 2] -> [dac~], w\n[loadbang] -> (open -bytes 4 a.wav, start) -> w';
    const { render } = await setUp({ text }, { objects: [space.path('mine.js')], outputFolder: space.root });
    expect(space.list()).not.toContain('a.wav');
    const [left] = await render();
    expect(left.at(-1)).toBeCloseTo(Math.tanh(1), 5);
    expect(space.sound('a.wav').samples).toEqual(left);
  });

  test('refuses what the audio thread could not run', async () => {
    await expect(setUp({ text: '[osc~] -> [dac~ 33]' })).rejects.toThrow('at most 32');
    await expect(setUp('rain', { objects: [{ kind: 'signal', name: 'x~' }] })).rejects.toThrow('path or URL');
  });
}
