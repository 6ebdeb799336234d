import type { Family } from '../../../runtime/authoring/index.ts';
import { fileOperations } from './file.ts';
import { fileHandles } from './file-handle.ts';
import { fileNames } from './file-names.ts';
import { formats } from './formats.ts';
import { osc } from './osc.ts';
import { patchObjects } from './patch.ts';

export const families: readonly Family[] = [
  { title: 'Formats', objects: [...formats, ...osc] },
  { title: 'Files and folders', objects: [...fileHandles, ...fileOperations, ...fileNames] },
  { title: 'The patch and the machine', objects: patchObjects },
];
