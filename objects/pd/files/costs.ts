/** What reading and writing a file count for, towards the limit on messages. A stream gives no size. */
import type { Box } from '../../../runtime/authoring/index.ts';

export const spendOnReading = (box: Box, bytes = 0): void => box.spend(1000 + bytes / 8);

export const spendOnWriting = (box: Box, bytes = 0): void => box.spend(10000 + bytes / 8);
