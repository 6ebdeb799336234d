import { toBuffer } from 'osc-min';
import { expect, onTestFinished, test } from 'vitest';
import { deviceChanges } from '../../../../runtime/apps/play/device-changes.ts';
import { listenForOsc } from '../../../../runtime/apps/play/osc.ts';
import { eventually } from '../../../support/command.ts';
import { udpPeer } from '../../../support/live.ts';

test('a bad message in an OSC bundle gets a warning, and takes no other with it', async () => {
  const heard = [];
  const listener = { message: (name, values) => heard.push([name, ...values]), warn: (text) => heard.push(text) };
  const socket = await listenForOsc({ host: '127.0.0.1', port: 0 }, listener);
  onTestFinished(() => socket.close());
  const message = (address, ...args) => ({ address, args });
  const bundle = (...elements) => ({ timetag: new Date(), elements });
  const inner = bundle(message('/blob', new Uint8Array(3)), message('/b', 2));
  const view = toBuffer(bundle(message('/a', 1), inner, message('/odd', 'x'), message('/c', 3), message('/cut', 4)));
  const packet = Buffer.from(view.buffer, view.byteOffset, view.byteLength - 2);
  packet.write(',?', packet.indexOf(',s'));
  (await udpPeer()).send(packet, socket.port);
  await eventually(() => expect(heard).toHaveLength(6));
  expect(heard).toEqual([
    ['a', 1],
    'ignored the OSC message /blob: a patch cannot take its blob',
    ['b', 2],
    expect.stringContaining('ignored the OSC message /odd'),
    ['c', 3],
    expect.stringContaining('cut short'),
  ]);
});

test.each([
  [{}, 2, []],
  [{ rate: 48_000, latency: 0.02 }, 2, []],
  [{ rate: 96_000 }, 2, ['the device runs at 48000 Hz, not at the --rate of 96000']],
  [{ latency: 0.002 }, 2, ["the device's latency is 21.3 ms, not the --latency of 2 ms"]],
  [{}, 6, ["the device has only 2 of the patch's 6 channels"]],
  [{ channels: 1 }, 1, [expect.stringContaining('plays 2 channels, not the --channels of 1')]],
])('asked for %j and %i channels, a device is reported truly', (asked, channels, warnings) => {
  expect(deviceChanges(asked, channels, { rate: 48_000, channels: 2, latency: 1024 / 48_000 })).toEqual(warnings);
});
