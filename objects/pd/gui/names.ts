import {
  type Atom,
  type Box,
  type Control,
  floatOf,
  type Methods,
  type Receiver,
  symbolOf,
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
  private sendName = '';
  private receiveName = '';
  private channel: Receiver | undefined;

  constructor(
    readonly box: Box,
    private label?: Atom,
  ) {}

  get names(): Pick<Control, 'label' | 'send' | 'receive'> {
    return { label: this.nameOf(this.label), send: this.sendName, receive: this.receiveName };
  }

  /** A control that sends to its own name would loop, so it only stores what arrives. */
  get passesInput(): boolean {
    return this.sendName === '' || this.sendName !== this.receiveName;
  }

  /** Sends to the outlet, then to the name. */
  emit(send: (to: Receiver) => void, toName = true): void {
    if (this.box.outlets.length > 0) send(this.box.outlets[0]);
    if (this.channel && toName) send(this.channel);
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
      if (this.nameOf(name) !== this.receiveName) listenTo((this.receiveName = this.nameOf(name)));
    };
    this.sendTo(send);
    listen(receive);
    return methods;
  }

  private sendTo(name: Atom | undefined): void {
    this.sendName = this.nameOf(name);
    this.channel = this.sendName ? this.box.channel(this.sendName) : undefined;
  }

  private nameOf(atom: Atom | undefined): string {
    if (typeof atom === 'number') return String(toInt(atom));
    return atom === 'empty' ? '' : withDollars(this.box, symbolOf(atom));
  }
}
