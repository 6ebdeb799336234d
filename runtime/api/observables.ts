import {
  from,
  Observable,
  type ObservableInput,
  ReplaySubject,
  share,
  Subject,
  type Subscription,
  takeUntil,
} from 'rxjs';
import type { Diagnostic } from '../../parser/diagnostic.ts';
import { warningsOf } from '../hosts/worklet/messages.ts';
import { checkedMessage } from './options.ts';
import type { Message, Value } from './types.ts';

/** The Observables of one patch, which all complete together. */
export class PatchObservables {
  isClosed = false;
  private readonly closed = new ReplaySubject<void>(1);
  private readonly subjects: Pick<Subject<never>, 'complete'>[] = [];
  readonly prints = this.subject<string>();
  readonly warnings = this.subject<Diagnostic>();

  subject<Item>(): Subject<Item> {
    const subject = new Subject<Item>();
    this.subjects.push(subject);
    return subject;
  }

  /** Has `connect` run while there are subscribers, until the patch is closed. */
  onDemand<Item>(connect: (emit: (item: Item) => void) => () => void): Observable<Item> {
    return new Observable<Item>((subscriber) => connect((item) => subscriber.next(item))).pipe(
      takeUntil(this.closed),
      share(),
    );
  }

  drive(values: ObservableInput<Value | Message>, send: (message: Message) => void): Subscription {
    const warn = (error: unknown) => warningsOf(error).forEach((warning) => this.warnings.next(warning));
    const next = (value: Value | Message) => {
      try {
        send(checkedMessage(value));
      } catch (error) {
        warn(error);
      }
    };
    return from(values).pipe(takeUntil(this.closed)).subscribe({ next, error: warn });
  }

  checkOpen(): void {
    if (this.isClosed) throw new Error('the patch is closed');
  }

  close(): void {
    this.isClosed = true;
    this.closed.next();
    for (const subject of this.subjects) subject.complete();
  }
}
