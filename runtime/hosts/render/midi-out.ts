/** Keeps what a render sends to `[noteout]` and its kin. */
import { MidiRecorder } from '../../tools/midi/record.ts';
import { UsageError } from '../node/errors.ts';
import { checkWritable, writeWhole } from '../node/output-file.ts';
import type { Rendered } from './render-to-file.ts';
import type { Services } from './run.ts';

/** Checks the path now, and writes nothing until `finish`. */
export function midiOutput(path: string, { onWarning }: Pick<Services, 'onWarning'>) {
  if (!/\.midi?$/i.test(path)) throw new UsageError(`the MIDI output must end in .mid, and ${path} does not`);
  checkWritable(path);
  const recorder = new MidiRecorder();
  const warn = (message: string, hint?: string) => onWarning?.({ severity: 'warning', message, hint });
  const onMidi: Services['onMidi'] = ({ milliseconds, port, bytes }) => recorder.take(milliseconds, port, bytes);
  /** Writes the file, and gives a line that says so. An interrupted render leaves an earlier file alone. */
  function finish({ frames, rate, aborted }: Pick<Rendered, 'frames' | 'rate' | 'aborted'>): string {
    const written = aborted ? path.replace(/\.midi?$/i, '.partial$&') : path;
    const { file, messages, strays } = recorder.finish((1000 * frames) / rate);
    writeWhole(written, file);
    if (strays > 0) warn(`${strays} of the bytes sent to [midiout] made no whole message, and are left out of ${path}`);
    if (messages === 0) warn(`${path} is empty`, 'The patch sent nothing to [noteout], [ctlout] or their kin.');
    return `${aborted ? 'Kept' : 'Wrote'} ${written}: ${messages} MIDI message${messages === 1 ? '' : 's'}`;
  }
  return { onMidi, finish };
}
