/** Follows peaks from frame to frame, so that each index can drive one oscillator. */
import type { Peak } from './peaks.ts';

const [EMPTY, CONTINUED, NEW] = [-1, 0, 1];

export interface Track {
  readonly hz: number;
  readonly amplitude: number;
  readonly state: number;
}

export const emptyTracks = (count: number): Track[] => Array<Track>(count).fill({ hz: 0, amplitude: 0, state: EMPTY });

/** The sounding track that is nearest to a frequency and within reach, or -1. */
function nearest(tracks: readonly Track[], hz: number, reach: number): number {
  let [best, least] = [-1, reach];
  tracks.forEach((track, index) => {
    const distance = Math.abs(track.hz - hz);
    if (track.amplitude > 0 && distance < least) [best, least] = [index, distance];
  });
  return best;
}

/** Stronger peaks choose first. A peak whose nearest track is taken, or too far, starts anew in the first free one. */
export function continueTracks(before: readonly Track[], peaks: readonly Peak[], reach: number): Track[] {
  const tracks = before.map((track) => ({ ...track, state: EMPTY }));
  const newcomers: Peak[] = [];
  for (const peak of peaks) {
    const index = nearest(tracks, peak.hz, reach);
    if (index < 0 || tracks[index].state !== EMPTY) newcomers.push(peak);
    else tracks[index] = { hz: peak.hz, amplitude: peak.amplitude, state: CONTINUED };
  }
  return tracks.map((track) => {
    if (track.state !== EMPTY) return track;
    const peak = newcomers.shift();
    return peak ? { hz: peak.hz, amplitude: peak.amplitude, state: NEW } : { ...track, amplitude: 0 };
  });
}
