/** The menu of patches, and the edits that were made to each. */
import type { Manifest, Project } from '../project.ts';
import { baseName } from '../../../authoring/paths.ts';
import { element } from './dom.ts';

const DRAFT = 'tildeflow draft ';

const BLANK = `# Boxes are [in brackets]. -> joins them, and => joins all their channels.
param pitch 220 50..2000  # Hz

[osc~ $pitch] -> [*~ 0.2] => [dac~]
`;

export interface Draft {
  /** The patch's text when it was edited. */
  readonly original: string;
  readonly text: string;
}

async function fetched(path: string): Promise<Response> {
  const response = await fetch(path);
  if (!response.ok) throw new Error((await response.text()) || `cannot load ${path}`);
  return response;
}

/** The patch that `tildeflow serve` was given, if any. */
export async function servedProject(): Promise<Project | undefined> {
  const manifest = (await (await fetched('patch.json')).json()) as Manifest | null;
  if (!manifest) return undefined;
  const files = manifest.files.map(async (paths, index) => {
    const bytes = new Uint8Array(await (await fetched(`files/${index}`)).arrayBuffer());
    return paths.map((path) => [path, bytes] as const);
  });
  return { ...manifest, files: Object.fromEntries((await Promise.all(files)).flat()) };
}

export class PatchMenu {
  private readonly projects = new Map<string, Project>();
  private readonly own = element('optgroup', { label: 'Yours' });
  /** Holds drafts where the browser will not. */
  private readonly drafts = new Map<string, Draft>();

  constructor(
    private readonly menu: HTMLSelectElement,
    examples: Readonly<Record<string, string>>,
    onChoice: () => void,
  ) {
    const shipped = element('optgroup', { label: 'Examples' });
    menu.append(this.own, shipped);
    this.list(this.own, 'new', 'new patch', { file: 'new.patch', text: BLANK, files: {} });
    for (const [name, text] of Object.entries(examples)) {
      this.list(shipped, name, name, { file: `${name}.patch`, text, files: {} });
    }
    menu.onchange = onChoice;
  }

  /** The chosen patch, before any edits. */
  get project(): Project {
    return this.projects.get(this.menu.value)!;
  }

  get key(): string {
    return this.menu.value;
  }

  get draft(): Draft | undefined {
    try {
      const draft = this.drafts.get(this.key) ?? (JSON.parse(localStorage.getItem(DRAFT + this.key)!) as Draft | null);
      return typeof draft?.text === 'string' ? draft : undefined;
    } catch {
      return undefined;
    }
  }

  keepDraft(text: string): void {
    const draft = { original: this.project.text, text };
    this.drafts.set(this.key, draft);
    try {
      if (text === draft.original) localStorage.removeItem(DRAFT + this.key);
      else localStorage.setItem(DRAFT + this.key, JSON.stringify(draft));
    } catch {
      // Storage is full or switched off. The draft lasts as long as the page.
    }
  }

  /** Whether there is such a patch. */
  choose(key: string): boolean {
    if (this.projects.has(key)) this.menu.value = key;
    return this.projects.has(key);
  }

  /** Adds a patch of the user's, and chooses it. */
  add(project: Project): void {
    this.list(this.own, `file:${project.file}`, baseName(project.file), project);
    this.choose(`file:${project.file}`);
  }

  addFiles(files: Project['files']): void {
    this.projects.set(this.key, { ...this.project, files: { ...this.project.files, ...files } });
  }

  private list(group: HTMLElement, key: string, label: string, project: Project): void {
    if (!this.projects.has(key)) group.append(new Option(label, key));
    this.projects.set(key, project);
  }
}
