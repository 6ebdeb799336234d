/** Takes a frame through the stages that a box's outlets need, and sends the results. */
import { type Box, type Outlet, portable } from '../../../../../runtime/authoring/index.ts';
import { within } from '../../../../shared/routines.ts';
import { ftom, powtodb } from '../../../control/units.ts';
import { sendFloat, sendFloats } from '../messages.ts';
import { MOST_STABLE_FRAMES, NoteFinder, type NoteRules } from './notes.ts';
import { type Peak, PeakFinder } from './peaks.ts';
import { NO_PITCH, type Pitch, PitchFinder, type PitchRules } from './pitch.ts';
import { harmonicWeights, NUMBER_NAMES, type NumberName, NUMBERS, type Output } from './settings.ts';
import { continueTracks, emptyTracks, type Track } from './tracks.ts';

const NEED_PITCH: readonly Output[] = ['pitch', 'notes', 'quality', 'evenness', 'spectrum'];
const DEFAULT_ROLLOFF = 6;

export interface Analysis {
  readonly peaks: readonly Peak[];
  readonly power: number;
  readonly pitch: Pitch;
  readonly noteHz: number | undefined;
  readonly tracks: readonly Track[];
  /** Two cycles a frame. */
  readonly lowestHz: number;
  readonly scores: Float32Array;
}

const SENDERS: Record<Output, (outlet: Outlet, analysis: Analysis) => void> = {
  pitch: (outlet, { pitch }) => sendFloat(outlet, ftom(pitch.hz)),
  quality: (outlet, { pitch }) => sendFloat(outlet, pitch.quality),
  evenness: (outlet, { pitch }) => sendFloat(outlet, pitch.evenness),
  env: (outlet, { power }) => sendFloat(outlet, powtodb(power)),
  notes: (outlet, { noteHz }) => void (noteHz && sendFloat(outlet, ftom(noteHz))),
  peaks: (outlet, { peaks }) =>
    peaks.forEach(({ hz, amplitude, cosine, sine }, i) => sendFloats(outlet, [i, hz, amplitude, cosine, sine])),
  tracks: (outlet, { tracks }) =>
    tracks.forEach(({ hz, amplitude, state }, i) => sendFloats(outlet, [i, hz, amplitude, state])),
  spectrum: (outlet, { lowestHz, scores }) => sendFloats(outlet, [ftom(lowestHz), ...scores]),
};

export class Analyser {
  readonly numbers = Object.fromEntries<number>(NUMBER_NAMES.map((name) => [name, NUMBERS[name].start])) as Record<
    NumberName,
    number
  >;
  harmonicWeights = harmonicWeights(DEFAULT_ROLLOFF, 0);
  private isQualityGiven = false;
  private finders: { peaks: PeakFinder; pitch: PitchFinder } | undefined;
  private readonly notes = new NoteFinder();
  private tracks: readonly Track[] = [];

  constructor(
    private readonly box: Box,
    private readonly outputs: readonly Output[],
  ) {}

  set(name: NumberName, value: number): void {
    this.numbers[name] = within(name === 'npeak' ? Math.trunc(value) : value, NUMBERS[name].range);
    if (name === 'quality') this.isQualityGiven = true;
  }

  resetTracks(count = this.tracks.length): void {
    if (this.outputs.includes('tracks')) this.tracks = emptyTracks(count);
  }

  /** Call it ahead of `analyse` to keep the making of a transform out of the audio's way. */
  findersFor(size: number): { peaks: PeakFinder; pitch: PitchFinder } {
    if (this.finders?.peaks.size !== size) {
      this.finders = { peaks: new PeakFinder(this.box, size), pitch: new PitchFinder(size) };
    }
    return this.finders;
  }

  analyse(frame: Float32Array, rate: number, hop: number): Analysis {
    const { outputs, numbers } = this;
    const finders = this.findersFor(frame.length);
    const lowestHz = (2 * rate) / frame.length;
    const { peaks, power } = finders.peaks.find(frame, rate, numbers.npeak, numbers.maxfreq);
    const needsPitch = outputs.some((output) => NEED_PITCH.includes(output));
    const pitch = needsPitch ? finders.pitch.find(peaks, rate, this.pitchRules()) : NO_PITCH;
    const noteHz = outputs.includes('notes')
      ? this.notes.next({ hz: pitch.hz, power }, this.noteRules(rate / hop))
      : undefined;
    if (this.tracks.length > 0) this.tracks = continueTracks(this.tracks, peaks, lowestHz);
    return { peaks, power, pitch, noteHz, tracks: this.tracks, lowestHz, scores: finders.pitch.scores };
  }

  /** From right to left. */
  send(analysis: Analysis): void {
    for (let i = this.outputs.length - 1; i >= 0; i--) SENDERS[this.outputs[i]](this.box.outlets[i], analysis);
  }

  private pitchRules(): PitchRules {
    const { box, numbers } = this;
    // A .patch file counts as Pd 0.53, whose test has no setting, but its author's `quality` must not be ignored.
    const testsQuality = box.compatibility >= 54 || (this.isQualityGiven && !box.followsPd);
    return {
      harmonicWeights: this.harmonicWeights,
      exponent: numbers.amppowerlaw,
      leastQuality: testsQuality ? numbers.quality : undefined,
    };
  }

  private noteRules(framesPerSecond: number): NoteRules {
    const { vibrato, stabletime, minpower, growth } = this.numbers;
    return {
      spread: portable.exp2((2 * vibrato) / 12),
      stableFrames: Math.min(1 + Math.trunc(0.001 * stabletime * framesPerSecond), MOST_STABLE_FRAMES),
      leastPower: portable.pow(10, (minpower - 100) / 10),
      growth,
    };
  }
}
