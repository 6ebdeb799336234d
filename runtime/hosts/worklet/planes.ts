/** Between the engine's interleaved samples and one array for each channel. */
import type { EngineInput } from '../../engine/patch/options.ts';

/** Fills `planes` from frame `at` on. Planes beyond `channels` get silence. */
export function deinterleave(
  samples: Float32Array,
  channels: number,
  frames: number,
  planes: readonly Float32Array[],
  at = 0,
): void {
  for (let channel = 0; channel < planes.length; channel++) {
    const plane = planes[channel];
    if (channel >= channels) plane.fill(0, at, at + frames);
    else for (let frame = 0; frame < frames; frame++) plane[at + frame] = samples[frame * channels + channel];
  }
}

/** Feeds `[adc~]` from arrays. A single one feeds both the left and the right. */
export class PlanarInput implements EngineInput {
  /** Fixed once the engine has started. */
  channels = 2;
  private planes: readonly Float32Array[] = [];
  private position = 0;

  offer(planes: readonly Float32Array[]): void {
    this.planes = planes;
    this.position = 0;
  }

  read(into: Float32Array): number {
    const { channels, planes, position } = this;
    const frames = into.length / channels;
    into.fill(0);
    const fed = Math.min(channels, planes.length === 1 ? 2 : planes.length);
    for (let channel = 0; channel < fed; channel++) {
      const plane = planes[planes.length === 1 ? 0 : channel];
      const count = Math.min(frames, plane.length - position);
      for (let frame = 0; frame < count; frame++) into[frame * channels + channel] = plane[position + frame];
    }
    this.position += frames;
    return frames;
  }
}
