import { byId } from './dom.ts';
import { testPhrase } from './sounds.ts';

const BELLS = 1;

/** The choice of what loops into `[adc~]`. It shows only for a patch that listens. */
export class InputChoice {
  private readonly select = byId<HTMLSelectElement>('input');
  private readonly field = byId('input-field');
  private readonly sounds: (AudioBuffer | undefined)[] = [undefined, undefined];

  constructor(private readonly onChange: (sound: AudioBuffer | undefined) => void) {
    this.select.append(new Option('Silence'), new Option('Bells'));
    this.select.onchange = () => void this.announce();
  }

  get isShown(): boolean {
    return !this.field.hidden;
  }

  get sound(): AudioBuffer | undefined {
    return this.isShown ? this.sounds[this.select.selectedIndex] : undefined;
  }

  show(isNeeded: boolean): void {
    this.field.hidden = !isNeeded;
    this.onChange(this.sound);
  }

  add(name: string, sound: AudioBuffer): void {
    this.select.append(new Option(name, name, false, true));
    this.sounds.push(sound);
    this.onChange(this.sound);
  }

  private async announce(): Promise<void> {
    if (this.select.selectedIndex === BELLS) this.sounds[BELLS] ??= await testPhrase();
    this.onChange(this.sound);
  }
}
