import type { Instance } from '../../../authoring/box.ts';
import { defineControl } from '../../../authoring/declaration.ts';
import { type Atoms, floatOf, forwardingTo, type Methods, type Receiver } from '../../../authoring/messages.ts';
import { receiverOf } from '../../messages/dispatch.ts';
import { FanOut } from '../../messages/fan-out.ts';
import { hintToRaise } from '../../messages/limits.ts';
import { openAbstraction } from '../abstraction.ts';
import { BoxFault } from '../arguments.ts';
import { inletsOfCanvas, portsOfCanvas } from '../holder.ts';
import type { LiveBox } from '../live-box.ts';
import type { LiveCanvas } from '../live-canvas.ts';
import { lookUpAbstraction } from '../lookup.ts';
import { placesPassedOver } from '../unknown-object.ts';
import { Keyboard, type Voice } from './keyboard.ts';
import { portalOf } from './portals.ts';
import { Sleep } from './sleep.ts';

const USUAL_COUNT = 8;
const CONTROLLER = { pedal: 64, allSoundOff: 120, reset: 121, allNotesOff: 123 };
const NO_BEND = 8192;

const attributes = {
  bend_range: { help: 'How far the MIDI bend reaches.', unit: 'semitones', default: 2 },
  channel: { help: 'The one MIDI channel to hear. 0 is all.', default: 0 },
  tail: {
    help: 'How long a copy must be silent after its note before it rests. Make it longer than any echo inside.',
    unit: 'ms',
    default: 500,
  },
};

type Settings = Record<keyof typeof attributes, number>;

function openCopies(box: LiveBox): LiveCanvas[] {
  const [name, count = USUAL_COUNT] = box.args;
  if (typeof name !== 'string' || typeof count !== 'number' || !(count >= 1)) {
    throw new BoxFault('it needs the name of an abstraction and a number of copies', 'For example: [voices note 8].');
  }
  const abstraction = lookUpAbstraction(box.canvas, name);
  if (!abstraction) {
    const hint = placesPassedOver(box.canvas, name)[0] ?? `Define it with: patch ${name} { … }`;
    throw new BoxFault(`no abstraction "${name}"`, hint);
  }
  const { boxes } = box.context.limits;
  if (count * Math.max(1, abstraction.tree.boxes.length) > boxes) {
    box.refuse(`${count} copies would pass the limit of ${boxes} boxes`, hintToRaise('boxes'));
  }

  const copies: LiveCanvas[] = (box.children = []);
  for (let number = 0; number < Math.trunc(count); number++)
    copies.push(openAbstraction(box, abstraction, (args) => [number, ...args.slice(2)], number));
  if (copies[0].portals.inlets.length === 0) {
    throw new BoxFault(
      `"${name}" has no inlet for its notes`,
      'Start it with [inlet] -> [unpack], which gives pitch and velocity.',
    );
  }
  ({ inlets: box.inletPorts, outlets: box.outletPorts } = portsOfCanvas(copies[0]));
  box.outlets = box.outletPorts.map(() => new FanOut(box.context.budget));
  const exits = box.outlets.map((outlet) => receiverOf(forwardingTo(outlet), box));
  for (const { portals } of copies) {
    portals.outlets.forEach((portal, index) => portalOf(portal)!.exit!.attach(exits[index], box, 'last'));
  }
  return copies;
}

function voiceOf(copy: LiveCanvas, inlet: Receiver, settings: Settings): Voice {
  const sleep = new Sleep(copy);
  return {
    start(pitch, velocity) {
      sleep.wake();
      inlet.list([pitch, velocity]);
    },
    end(pitch) {
      sleep.allowAfter(settings.tail >= 10 ? settings.tail : 10);
      inlet.list([pitch, 0]);
    },
    // Without the velocity, which would start the envelope again.
    retune: (pitch) => inlet.float(pitch),
  };
}

function hearMidi(box: LiveBox, keyboard: Keyboard, settings: Settings): void {
  function listen(name: string, hear: (channel: number, first: number, second: number) => void): void {
    function list(atoms: Atoms): void {
      const channel = floatOf(atoms.at(-1));
      if (settings.channel === 0 || settings.channel === channel) hear(channel, floatOf(atoms[0]), floatOf(atoms[1]));
    }
    box.listen(name, { list });
  }
  listen('#notein', (channel, key, velocity) => keyboard.note(key, velocity, channel));
  listen('#bendin', (channel, bend) => keyboard.bend((bend / NO_BEND - 1) * settings.bend_range, channel));
  listen('#ctlin', (channel, controller, value) => {
    if (controller === CONTROLLER.pedal) keyboard.pedal(value >= 64, channel);
    else if (controller === CONTROLLER.allSoundOff) keyboard.stop(channel);
    else if (controller >= CONTROLLER.allNotesOff) keyboard.liftAll(channel);
    else if (controller === CONTROLLER.reset) {
      keyboard.pedal(false, channel);
      keyboard.bend(0, channel);
    }
  });
}

function create(box: LiveBox): Instance {
  const copies = openCopies(box);
  const entrances = copies.map((copy) => inletsOfCanvas(box, copy).map((methods) => receiverOf(methods, box)));
  const settings = Object.fromEntries(Object.entries(attributes).map(([name, one]) => [name, one.default])) as Settings;
  const keyboard = new Keyboard(copies.map((copy, index) => voiceOf(copy, entrances[index][0], settings)));

  const toAll = box.inletPorts.map((_, index) => {
    const all = new FanOut(box.context.budget);
    for (const inlets of entrances) all.attach(inlets[index], box, 'last');
    return forwardingTo(all);
  });
  const taking =
    (name: string, use: (value: number, channel: number) => void) =>
    ([value, channel]: Atoms) =>
      typeof value === 'number' ? use(value, floatOf(channel, 1)) : box.warn(`${name} takes a number`);
  const setters = (Object.keys(attributes) as (keyof Settings)[]).map((name) => [
    name,
    taking(name, (value) => (settings[name] = value)),
  ]);
  const notes: Methods = {
    list([key, velocity, channel]) {
      if (typeof key === 'number' && typeof velocity === 'number') keyboard.note(key, velocity, floatOf(channel, 1));
      else box.warn('a note is a list of pitch and velocity', 'Join the two with [pack].');
    },
    anything: toAll[0].anything,
    messages: {
      ...Object.fromEntries(setters),
      sustain: taking('sustain', (value, channel) => keyboard.pedal(value !== 0, channel)),
      bend: taking('bend', (semitones, channel) => keyboard.bend(semitones, channel)),
      stop: () => keyboard.stop(),
    },
  };
  return {
    inlets: [notes, ...toAll.slice(1)],
    loadbang() {
      if (!box.canvas.cords.some(({ to, inlet }) => to === box && inlet === 0)) hearMidi(box, keyboard, settings);
    },
  };
}

export const voices = defineControl({
  name: 'voices',
  help: 'Copies of an abstraction that play notes, with stealing, sustain pedal and bend. With no cord into its first inlet, it plays the MIDI input.',
  example: `patch note {
  key = [inlet] -> [unpack]
  level = [*~] -> [outlet~]
  key.0 -> [mtof] -> [saw~] -> [svf~ 1500] -> level
  key.1 -> [/ 1000] -> [adsr~] -> level.1
}
synth = [voices note 8]
synth => [dac~]
at 0s: (60 100, 64 80, 67 80) -> synth
at 1s: (stop) -> synth`,
  args: [
    {
      name: 'name',
      type: 'any',
      help: 'The abstraction. Its first inlet gets `PITCH VELOCITY`, with velocity 0 at the end of a note, and `PITCH` alone for a bend. Its other inlets get what is sent to this box.',
    },
    {
      name: 'count',
      type: 'any',
      help: `How many notes can sound at once, ${USUAL_COUNT} if it is left out. One more takes the place of the oldest.`,
    },
    { name: 'arguments', type: 'rest', help: "Each copy's `$2`, `$3`…; its `$1` is its number." },
  ],
  attributes,
  messages: {
    'PITCH VELOCITY [CHANNEL]': 'Starts a note, or ends it with velocity 0.',
    'sustain 1|0 [CHANNEL]': 'The pedal: notes do not end while it is down.',
    'bend SEMITONES [CHANNEL]': 'Bends the notes.',
    stop: 'Ends every note.',
  },
  inlets: {},
  outlets: {},
  create: (box) => create(box as LiveBox),
});
