// Compiles the two native addons, ours and hnswlib-node, where they are missing or stale. It needs only Node's own
// modules, since it is also the install script of the package.
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const nodePrefix = dirname(dirname(realpathSync(process.execPath)));
const stampFile = join(root, 'build', 'sources.sha256');

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

function requireTools() {
  if (process.platform === 'win32') return;
  const runs = (command) => spawnSync(`${command} --version`, { shell: true }).status === 0;
  const tools = {
    'a C++ compiler': [process.env.CXX ?? (process.platform === 'linux' ? 'g++' : 'c++')],
    make: [process.env.MAKE ?? 'make'],
    'Python 3': [process.env.npm_config_python ?? process.env.PYTHON ?? 'python3', 'python'],
  };
  const missing = Object.keys(tools).filter((name) => !tools[name].some(runs));
  if (missing.length === 0) return;
  fail(
    `alsobought compiles native code, and cannot find ${missing.join(' or ')}. Install the tools, then try again:\n` +
      '  Debian, Ubuntu   apt-get install g++ make python3\n' +
      '  Fedora, RHEL     dnf install gcc-c++ make python3\n' +
      '  macOS            xcode-select --install',
  );
}

/** npm brings node-gyp, and names it to the scripts that it runs. */
function findNodeGyp() {
  const inNpm = 'node_modules/npm/node_modules/node-gyp/bin/node-gyp.js';
  const places = [
    process.env.npm_config_node_gyp,
    join(nodePrefix, 'lib', inNpm),
    join(dirname(process.execPath), inNpm),
  ];
  return places.find((path) => path && existsSync(path)) ?? fail('Cannot find node-gyp. Run "npm run build".');
}

async function compile(name, folder) {
  console.error(`Compiling ${name}…`);
  // Left to itself, node-gyp downloads the headers that most installations of Node already have.
  const ownHeaders = existsSync(join(nodePrefix, 'include/node/node_api.h')) ? [`--nodedir=${nodePrefix}`] : [];
  const gyp = spawn(process.execPath, [findNodeGyp(), 'rebuild', '--jobs=max', ...ownHeaders], { cwd: folder });
  let output = '';
  for (const stream of [gyp.stdout, gyp.stderr]) stream.on('data', (text) => (output += text));
  const status = await new Promise((resolve) => gyp.on('close', resolve));
  return status === 0 ? null : `${output}\nCompiling ${name} failed: see the compiler's words above.`;
}

function hashOfSources() {
  const native = readdirSync(join(root, 'src'), { recursive: true }).filter((name) =>
    /\.(c|cc|cpp|h|hpp|inc|inl)$/.test(name),
  );
  const hash = createHash('sha256').update(`${process.platform} ${process.arch}`);
  for (const path of ['binding.gyp', ...native.sort().map((name) => join('src', name))]) {
    hash.update(readFileSync(join(root, path)));
  }
  return hash.digest('hex');
}

async function compileKernel() {
  const failure = await compile('the ALS kernel', root);
  if (!failure) writeFileSync(stampFile, hashOfSources());
  return failure;
}

const hnswlib = dirname(createRequire(import.meta.url).resolve('hnswlib-node/package.json'));
const jobs = [];
if (
  existsSync(join(root, 'binding.gyp')) &&
  (!existsSync(stampFile) || readFileSync(stampFile, 'utf8') !== hashOfSources())
)
  jobs.push(compileKernel);
if (!existsSync(join(hnswlib, 'build/Release/addon.node'))) jobs.push(() => compile('hnswlib-node', hnswlib));

if (jobs.length > 0) requireTools();
const failure = (await Promise.all(jobs.map((job) => job()))).find(Boolean);
if (failure) fail(failure);
