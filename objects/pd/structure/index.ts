import type { Family } from '../../../runtime/authoring/index.ts';
import { adc, dac } from './converters.ts';
import { message } from './message.ts';
import { snakes } from './snake.ts';

export const families: readonly Family[] = [
  { title: 'Input and output', objects: [dac, adc, message] },
  { title: 'Multichannel cords', objects: snakes },
];
