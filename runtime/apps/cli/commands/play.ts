import { type Command, InvalidArgumentError, Option } from 'commander';
import { tap } from 'rxjs';
import type { Diagnostic } from '../../../../parser/diagnostic.ts';
import type { WorkletClient } from '../../../api/worklet-client.ts';
import { messagesOf } from '../../../authoring/fudi.ts';
import { warningsOf } from '../../../hosts/worklet/messages.ts';
import type { Transport } from '../../../hosts/node/network/sockets.ts';
import type { Values } from '../../../hosts/worklet/protocol.ts';
import { listenForOsc, type OscAddress } from '../../play/osc.ts';
import { type PlayCallbacks, play, type PlaySettings } from '../../play/play.ts';
import { UsageError } from '../../../hosts/node/errors.ts';
import { checkWritable, isStdout, isStream } from '../../../hosts/node/output-file.ts';
import { containerFor } from '../../../hosts/render/render-to-file.ts';
import { PlayConsole } from '../play-console.ts';
import { type PatchFlags, patchOf, patchSettingsOf, withExamples, withPatchFlags } from '../flags.ts';
import { Interruption } from '../interruption.ts';
import { formatTime } from '../progress.ts';
import { err, out, plural, report, type Stream } from '../terminal.ts';
import { seconds, wholeNumber } from '../values.ts';

type OwnFlags = Pick<PlaySettings, 'duration' | 'rate' | 'channels' | 'sink' | 'watch' | 'record' | 'format'>;
type PlayFlags = PatchFlags & OwnFlags & { readonly latency?: number; readonly osc?: OscAddress };

/** A warning is repeated only after such a pause: a controller may send something wrong a hundred times a second. */
const QUIET_MILLISECONDS = 1000;
const MOST_TOPICS = 10_000;

function oscAddress(text: string): OscAddress {
  const [, host = '127.0.0.1', port] = /^(?:\[?(.+?)\]?:)?([^:]*)$/.exec(text) ?? [];
  return { host, port: wholeNumber(0, 65535)(port ?? '') };
}

function latency(text: string): number {
  const value = seconds(text);
  if (value >= 0.001 && value <= 1) return value;
  throw new InvalidArgumentError('Give a time from 1ms to 1s, such as 50ms.');
}

class Listener implements PlayCallbacks {
  readonly interruption = new Interruption(() => this.stop());
  private readonly playConsole = new PlayConsole();
  private readonly lastWarned = new Map<string, number>();
  private stop = () => {};
  private patch: WorkletClient | undefined;
  private osc: Transport | undefined;
  private oscLabel = '';

  constructor(
    private readonly name: string,
    private readonly prints: Stream,
  ) {}

  async openOsc(address: OscAddress): Promise<void> {
    this.osc = await listenForOsc(address, {
      message: (name, values) => this.send(name, values, true),
      warn: (message, target = '') => this.isFirstReport(target) && this.report({ severity: 'warning', message }),
    });
    this.oscLabel = `, OSC on ${address.host} port ${this.osc.port}`;
  }

  report(diagnostic: Diagnostic): void {
    if (diagnostic.severity === 'warning' && !diagnostic.at && !this.isFirstReport(diagnostic.message)) return;
    this.playConsole.clear();
    report(diagnostic);
  }

  say(line: string, to = err): void {
    this.playConsole.clear();
    to.line(line);
  }

  attend(patch: WorkletClient, rate: number): Promise<void> {
    this.patch = patch;
    this.interruption.listen();
    this.say(`Playing ${this.name}: ${plural(patch.channels, 'channel')} at ${rate} Hz${this.oscLabel}`);
    patch.posts.subscribe((line) => this.say(line));
    if (err.isTerminal) patch.meters.subscribe((meter) => this.playConsole.show(meter));
    const takeLine = (line: string) => messagesOf(line).forEach(([name, ...values]) => this.send(String(name), values));
    this.playConsole.listen(takeLine, () => [
      ...patch.params.keys(),
      ...patch.receivers,
      ...patch.controls.map(({ id }) => id),
    ]);
    return new Promise((resolve, reject) => {
      this.stop = resolve;
      // Through `tap`, so that a failed write becomes the stream's error and `play` shuts down cleanly.
      patch.prints.pipe(tap((line) => this.say(line, this.prints))).subscribe({ error: reject });
    });
  }

  async leave(): Promise<void> {
    this.playConsole.close();
    await this.osc?.close();
  }

  private send(name: string, values: Values, mayFlood = false): void {
    try {
      this.patch?.send(name, ...values);
    } catch (error) {
      if (!mayFlood || this.isFirstReport(name)) for (const warning of warningsOf(error)) this.report(warning);
    }
  }

  private isFirstReport(topic: string): boolean {
    const pause = Date.now() - (this.lastWarned.get(topic) ?? 0);
    if (this.lastWarned.size >= MOST_TOPICS) this.lastWarned.clear();
    this.lastWarned.set(topic, Date.now());
    return pause >= QUIET_MILLISECONDS;
  }
}

async function run(patch: string | undefined, flags: PlayFlags): Promise<void> {
  const { duration, rate, channels, sink, watch, record, format, latency } = flags;
  if (watch && flags.eval !== undefined) throw new UsageError('--watch needs a file to watch, not -e');
  if (format && record === undefined) throw new UsageError('--format is for --record');
  if (record !== undefined && containerFor(record) && !isStream(record)) checkWritable(record);
  const source = patchOf(patch, flags);
  const settings = { ...patchSettingsOf(flags), duration, rate, channels, sink, watch, record, format, latency };
  const listener = new Listener(patch ?? 'the patch', record !== undefined && isStdout(record) ? err : out);
  if (flags.osc) await listener.openOsc(flags.osc);
  const { ending, recordedSeconds } = await play(source, settings, listener).finally(() => listener.leave());
  if (recordedSeconds !== undefined) err.line(`Recorded ${record}: ${formatTime(recordedSeconds)}`);
  if (ending === 'error') process.exitCode = 1;
  listener.interruption.passOn();
}

export function define(command: Command): void {
  command
    .argument('[patch]', 'a .patch or .pd file, or the name of a shipped patch')
    .option('--watch', 'swap in the patch whenever it or an abstraction is saved')
    .option(
      '--osc <[host:]port>',
      'take /name value… over UDP, on the loopback address unless a host is given',
      oscAddress,
    )
    .option('--record <file>', 'keep what was heard')
    .optionsGroup('Sound:')
    .option('--duration <time>', 'stop after 10, 2.5s, 90m or 8h (default: at Ctrl-C)', seconds)
    .addOption(
      new Option('--sink <sink>', 'none runs with no sound device').choices(['default', 'none']).default('default'),
    )
    .option('--rate <hz>', "sample rate (default: the device's)", wholeNumber(8000, 384_000))
    .option('--channels <n>', 'default: the highest [dac~] channel in use, and at least 2', wholeNumber(1, 32))
    .option('--latency <time>', "the device's buffer (default: 20ms, or 80ms with --watch)", latency)
    .addOption(new Option('--format <format>', 'of the recording (default: s24)').choices(['s16', 's24', 'f32']));
  withExamples(
    withPatchFlags(command).action(run),
    'play rain --set density=3000',
    'play mine.patch --watch --osc 9000 --record take.wav',
  );
}
