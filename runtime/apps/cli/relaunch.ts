/** Under `ulimit -v`, the command runs in a second process, since Node takes the flag that it needs only at its start. */
import type * as ChildProcess from 'node:child_process';
import { addressSpaceCap, capHint, hasSmallReservations, SMALL_RESERVATIONS } from '../../hosts/node/address-space.ts';
import { dieOf, STOP_SIGNALS } from './interruption.ts';

/** How V8 and the C library end a process that cannot get memory. */
const CRASHES = ['SIGABRT', 'SIGTRAP', 'SIGILL', 'SIGSEGV'];
const PARENT_CHECK_MILLISECONDS = 250;

const PAGE_KILOBYTES = 64;
/** A little over the default limit on a patch's memory. */
const MOST_PAGES = 12_400;

/**
 * V8 still reserves all that a memory may grow to, which for each codec is 2 GB. So each memory gets at most a tenth
 * of the cap, unless `--limit memory=…` asks for more.
 */
function memoryFlags(cap: number): string[] {
  if (process.argv.some((argument) => /^(--limit=)?memory=/.test(argument))) return [];
  return [`--wasm-max-mem-pages=${Math.min(Math.floor(cap / 10 / PAGE_KILOBYTES), MOST_PAGES)}`];
}

/** SIGKILL cannot be passed on, so the second process looks out for the death of the first. */
function followParent(parent: number): void {
  delete process.env.TILDEFLOW_PARENT;
  setInterval(() => process.ppid === parent || dieOf('SIGKILL'), PARENT_CHECK_MILLISECONDS).unref();
}

/** Returns whether another process has taken over. `load` is `require`, so that a usual start loads nothing more. */
export function relaunchIfCapped(load: (name: string) => unknown): boolean {
  if (process.env.TILDEFLOW_PARENT) followParent(Number(process.env.TILDEFLOW_PARENT));
  const cap = addressSpaceCap();
  if (cap === undefined || hasSmallReservations()) return false;
  if (!process.allowedNodeEnvironmentFlags.has(SMALL_RESERVATIONS)) return false;

  const { spawn } = load('node:child_process') as typeof ChildProcess;
  // glibc would otherwise reserve 64 MB of addresses for each thread that allocates.
  const env = { MALLOC_ARENA_MAX: '2', ...process.env, TILDEFLOW_PARENT: String(process.pid) };
  const args = [...process.execArgv, SMALL_RESERVATIONS, ...memoryFlags(cap), ...process.argv.slice(1)];
  const child = spawn(process.execPath, args, { stdio: 'inherit', env });
  const fail = () => {
    console.error(`error: there is not enough memory\n  ${capHint(cap)}`);
    process.exit(1);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, () => child.kill(signal));
  child.on('error', fail).on('exit', (status, signal) => {
    if (signal === null) process.exit(status);
    else if (CRASHES.includes(signal)) fail();
    else dieOf(signal);
  });
  return true;
}
