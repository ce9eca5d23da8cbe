// Repeats the failures in the vitest reports that it is given, and adds them all up as one closing line.
// Exits with 1 if any test failed.
import { existsSync, readFileSync } from 'node:fs';

/** A suite that was cut off, or never began, leaves no report. */
const UNFINISHED = [{ status: 'failed', assertionResults: [] }];

const opening = (message) => message.split('\n', 5).join('\n').slice(0, 500);

const files = process.argv
  .slice(2)
  .flatMap((report) => (existsSync(report) ? JSON.parse(readFileSync(report, 'utf8')).testResults : UNFINISHED));
const statuses = files.flatMap(({ status, assertionResults }) => {
  const tests = assertionResults.map((test) => test.status);
  // A file that cannot load, or whose hook throws, fails without a failed test.
  return status === 'failed' && !tests.includes('failed') ? [...tests, 'failed'] : tests;
});
for (const { name, message, assertionResults } of files) {
  if (message) console.log(`Failed: ${name}\n${opening(message)}`);
  for (const { status, fullName, failureMessages } of assertionResults)
    if (status === 'failed') console.log(`Failed: ${name} > ${fullName}\n${opening(failureMessages[0] ?? '')}`);
}
const [passed, failed] = ['passed', 'failed'].map((wanted) => statuses.filter((status) => status === wanted).length);
const skipped = statuses.length - passed - failed;

console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
process.exitCode = failed > 0 ? 1 : 0;
