import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { progress } from './report.js';

const VENV = '.cache/bench/venv';

/** A Python that can import `module`: the one given, or a cached one into which `requirements` are installed. */
export function pythonWith(module, requirements, given) {
  const has = (python) => spawnSync(python, ['-c', `import ${module}`]).status === 0;
  if (given) {
    if (has(given)) return given;
    throw new Error(
      `${given} cannot import ${module}. Install ${requirements.join(' ')} there, or leave --python out.`,
    );
  }
  const python = `${VENV}/bin/python`;
  if (has(python)) return python;
  progress(`installing ${requirements.join(' ')} into ${VENV}`);
  const run = (program, ...args) => execFileSync(program, args, { stdio: ['ignore', 2, 2] });
  if (!existsSync(`${VENV}/bin/pip`)) run('python3', '-m', 'venv', VENV);
  run(python, '-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', ...requirements);
  return python;
}

/** A script that stays up between rounds, and answers each line of JSON with one. It ends with its input. */
export function startPeer(python, args, env = {}) {
  const child = spawn(python, args, { env: { ...process.env, ...env }, stdio: ['pipe', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async ask(request) {
      child.stdin.write(`${JSON.stringify(request)}\n`);
      const { done, value } = await lines.next();
      if (done) throw new Error(`${args[0]} ended without an answer: see its words above.`);
      return JSON.parse(value);
    },
    async close() {
      child.stdin.end();
      await closed;
    },
  };
}
