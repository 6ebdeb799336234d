import type { Family } from '../../../runtime/authoring/index.ts';
import { netreceive } from './netreceive.ts';
import { netsend } from './netsend.ts';

export const families: readonly Family[] = [{ title: 'Network', objects: [netsend, netreceive] }];
