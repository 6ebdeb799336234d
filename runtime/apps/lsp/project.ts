/** Builds a document's boxes, as `check` does, to find its faults and what its names mean. Nothing runs. */
import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Diagnostic } from '../../../parser/diagnostic.ts';
import { encodeText } from '../../../parser/encoding.ts';
import type { Library } from '../../authoring/declaration.ts';
import { lookUp, type Meaning } from '../../engine/patch/lookup.ts';
import { createContext, openPatch } from '../../engine/patch/open.ts';
import { DEFAULT_RATE, engineSettingsOf } from '../../engine/patch/options.ts';
import { diagnosticsOf } from '../../hosts/node/diagnostics.ts';
import { NodeEnvironment } from '../../hosts/node/environment.ts';
import { loadJob } from '../../hosts/render/run.ts';
import type { PatchSettings } from '../../hosts/worklet/config.ts';

export interface OpenDocument {
  readonly uri: string;
  getText(): string;
}

/** A document that has no file yet counts as being in the current folder. */
export const fileOf = ({ uri }: OpenDocument): string =>
  uri.startsWith('file:') ? fileURLToPath(uri) : resolve('untitled.patch');

export class Project {
  constructor(
    private readonly catalogue: readonly Library[],
    private readonly settings: PatchSettings,
    /** Their texts are used in place of their files, which may not have been saved. */
    private readonly openDocuments: () => readonly OpenDocument[],
  ) {}

  diagnosticsOf(document: OpenDocument): Diagnostic[] {
    const file = fileOf(document);
    const files = new Map(
      this.openDocuments().map((open) => [relative(dirname(file), fileOf(open)), encodeText(open.getText())]),
    );
    const job = { source: { file, content: document.getText() }, settings: this.settings, files };
    const warnings: Diagnostic[] = [];
    try {
      loadJob(job, { catalogue: this.catalogue, onWarning: (warning) => warnings.push(warning) }).close(false);
      return warnings;
    } catch (error) {
      return [...diagnosticsOf(error), ...warnings];
    }
  }

  /** With the document's own declarations, even if it has errors. */
  meaningOf(document: OpenDocument, name: string): Meaning | undefined {
    const { catalogue, settings } = this;
    const file = fileOf(document);
    try {
      const environment = new NodeEnvironment({ ...settings, patch: file });
      const context = createContext({ ...engineSettingsOf(settings), rate: DEFAULT_RATE, catalogue, environment });
      const root = openPatch(context, { file, content: document.getText() });
      try {
        return lookUp(root, name);
      } finally {
        root.dispose();
      }
    } catch {
      // A patch that passes a limit has that among its diagnostics.
      return undefined;
    }
  }
}
