import { defineConfig } from 'vitest/config';

// Which tests are slow, or need more than Node, is told by their names: see the `test` scripts in package.json.
export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Importing the catalogue takes seconds, so files share their modules.
    isolate: false,
    maxWorkers: '100%',
  },
});
