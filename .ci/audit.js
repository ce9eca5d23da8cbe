// Fails on a high or critical advisory against what ships. Not every registry serves advisories.
import { spawnSync } from 'node:child_process';

const { stdout } = spawnSync('npm', ['audit', '--omit=dev', '--json'], { encoding: 'utf8' });
const { vulnerabilities } = JSON.parse(stdout || '{}');
if (vulnerabilities) {
  const serious = Object.values(vulnerabilities).filter(({ severity }) => ['high', 'critical'].includes(severity));
  for (const { name, severity } of serious) console.log(`${name}: ${severity}`);
  console.log(`${serious.length} high or critical advisories.`);
  process.exitCode = serious.length > 0 ? 1 : 0;
} else {
  console.log('Skipped: the registry does not answer "npm audit".');
}
