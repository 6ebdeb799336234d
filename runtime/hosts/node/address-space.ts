/** The cap that `ulimit -v` puts on a process's address space. */
import { readFileSync } from 'node:fs';

/** Without it, V8 reserves 10 GB of addresses for each WebAssembly memory, however small. Node 20.15 added it. */
export const SMALL_RESERVATIONS = '--disable-wasm-trap-handler';

/** In kilobytes, as `ulimit` counts. Undefined if there is none, or the system is not Linux. */
export function addressSpaceCap(): number | undefined {
  try {
    const bytes = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1];
    return bytes === undefined ? undefined : Number(bytes) / 1024;
  } catch {
    return undefined;
  }
}

export const hasSmallReservations = (): boolean =>
  [...process.execArgv, process.env.NODE_OPTIONS ?? ''].some((flags) => flags.includes(SMALL_RESERVATIONS));

export const capHint = (cap: number): string =>
  `The address space is capped by "ulimit -v ${cap}". Raise the cap, or limit memory with a container or a cgroup.`;

/** For a new thread, which would otherwise reserve 512 MB of addresses for compiled JavaScript. */
export const threadLimits = () => (hasSmallReservations() ? { codeRangeSizeMb: 64 } : undefined);
