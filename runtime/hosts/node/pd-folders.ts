import { existsSync } from 'node:fs';

/** The folders of Pd's standard search path that exist on this machine, the user's own first. */
export function pdFolders(): string[] {
  const { HOME, USERPROFILE, APPDATA, ProgramFiles, CommonProgramFiles } = process.env;
  const under = (folder: string | undefined, ...paths: string[]) =>
    folder ? paths.map((path) => `${folder}/${path}`) : [];
  return [
    ...under(HOME, '.local/lib/pd/extra', 'pd-externals', 'Library/Pd', 'Documents/Pd/externals'),
    // Windows sets no HOME.
    ...under(USERPROFILE, 'Documents/Pd/externals', 'OneDrive/Documents/Pd/externals'),
    ...under(APPDATA, 'Pd'),
    ...under(CommonProgramFiles, 'Pd'),
    ...under(ProgramFiles, 'Pd/extra'),
    ...under('/usr/local/lib', 'pd-externals', 'pd/extra'),
    ...under('/usr/lib', 'puredata/extra', 'pd/extra'),
    '/Library/Pd',
  ].filter((folder) => existsSync(folder));
}
