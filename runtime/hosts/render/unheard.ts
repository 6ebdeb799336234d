/** Warnings for an input or a MIDI file that the user gave, and the patch did not listen to. */
import type { Diagnostic } from '../../../parser/diagnostic.ts';
import type { Engine } from '../../engine/run/engine.ts';
import { listsOf, type MidiSong } from '../../tools/midi/play.ts';
import type { Job } from './run.ts';

const warning = (message: string, hint: string): Diagnostic => ({ severity: 'warning', message, hint });

const listed = (numbers: readonly number[]) =>
  numbers.length === 1 ? `channel ${numbers[0]}` : `channels ${numbers.slice(0, -1).join(', ')} and ${numbers.at(-1)}`;

function ofInput(engine: Engine, name: string, count: number): Diagnostic | undefined {
  const heard = engine.listeners.inputChannels();
  const all = Array.from({ length: count }, (_, index) => index + 1);
  // A mono input is on channel 2 as well.
  const unheard = all.filter((channel) => !heard.has(channel) && !(count === 1 && heard.has(2)));
  if (unheard.length === 0) return undefined;
  const cure = `[input~] gives all of an input's channels on one cord, and [adc~ ${all.join(' ')}] gives each an outlet.`;
  if (unheard.length < count) return warning(`nothing in the patch hears ${listed(unheard)} of ${name}`, cure);
  const hint = heard.size > 0 ? cure : 'Start a chain with [input~] or [adc~], or use an effect such as cassette.';
  return warning(`nothing in the patch hears the input ${name}`, hint);
}

/** The channels that are let through to a receiver such as `#notein`, if all of its boxes pick one. */
function pickedChannels(engine: Engine, receiver: string): number[] | undefined {
  if (receiver === '#midiin' || receiver === '#sysexin' || receiver === '#midirealtimein') return undefined;
  const channels = engine.listeners.argumentsOf(receiver.slice(1)).map((args) => args[receiver === '#ctlin' ? 1 : 0]);
  const picked = channels.filter((channel): channel is number => typeof channel === 'number' && channel >= 1);
  return picked.length > 0 && picked.length === channels.length ? picked : undefined;
}

function ofSong(engine: Engine, name: string, { events }: MidiSong): Diagnostic | undefined {
  if (events.length === 0)
    return warning(`there are no notes or other events in what is played of ${name}`, 'Check the file.');
  const picks = new Map<string, number[] | undefined>();
  const refused = new Set<number>();
  for (const { bytes } of events) {
    for (const [receiver, list] of listsOf(bytes)) {
      if (!engine.listeners.hear(receiver)) continue;
      if (!picks.has(receiver)) picks.set(receiver, pickedChannels(engine, receiver));
      if (picks.get(receiver)?.includes(list.at(-1)!) ?? true) return undefined;
      refused.add(list.at(-1)!);
    }
  }
  const hint =
    refused.size > 0
      ? `It plays on ${listed([...refused].sort((a, b) => a - b))}. Change the box's channel, or leave it out.`
      : 'Its notes come out of [notein].';
  return warning(`nothing in the patch hears the MIDI file ${name}`, hint);
}

/** Asked when the run is over, since a patch may make its boxes and cords as it goes. */
export function unheardIn(
  engine: Engine,
  { settings: { input, inputChannels = 0, midi = '' }, song }: Job,
): Diagnostic[] {
  const name = input === '-' ? 'stdin' : input;
  return [name && ofInput(engine, name, inputChannels), song && ofSong(engine, midi, song)].filter((one) => !!one);
}
