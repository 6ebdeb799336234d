const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Turns the first Ctrl-C or polite kill into a request to stop. A second one ends the process at once. */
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
      this.received = signal;
      for (const other of SIGNALS) process.off(other, handle);
      this.tell();
      this.onAbort?.();
    };
    for (const signal of SIGNALS) process.on(signal, handle);
  }

  /** Dies of the signal that came, if one did, so that a shell's loop stops too. */
  passOn(): void {
    if (this.received) process.kill(process.pid, this.received);
  }
}
