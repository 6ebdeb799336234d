import {
  type Atom,
  type Box,
  type Control,
  floatOf,
  flow,
  type Methods,
  type Receiver,
  symbolOf,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { ignoring, subscription, toInt } from '../../shared/messages.ts';

/** Fills in the dollars of a send or receive name. */
export function withDollars(box: Box, text: string): string {
  if (!/\$\d/.test(text)) return text;
  const atom = box.expand({ kind: 'dollar', text });
  return typeof atom === 'number' ? String(atom) : symbolOf(atom);
}

const LOOKS = 'size delta pos color label_pos label_font zoom dialog';

/** A control's send and receive names, its init flag, and the messages that all controls share. */
export class Wiring {
  /** Whether it sends its saved value at load. */
  sendsAtLoad = false;
  private readonly sendName = flow.fixed('');
  private readonly receiveName = flow.fixed('');
  private readonly channel = flow.fixed<Receiver<Value> | undefined>(undefined);

  constructor(
    readonly box: Box,
    private label?: Atom,
  ) {}

  get names(): Pick<Control, 'label' | 'send' | 'receive'> {
    return { label: this.nameOf(this.label), send: this.sendName.get(), receive: this.receiveName.get() };
  }

  /** A control that sends to its own name would loop, so it only stores what arrives. */
  get passesInput(): boolean {
    const name = this.sendName.get();
    return name === '' || name !== this.receiveName.get();
  }

  /** Sends to the outlet, then to the name. */
  emit(send: (to: Receiver<Value>) => void, toName = true): void {
    if (this.box.outlets.length > 0) send(this.box.outlets[0]);
    if (!toName) return;
    flow.step(() => {
      const channel = this.channel.get();
      if (channel) send(channel);
    });
  }

  /** Gives the inlet's methods, and listens with them. */
  connect(send: Atom | undefined, receive: Atom | undefined, own: Methods): Methods {
    const methods: Methods = {
      ...own,
      messages: {
        ...ignoring(LOOKS),
        init: ([flag]) => void (this.sendsAtLoad = floatOf(flag) !== 0),
        label: ([text]) => void (this.label = text),
        send: ([name]) => this.sendTo(name),
        receive: ([name]) => listen(name),
        ...own.messages,
      },
    };
    const listenTo = subscription(this.box, methods);
    const listen = (name: Atom | undefined) => {
      if (this.nameOf(name) === this.receiveName.get()) return;
      this.receiveName.set(this.nameOf(name));
      listenTo(this.receiveName.get());
    };
    this.sendTo(send);
    listen(receive);
    return methods;
  }

  private sendTo(name: Atom | undefined): void {
    const text = this.nameOf(name);
    this.sendName.set(text);
    this.channel.set(text ? this.box.channel(text) : undefined);
  }

  private nameOf(atom: Atom | undefined): string {
    if (typeof atom === 'number') return String(toInt(atom));
    return atom === 'empty' ? '' : withDollars(this.box, symbolOf(atom));
  }
}
