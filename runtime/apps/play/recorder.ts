import { OutputFile } from '../../hosts/node/output-file.ts';
import { containerFor } from '../../hosts/render/render-to-file.ts';
import { checkSettings } from '../../sound/formats/formats.ts';
import { CodecThread } from '../../hosts/node/sound/codec-thread.ts';
import type { EncoderSettings } from '../../sound/formats/types.ts';
import { SoundWriter } from '../../sound/formats/writer.ts';

/** A sound file of unknown length. It appears under its name when it is closed. */
export class Recorder {
  private readonly codecs = new CodecThread();
  private readonly file: OutputFile;
  private readonly writer: SoundWriter;

  constructor(path: string, shape: Pick<EncoderSettings, 'format' | 'rate' | 'channels'>) {
    const settings = { ...shape, container: containerFor(path) };
    checkSettings(settings);
    this.file = new OutputFile(path);
    try {
      this.writer = new SoundWriter(this.file, settings, this.codecs);
    } catch (error) {
      this.file.discard();
      throw error;
    }
  }

  get frames(): number {
    return this.writer.frames;
  }

  write(interleaved: Float32Array): void {
    this.writer.write(interleaved);
  }

  /** If it was not written whole, an earlier file of its name stays as it was. */
  close(isWhole: boolean): void {
    try {
      if (!isWhole) return this.writer.abandon();
      this.writer.close();
      this.file.close();
    } finally {
      if (this.file.isOpen) this.file.discard();
      this.codecs.close();
    }
  }
}
