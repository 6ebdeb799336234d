/** How the `[file]` objects reach the host's files. */
import {
  baseName,
  type Box,
  type FileFacts,
  floatOf,
  joinPath,
  type Methods,
  needingFile,
} from '../../../runtime/authoring/index.ts';
import { attempt, ignoring } from '../../shared/messages.ts';
import { outputPath } from '../files/sound-files.ts';

/** What one call to the file system counts for, against the limit on loops. */
const STEPS_PER_CALL = 2000;

export class MissingFile extends Error {}

/** Files as one box reaches them. Its methods throw in words for the user. */
export class FileAccess {
  isQuiet: boolean;
  readonly messages: Methods['messages'] = {
    ...ignoring('creationmode'),
    verbose: ([level]) => void (this.isQuiet = floatOf(level) === 0),
  };

  constructor(readonly box: Box) {
    this.isQuiet = box.args.includes('-q');
  }

  /** Gives undefined, after a warning and a bang at the right outlet, if `action` throws. */
  attempt<Result>(action: () => Result): Result | undefined {
    this.box.spend(STEPS_PER_CALL);
    return attempt(this.box, action, (message) => {
      if (!this.isQuiet) this.box.warn(message);
      this.box.outlets[1].bang();
    });
  }

  /** A relative name is looked for beside the patch, then where the patch's own files land. */
  locate(name: string): [path: string, facts: FileFacts] {
    const { canvas, environment } = this.box;
    const beside = joinPath(canvas.folder, name);
    const facts = this.factsOf(beside);
    if (facts) return [beside, facts];
    const written = joinPath(environment.outputFolder, name);
    const writtenFacts = this.factsIfReadable(written);
    if (!writtenFacts) throw new MissingFile(`there is no "${name}"`);
    return [written, writtenFacts];
  }

  /** A refusal counts as no file, because a patch may write in folders that it may not read. */
  factsIfReadable(path: string): FileFacts | undefined {
    try {
      return this.factsOf(path);
    } catch {
      return undefined;
    }
  }

  factsOf(path: string): FileFacts | undefined {
    const { environment } = this.box;
    if (environment.stat) return environment.stat(path);
    const bytes = environment.readFile(path);
    return bytes && { isFolder: false, size: bytes.length };
  }

  read(name: string): Uint8Array {
    const [path, { size }] = needingFile(this.box.environment, () => this.locate(name));
    this.box.checkAtomCount(size / 16);
    this.box.spend(size / 64);
    return this.box.environment.readFile(path) ?? this.fail(`"${name}" is not a file`);
  }

  list(folder: string): string[] {
    const names = this.box.environment.list?.(folder) ?? this.fail('folders cannot be listed here');
    this.box.spend(names.length * 100);
    return names.sort();
  }

  remove(path: string, withContents = false): void {
    const { environment } = this.box;
    if (!environment.remove) this.fail('files cannot be deleted here');
    if (withContents && this.factsOf(path)?.isFolder)
      for (const name of this.list(path)) this.remove(joinPath(path, name), true);
    this.box.spend(STEPS_PER_CALL);
    environment.remove(path);
  }

  /** Where a copy of `from` lands, which is inside `to` if that is a folder. */
  destination(from: string, to: string): string {
    const isFolder = this.factsIfReadable(joinPath(this.box.environment.outputFolder, to))?.isFolder;
    return outputPath(this.box, isFolder ? joinPath(to, baseName(from)) : to);
  }

  fail(message: string): never {
    throw new Error(message);
  }
}
