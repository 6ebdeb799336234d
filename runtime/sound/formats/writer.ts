import { checkSettings } from './formats.ts';
import { isPcm } from './layout.ts';
import { PcmEncoder } from './pcm-encoder.ts';
import { peakOf } from './samples.ts';
import { type ByteSink, type Codecs, type Encoder, type EncoderSettings, SoundError, type SoundSink } from './types.ts';

function encoderFor(settings: EncoderSettings, codecs: Codecs | undefined): Encoder {
  if (isPcm(settings.container)) return new PcmEncoder(settings);
  if (!codecs) throw new SoundError(`.${settings.container} files cannot be written here; write .wav or .aiff`);
  return codecs.encoder(settings);
}

/** Streams interleaved samples into a sound file. The sink stays open: it belongs to the caller. */
export class SoundWriter implements SoundSink {
  frames = 0;
  /** The largest magnitude that was given, before any clipping. */
  peak = 0;
  /** How many NaNs and infinities were written as silence. */
  silenced = 0;
  private readonly encoder: Encoder;

  constructor(
    private readonly sink: ByteSink,
    private readonly settings: EncoderSettings,
    codecs?: Codecs,
  ) {
    checkSettings(settings);
    this.encoder = encoderFor(settings, codecs);
  }

  /** By how many dB the sound was too loud for the file, or 0. Floats are never clipped. */
  get clippedDb(): number {
    const { container, format } = this.settings;
    const floats = format === 'f32' && isPcm(container);
    return floats || this.peak <= 1 ? 0 : 20 * Math.log10(this.peak);
  }

  /** A caller that knows `peak` saves a pass over the samples. A finite one vouches that they are all finite. */
  write(interleaved: Float32Array, peak = peakOf(interleaved)): void {
    if (!Number.isFinite(peak)) {
      this.silenced += interleaved.filter((sample) => !Number.isFinite(sample)).length;
      return this.write(interleaved.map((sample) => (Number.isFinite(sample) ? sample : 0)));
    }
    this.peak = Math.max(this.peak, peak);
    this.frames += interleaved.length / this.settings.channels;
    this.emit(this.encoder.encode(interleaved));
  }

  /** Completes the file, at whatever length it has reached. */
  close(): void {
    const { bytes, header } = this.encoder.finish();
    this.emit(bytes);
    if (header) this.sink.writeAt?.(header, 0);
  }

  /** Gives up, leaving the file incomplete. */
  abandon(): void {
    this.encoder.abandon?.();
  }

  private emit(bytes: Uint8Array): void {
    if (bytes.length > 0) this.sink.write(bytes);
  }
}
