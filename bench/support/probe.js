// Loaded into a server under test. Answers each message with what the process has used since the last one.
import { monitorEventLoopDelay } from 'node:perf_hooks';

// Not for the training process, or its workers.
process.execArgv = process.execArgv.filter((flag) => !flag.includes('probe.js'));

const delay = monitorEventLoopDelay({ resolution: 5 });
delay.enable();
let cpu = process.cpuUsage();

process.on('message', () => {
  const { user, system } = process.cpuUsage(cpu);
  process.send({
    cpuMs: (user + system) / 1000,
    longestPauseMs: delay.max / 1e6,
    residentMb: process.memoryUsage.rss() / 2 ** 20,
    peakMb: process.resourceUsage().maxRSS / 1024,
  });
  cpu = process.cpuUsage();
  delay.reset();
});
process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
process.channel.unref();
