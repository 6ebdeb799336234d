import { byId } from './dom.ts';
import { testPhrase } from './sounds.ts';

/** The choice of what loops into `[adc~]`. It shows only for a patch that listens. */
export class InputChoice {
  private readonly select = byId<HTMLSelectElement>('input');
  private readonly field = byId('input-field');
  private readonly sounds: (AudioBuffer | undefined)[] = [undefined, undefined];

  constructor(private readonly onChange: (sound: AudioBuffer | undefined) => void) {
    this.select.append(new Option('Bells'), new Option('Silence'));
    this.select.onchange = () => onChange(this.sound);
  }

  get isShown(): boolean {
    return !this.field.hidden;
  }

  get sound(): AudioBuffer | undefined {
    return this.isShown ? this.sounds[this.select.selectedIndex] : undefined;
  }

  async show(isNeeded: boolean): Promise<void> {
    this.field.hidden = !isNeeded;
    if (isNeeded) this.sounds[0] ??= await testPhrase();
    this.onChange(this.sound);
  }

  add(name: string, sound: AudioBuffer): void {
    this.select.append(new Option(name, name, false, true));
    this.sounds.push(sound);
    this.onChange(this.sound);
  }
}
