/** Ties the page's parts together. */
import type { Diagnostic } from '../../../../parser/diagnostic.ts';
import { messagesOf } from '../../../authoring/fudi.ts';
import { baseName } from '../../../authoring/paths.ts';
import { Editor } from '../editor/editor.ts';
import type { Reference } from '../../../tools/editing/suggestions.ts';
import { faultsOf } from '../../../hosts/worklet/messages.ts';
import { isSoundPath } from '../../../sound/formats/index.ts';
import { isCompressed, stemOf } from '../files.ts';
import type { Inspection, Project, Rendered } from '../project.ts';
import { Console } from './console.ts';
import { Displays } from './displays.ts';
import { byId, download } from './dom.ts';
import { Faders } from './faders.ts';
import { Graph } from './graph.ts';
import { TaskWorker } from './task-worker.ts';
import { InputChoice } from './input.ts';
import { onDroppedFiles, projectAmong } from './opening.ts';
import { Player } from './player.ts';
import { servedProject, PatchMenu } from './patch-menu.ts';
import { asWav, decode, planesOf, stereo } from './sounds.ts';

/** Milliseconds without a key, after which an edit is checked and heard. */
const TYPING_PAUSE = 300;
const FIRST_EXAMPLE = 'rain';

const clockOf = (seconds: number) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;

export class Playground {
  private readonly inspector = new TaskWorker<Inspection>();
  private readonly renderer = new TaskWorker<Rendered>();
  private readonly displays = new Displays();
  private readonly faders = new Faders(byId('faders'), (name, value) =>
    this.attempt(() => this.player.set(name, value)),
  );
  private readonly graph = new Graph((line, column) => this.editor.goTo(line, column));
  private readonly input = new InputChoice((sound) => this.player.setInput(sound));
  private readonly console = new Console(({ file, line, column }) =>
    file === this.menu.project.file ? () => this.editor.goTo(line, column) : undefined,
  );
  private readonly player = new Player({
    onPrint: (line) => this.console.add(line),
    onWarning: (warning) =>
      this.problems.some(({ message }) => message === warning.message) || this.console.add(warning),
    onRefusal: (faults) => this.showProblems(faults),
    onMeter: ({ peak, time }) => {
      this.displays.takePeaks(peak);
      byId('clock').textContent = clockOf(time);
    },
    onChange: () => this.showState(),
    values: () => this.faders.values,
  });
  private readonly editor: Editor;
  private readonly menu: PatchMenu;
  private problems: readonly Diagnostic[] = [];
  private pause = 0;

  constructor(reference: Reference, examples: Readonly<Record<string, string>>) {
    this.menu = new PatchMenu(byId('menu'), examples, () => this.open());
    this.editor = new Editor(byId('editor'), byId('hint'), reference, {
      onEdit: (text) => this.edited(text),
      onLine: (line) => {
        this.graph.mark(line);
        this.graph.reveal();
      },
    });
  }

  async start(): Promise<void> {
    let fault: unknown;
    const served = await servedProject().catch((error: unknown) => void (fault = error));
    if (served) this.menu.add(served);
    if (!this.menu.choose(location.hash.slice(1)) && !served) this.menu.choose(FIRST_EXAMPLE);
    this.open();
    this.listen();
    if (fault) this.console.add(`The served patch is missing: ${faultsOf(fault)[0].message}`);
  }

  private get project(): Project {
    return { ...this.menu.project, text: this.editor.text };
  }

  private listen(): void {
    const [picker, volume, message] = ['picker', 'volume', 'message'].map(byId<HTMLInputElement>);
    byId('play').onclick = () => this.toggle();
    byId('open').onclick = () => picker.click();
    byId('save').onclick = () => this.save();
    byId('revert').onclick = () => this.editor.replace(this.menu.project.text);
    byId('download').onclick = () => this.attempt(() => this.downloadWav());
    onDroppedFiles(byId('drop'), (files) => this.attempt(() => this.take(files)));
    picker.onchange = () => this.attempt(() => this.take([...picker.files!]).finally(() => (picker.value = '')));
    const setVolume = () => this.player.setVolume((volume.valueAsNumber / 100) ** 2);
    volume.oninput = setVolume;
    setVolume();
    message.onkeydown = ({ key }) => {
      if (key !== 'Enter') return;
      for (const [name, ...values] of messagesOf(message.value)) this.attempt(() => this.send(String(name), values));
      message.select();
    };
    onhashchange = () => this.menu.choose(location.hash.slice(1)) && this.open();
    addEventListener('keydown', (event) => this.shortcut(event), { capture: true });
  }

  private shortcut(event: KeyboardEvent): void {
    const { key, target } = event;
    const isCommand = event.ctrlKey || event.metaKey;
    const ignoresSpace = target === document.body || (target as HTMLInputElement).type === 'range';
    if (isCommand ? key === 'Enter' : key === ' ' && ignoresSpace) this.toggle();
    else if (isCommand && key === 's') this.save();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  private attempt(action: () => unknown): void {
    new Promise((resolve) => resolve(action())).catch((error: unknown) => this.report(error));
  }

  private report(error: unknown): void {
    for (const fault of faultsOf(error)) this.console.add(fault);
  }

  private toggle(): void {
    this.attempt(() => (this.player.isOn ? this.player.stop() : this.player.start()));
  }

  private save(): void {
    download(baseName(this.project.file), this.editor.text, 'application/octet-stream');
  }

  private send(name: string, values: readonly (number | string)[]): void {
    if (values.length !== 1 || !this.faders.move(name, values[0])) this.player.send(name, values);
  }

  /** Where the patch has changed since it was last edited here, those edits are one undo away. */
  private open(): void {
    const { project, draft, key } = this.menu;
    this.player.offer(undefined);
    this.faders.reset();
    this.graph.clear();
    this.console.clear();
    this.editor.open(draft?.text ?? project.text);
    if (draft && draft.original !== project.text) this.editor.replace(project.text);
    byId('clock').textContent = clockOf(0);
    byId('file').textContent = baseName(project.file);
    document.title = `${stemOf(project.file)} · tildeflow`;
    history.replaceState(null, '', key.startsWith('file:') ? location.pathname : `#${key}`);
    this.attempt(() => this.check());
  }

  private edited(text: string): void {
    this.menu.keepDraft(text);
    clearTimeout(this.pause);
    this.pause = window.setTimeout(() => this.attempt(() => this.check()), TYPING_PAUSE);
  }

  private async check(): Promise<void> {
    const { project } = this;
    byId('revert').hidden = project.text === this.menu.project.text;
    const inspection = await this.inspector.run({ inspect: project });
    if (!inspection || project.text !== this.editor.text) return;
    const { diagnostics, loaded } = inspection;
    this.showProblems(diagnostics);
    this.graph.show(loaded?.drawing);
    if (!loaded) return;
    this.console.forgetFaults();
    this.faders.show(loaded.params, /\.pd$/i.test(project.file));
    this.player.offer(project);
    this.input.show(loaded.inputChannels > 0);
    byId('receivers').replaceChildren(...loaded.receivers.map((name) => new Option(name)));
  }

  private showProblems(diagnostics: readonly Diagnostic[]): void {
    this.problems = diagnostics;
    this.editor.showProblems(diagnostics.filter(({ at }) => at?.file === this.menu.project.file));
    this.console.showProblems(diagnostics);
    this.showState();
  }

  private showState(): void {
    const { isOn, isSounding, analyser } = this.player;
    const errors = this.problems.filter(({ severity }) => severity === 'error').length;
    const fault = `${errors} error${errors === 1 ? '' : 's'}${isSounding ? ': the last good version plays on' : ''}`;
    byId('status').textContent = errors > 0 ? fault : isSounding ? 'live' : 'ready';
    byId('status').className = errors > 0 ? 'error' : isSounding ? 'live' : '';
    byId('play').ariaPressed = String(isOn);
    byId('invitation').hidden = isOn;
    this.displays.follow(isSounding ? analyser : undefined);
  }

  /** A patch opens and plays. Anything else joins the open patch's files, and a lone sound feeds its `[adc~]` too. */
  private async take(dropped: readonly File[]): Promise<void> {
    const entries = dropped.map(async (file) => {
      const bytes = new Uint8Array(await file.arrayBuffer());
      return [file.name, isCompressed(file.name) ? asWav(await decode(file.name, bytes)) : bytes] as const;
    });
    const files = Object.fromEntries(await Promise.all(entries));
    const project = projectAmong(files, this.project);
    if (project) {
      this.menu.add(project);
      this.open();
      return this.player.start();
    }
    this.menu.addFiles(files);
    for (const [name, bytes] of Object.entries(files)) {
      this.console.add(`${name} is now beside the patch`);
      if (this.input.isShown && isSoundPath(name)) this.input.add(name, stereo(await decode(name, bytes)));
    }
    await this.check();
  }

  /** Pressed again meanwhile, it cancels. */
  private async downloadWav(): Promise<void> {
    if (this.renderer.isBusy) return this.renderer.cancel();
    const [button, label] = [byId('download'), byId('download').textContent];
    const { project, input, faders } = this;
    const seconds = Number(byId<HTMLSelectElement>('length').value);
    const render = {
      project,
      seconds,
      set: Object.fromEntries(faders.moved),
      input: input.sound && planesOf(input.sound),
    };
    const showProgress = (fraction: number) => button.style.setProperty('--done', `${100 * fraction}%`);
    button.textContent = 'Cancel';
    try {
      const rendered = await this.renderer.run({ render }, showProgress);
      if (!rendered) return;
      download(`${stemOf(project.file)}.wav`, rendered.wav, 'audio/wav');
      const message = `the WAV file is clipped: the sound was ${rendered.clippedDb.toFixed(1)} dB too loud`;
      if (rendered.clippedDb > 0) this.console.add({ severity: 'warning', message });
    } finally {
      button.textContent = label;
      showProgress(0);
    }
  }
}
