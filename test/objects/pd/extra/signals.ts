/** Sounds whose pitches and onsets are known, at 48 kHz. */
export const RATE = 48000;

export const hzOf = (pitch) => 440 * 2 ** ((pitch - 69) / 12);

export const signalOf = (seconds, at) => Float32Array.from({ length: seconds * RATE }, (_, i) => at(i / RATE));

export function noiseFrom(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) | 0) / 2 ** 31;
}

/** Harmonics from the first, with these amplitudes. */
export const tone = (pitch, amplitudes, t) =>
  amplitudes.reduce((sum, amplitude, i) => sum + amplitude * Math.sin(2 * Math.PI * hzOf(pitch) * (i + 1) * t), 0);

/** Plucked notes over faint noise, `step` seconds apart. A pitch of 0 is a rest. */
export function melody(pitches, step = 0.3) {
  const noise = noiseFrom(1);
  return signalOf(pitches.length * step, (time) => {
    const [pitch, t] = [pitches[Math.floor(time / step)], time % step];
    const envelope = pitch ? Math.min(t / 0.005, 1) * Math.exp(-12 * t) : 0;
    const vibrato = 4e-5 * Math.sin(2 * Math.PI * 6 * t);
    return envelope * tone(pitch, [0.3, 0.2, 0.1, 0.08, 0.03], t + vibrato) + 2e-4 * noise();
  });
}

/** A drum for each letter, in the middle of its `step`: b is a bass drum, h a hi-hat. */
export function drums(pattern, step = 0.3) {
  const noise = noiseFrom(2);
  let last = 0;
  return signalOf(pattern.length * step, (time) => {
    const [drum, t] = [pattern[Math.floor(time / step)], (time % step) - step / 2];
    if (t < 0) return 0;
    const hiss = -last + (last = noise());
    return Math.exp(-80 * t) * (drum === 'b' ? 0.8 * Math.sin(2 * Math.PI * 150 * t) : 0.3 * hiss);
  });
}
