export interface DeviceFacts {
  readonly rate: number;
  readonly channels: number;
  /** In seconds. */
  readonly latency: number;
}

/** Buffers come in steps, so a latency that is within this ratio counts as the one that was asked for. */
const LATENCY_TOLERANCE = 1.25;

const inMilliseconds = (seconds: number) => `${Number((1000 * seconds).toPrecision(3))} ms`;

/** A warning for each thing that the device does otherwise than the flags, or the patch's channels, ask. */
export function deviceChanges(asked: Partial<DeviceFacts>, patchChannels: number, device: DeviceFacts): string[] {
  const { rate = device.rate, latency = device.latency } = asked;
  const changes: string[] = [];
  if (rate !== device.rate) changes.push(`the device runs at ${device.rate} Hz, not at the --rate of ${rate}`);
  if (Math.max(latency / device.latency, device.latency / latency) > LATENCY_TOLERANCE) {
    const [actual, wanted] = [device.latency, latency].map(inMilliseconds);
    changes.push(`the device's latency is ${actual}, not the --latency of ${wanted}`);
  }
  if (device.channels < patchChannels) {
    changes.push(`the device has only ${device.channels} of the patch's ${patchChannels} channels`);
  } else if (device.channels > patchChannels) {
    changes.push(
      `the device plays ${device.channels} channels, not the --channels of ${patchChannels}: each is a copy`,
    );
  }
  return changes;
}
