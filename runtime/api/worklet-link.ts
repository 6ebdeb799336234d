import { filter, type Observable } from 'rxjs';
import { type Diagnostic, PatchError } from '../../parser/diagnostic.ts';
import type { Command, Report } from '../hosts/worklet/protocol.ts';
import { PatchObservables } from './observables.ts';

/** A closed context's worklet may never reply, but reports that it already posted can still arrive. */
const LAST_WORDS_MILLISECONDS = 250;

type ReportOf<Kind> = Extract<Report, { kind: Kind }>;

/** The traffic between a node and its processor, until either the patch or its context is closed. */
export class WorkletLink {
  readonly outlets = new PatchObservables();
  private readonly reports = this.outlets.subject<Report>();
  private readonly unanswered: ((answer?: ReportOf<'done'>) => void)[] = [];
  private closing: Promise<void> | undefined;
  /** Reports that wait until they can have subscribers. */
  private held: Report[] | undefined;

  constructor(
    private readonly context: BaseAudioContext,
    private readonly node: AudioWorkletNode,
  ) {
    node.port.onmessage = ({ data }: MessageEvent<Report>) => this.take(data);
    node.addEventListener('processorerror', this.onProcessorError);
    context.addEventListener('statechange', this.onStateChange);
  }

  reportsOf<Kind extends Report['kind']>(kind: Kind): Observable<ReportOf<Kind>> {
    return this.reports.pipe(filter((report): report is ReportOf<Kind> => report.kind === kind));
  }

  /** For reports that the audio thread sends only while they have subscribers. */
  whileWanted<Item>(items: Observable<Item>, on: Command, off: Command): Observable<Item> {
    return this.outlets.onDemand((emit) => {
      const subscription = items.subscribe(emit);
      this.post(on);
      return () => {
        subscription.unsubscribe();
        this.post(off);
      };
    });
  }

  checkOpen(): void {
    if (this.closing) throw new Error('the patch is closed');
    this.outlets.checkOpen();
  }

  post(command: Command): void {
    if (!this.outlets.isClosed) this.node.port.postMessage(command);
  }

  /** Gives undefined if the patch is closed before it answers. */
  ask(command: Command): Promise<ReportOf<'done'> | undefined> {
    return new Promise((resolve, reject) => {
      if (this.outlets.isClosed) return resolve(undefined);
      this.unanswered.push((answer) => (answer?.faults ? reject(new PatchError(answer.faults)) : resolve(answer)));
      this.post(command);
    });
  }

  /** Waits for the processor, and gives the faults for which it could not be made, if any. */
  async confirm(): Promise<Diagnostic[] | undefined> {
    const held: Report[] = (this.held = []);
    const answer = await this.ask({ kind: 'flush' });
    setTimeout(() => {
      this.held = undefined;
      for (const report of held) this.take(report);
    });
    return answer ? undefined : held.flatMap((report) => (report.kind === 'warning' ? report.diagnostic : []));
  }

  close(): Promise<void> {
    return (this.closing ??= new Promise((resolve) => {
      this.reports.subscribe({ complete: resolve });
      this.post({ kind: 'close' });
    }));
  }

  private readonly onProcessorError = ({ message }: ErrorEvent) => {
    this.take({ kind: 'warning', diagnostic: { severity: 'error', message } });
    this.take({ kind: 'ended', why: 'error' });
  };

  private readonly onStateChange = () => {
    const { state } = this.context;
    if (state === 'running') this.post({ kind: 'resumed' });
    if (state !== 'closed') return;
    void this.close();
    const timer = setTimeout(() => this.take({ kind: 'gone' }), LAST_WORDS_MILLISECONDS);
    this.reports.subscribe({ complete: () => clearTimeout(timer) });
  };

  private take(report: Report): void {
    if (this.held && report.kind !== 'done' && report.kind !== 'gone') this.held.push(report);
    else if (report.kind === 'print') this.outlets.prints.next(report.line);
    else if (report.kind === 'warning') this.outlets.warnings.next(report.diagnostic);
    else if (report.kind === 'done') this.unanswered.shift()?.(report);
    else if (report.kind === 'gone') this.release();
    else this.reports.next(report);
  }

  private release(): void {
    const { context, node } = this;
    context.removeEventListener('statechange', this.onStateChange);
    node.removeEventListener('processorerror', this.onProcessorError);
    this.outlets.close();
    for (const answer of this.unanswered.splice(0)) answer();
    node.port.onmessage = null;
    node.port.close();
    if (context.state !== 'closed') node.disconnect();
  }
}
