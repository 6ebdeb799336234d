import {
  control,
  declared,
  defineControl,
  floatOf,
  flow,
  TICKS_PER_MILLISECOND,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { storing, storingLeading, withFloat } from '../../shared/messages.ts';

const { add, div, ge, gt, lt, max, min, mul, not, select, single, stored, sub, when } = flow;

const DEFAULT_GRAIN = 20;
/** With fewer milliseconds left than this, a ramp has arrived. */
const ARRIVED = 1e-9;

/** A straight line between two moments of logical time. */
class Ramp {
  readonly to = stored();
  readonly end = stored();
  readonly from = stored();
  private readonly start = stored();

  /** from + (to − from) · (time − start) / (end − start), rounded as Pd rounds it. */
  valueAt(time: Value): Value {
    const from = this.from.get();
    const to = this.to.get();
    const start = this.start.get();
    const end = this.end.get();
    const share = mul(div(1, sub(end, start)), sub(time, start));
    return select(ge(time, end), to, single(add(from, mul(share, single(sub(to, from))))));
  }

  set(from: Value, to: Value, start: Value, end: Value): void {
    this.from.set(from);
    this.to.set(to);
    this.start.set(start);
    this.end.set(end);
  }
}

export const line = defineControl({
  name: 'line',
  help: 'Sends a ramp of numbers.',
  example: '[loadbang] -> (1 80) -> [line] -> [print]',
  args: [{ name: 'start', type: 'float', help: 'The value to start from.' }, 'grain'],
  inlets: {
    target: control('The value to reach.'),
    time: control('How long the next ramp takes, in milliseconds. Without it, the value jumps.'),
    grain: control(`Milliseconds between numbers. Default: ${DEFAULT_GRAIN}.`),
  },
  outlets: { out: control('The ramp.') },
  messages: { stop: 'Holds the ramp where it is.', 'set N': 'Jumps to a value without sending it.' },
  create(box) {
    const [out] = box.outlets;
    const ramp = new Ramp();
    const [duration, grain] = [stored(), stored(floatOf(box.args[1]))];
    const clock = box.clock(declared(() => report(div(sub(ramp.end.get(), box.now()), TICKS_PER_MILLISECOND))));

    /** Sends the ramp's value, and comes back after a grain or at the ramp's end, whichever is sooner. */
    function report(millisecondsLeft: Value): void {
      const hasArrived = lt(millisecondsLeft, ARRIVED);
      out.float(select(hasArrived, ramp.to.get(), ramp.valueAt(box.now())));
      when(not(hasArrived), () => {
        const given = grain.get();
        clock.delay(min(select(gt(given, 0), given, DEFAULT_GRAIN), millisecondsLeft));
      });
    }
    function hold(value: Value): void {
      ramp.set(value, value, 0, 0);
      clock.unset();
    }
    function glide(to: Value): void {
      const now = box.now();
      ramp.set(ramp.valueAt(now), to, now, add(now, mul(duration.get(), TICKS_PER_MILLISECOND)));
      report(max(duration.get(), ARRIVED));
    }
    function jump(to: Value): void {
      hold(to);
      out.float(to);
    }
    const stop = () => hold(box.compatibility < 48 ? ramp.from.get() : ramp.valueAt(box.now()));
    hold(floatOf(box.args[0]));
    const hot = declared({
      float(to) {
        when(
          gt(duration.get(), 0),
          () => glide(to),
          () => jump(to),
        );
        duration.set(0);
      },
      messages: { stop: () => flow.outside(stop), set: withFloat<Value>(box, hold) },
    });
    return { inlets: [hot, storingLeading(box, duration), storing(grain)] };
  },
});
