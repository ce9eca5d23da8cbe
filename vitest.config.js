import { defineConfig } from 'vitest/config';

/** Folders of test/ that are slow or need more than Node. Each runs apart, by `npm run test:NAME`. */
const SLOW_SUITES = ['shared-data', 'faults', 'spark', 'browser', 'contract', 'package'];

/** These spend their time on starting commands, on whole trainings, and on opening the shops of earlier releases. */
const COMMANDS = [
  'cli/**/*',
  'platforms/shopify-connect',
  'training/{trainer,rejection,self-tuning}',
  'compatibility/stored-data',
].map((files) => `test/${files}.test.ts`);

/** Time limits only catch what hangs, so they are wide enough for a busy machine. */
const project = (name, timeout, test) => ({
  test: {
    name,
    testTimeout: timeout,
    hookTimeout: timeout,
    expect: { poll: { timeout: 60_000 } },
    setupFiles: 'test/support/file-setup.ts',
    ...test,
  },
});

export default defineConfig({
  test: {
    globalSetup: 'test/support/global-setup.ts',
    teardownTimeout: 60_000,
    maxWorkers: '100%',
    projects: [
      project('main', 180_000, {
        include: ['test/**/*.test.ts'],
        exclude: [...SLOW_SUITES.map((name) => `test/${name}/**`), ...COMMANDS],
        // Nothing is mocked, so a worker's files can share the modules, which take most of a second to load.
        isolate: false,
      }),
      project('commands', 180_000, { include: COMMANDS, isolate: false }),
      ...SLOW_SUITES.map((name) =>
        project(name, 600_000, { include: [`test/${name}/**/*.test.ts`], fileParallelism: false }),
      ),
    ],
  },
});
