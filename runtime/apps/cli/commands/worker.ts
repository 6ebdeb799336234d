import type { Command } from 'commander';
import { openPool } from '../../../hosts/batch/pool.ts';
import { serveQueue } from '../../../hosts/batch/queue-worker.ts';
import { nameOfQueue } from '../../../hosts/batch/redis.ts';
import { jobsOption, queueOption } from '../batch-flags.ts';
import { withExamples } from '../flags.ts';
import { Interruption } from '../interruption.ts';
import { err, plural, report, warn } from '../terminal.ts';

async function worker({ queue, jobs }: { queue: URL; jobs: number }): Promise<void> {
  const pool = await openPool(jobs);
  const stop = await serveQueue(queue, {
    concurrency: jobs,
    async run(task) {
      const outcome = await pool.run(task);
      if (outcome.made) err.line(`Wrote ${task.output}`);
      for (const fault of outcome.diagnostics.filter(({ severity }) => severity === 'error')) {
        report({ ...fault, message: `${task.output}: ${fault.message}` });
      }
      return outcome;
    },
    onRefusal: (message) => warn(`the queue has refused a command: ${message}`),
    onConnection: (isUp) => err.line(isUp ? 'The queue is back.' : 'Lost the queue. Trying again…'),
  });
  const interruption = new Interruption();
  interruption.listen();
  err.line(`Working for ${nameOfQueue(queue)}, ${plural(jobs, 'file')} at a time.`);
  await interruption.happened;
  err.line('Finishing the files in hand.');
  await stop();
  await pool.close();
  interruption.passOn();
}

export function define(command: Command): void {
  command
    .addOption(queueOption('the Redis server that batch --queue uses').makeOptionMandatory())
    .addOption(jobsOption());
  withExamples(command.action(worker), 'worker --queue redis://127.0.0.1:6379');
}
