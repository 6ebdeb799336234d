export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** One Ctrl-C can arrive twice: from the terminal, and from a parent that passes it on, as npx does. */
const ECHO_MILLISECONDS = 200;

/** Ends the process as the signal would have, so that a shell's loop stops too. */
export function dieOf(signal: NodeJS.Signals): void {
  // Windows cannot raise SIGHUP, and gives the others the status of an ordinary failure.
  if (process.platform === 'win32') process.exit(128 + (signal === 'SIGHUP' ? 1 : signal === 'SIGINT' ? 2 : 15));
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

/** Acts as Ctrl-C does. On Windows, `process.kill` would end the process without calling its handlers. */
export function interrupt(): void {
  if (!process.emit('SIGINT', 'SIGINT')) dieOf('SIGINT');
}

/** Turns the first Ctrl-C or SIGTERM into a request to stop. A second one ends the process at once. */
export class Interruption {
  private received: NodeJS.Signals | undefined;
  private tell!: () => void;
  readonly happened = new Promise<void>((resolve) => (this.tell = resolve));

  constructor(private readonly onAbort?: () => void) {}

  get aborted(): boolean {
    return this.received !== undefined;
  }

  listen(): void {
    const handle = (signal: NodeJS.Signals) => {
      if (this.received) return;
      this.received = signal;
      for (const other of STOP_SIGNALS) if (other !== signal) process.off(other, handle);
      setTimeout(() => process.off(signal, handle), ECHO_MILLISECONDS).unref();
      this.tell();
      this.onAbort?.();
    };
    for (const signal of STOP_SIGNALS) process.on(signal, handle);
  }

  /** Dies of the signal that came, if one did. */
  passOn(): void {
    if (this.received) dieOf(this.received);
  }
}
