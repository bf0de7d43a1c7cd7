// Prints the counts of a Vitest JSON report, and fails unless every test ran and passed.
import { existsSync, readFileSync } from 'node:fs';

const [, , file] = process.argv;
if (!existsSync(file)) {
  console.log('The run ended before its tests.');
  process.exit(1);
}

const { testResults } = JSON.parse(readFileSync(file, 'utf8'));
const tests = testResults.flatMap(({ assertionResults }) => assertionResults);
const withStatus = (status) => tests.filter((test) => test.status === status).length;
const skipped = tests.filter(({ status }) => status !== 'passed' && status !== 'failed');
// A file that cannot be loaded, or whose hook fails, has no failed test to count.
const brokenFiles = testResults.filter(
  ({ status, assertionResults }) =>
    status === 'failed' && !assertionResults.some((test) => test.status === 'failed'),
);
const passed = withStatus('passed');
const failed = withStatus('failed') + brokenFiles.length + skipped.length;

for (const { fullName } of skipped)
  console.log(`Skipped, which counts as failed here: ${fullName}`);
console.log(`\n${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
