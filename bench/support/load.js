// A load generator on raw sockets. It shares the machine with the server, and a general one would take so much of it
// that a bare route would look slower than it is. It also paces requests evenly, which latencies need.
import { once } from 'node:events';
import { connect } from 'node:net';

const DRAIN_MS = 15_000;

function encode({ method = 'GET', path, body }, key) {
  const head = `${method} ${path} HTTP/1.1\r\nHost: bench\r\nAuthorization: Bearer ${key}\r\n`;
  if (body === undefined) return `${head}\r\n`;
  const json = JSON.stringify(body);
  return `${head}Content-Type: application/json\r\nContent-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`;
}

/** One request at a time. `send` gives the reply's status, or 0 once the connection is lost. */
async function openConnection(port) {
  let [head, status, missing, answer] = ['', 0, 0, null];
  function read(length, buffer) {
    if (missing > 0) {
      missing -= length;
    } else {
      const before = head.length;
      head += buffer.latin1Slice(0, Math.min(length, 512));
      const end = head.indexOf('\r\n\r\n');
      if (end < 0) return;
      status = Number(head.slice(9, 12));
      missing = end + 4 + Number(/content-length: (\d+)/i.exec(head)[1]) - before - length;
      head = '';
    }
    if (missing === 0) answer(status);
  }
  const onread = { buffer: Buffer.alloc(65_536), callback: read };
  const socket = connect({ host: '127.0.0.1', port, noDelay: true, onread });
  await once(socket, 'connect');
  socket.on('error', () => {}).on('close', () => answer?.(0));
  return {
    socket,
    send: (text) => (socket.destroyed ? 0 : new Promise((resolve) => ((answer = resolve), socket.write(text)))),
  };
}

/**
 * Sends `next()` for `seconds`, or until `signal`: as fast as replies come, or `rate` a second. At a set rate, a
 * request's time counts from when it was released, so waiting behind slow ones counts too.
 */
export async function sendLoad({ port, key }, next, { seconds, rate, connections = 32, signal }) {
  const all = await Promise.all(Array.from({ length: connections }, () => openConnection(port)));
  const [idle, waiting, times] = [[...all], [], []];
  const began = performance.now();
  const running = () => performance.now() - began < seconds * 1000 && !signal?.aborted;
  let [failed, released] = [0, 0];

  async function work(connection) {
    while (rate ? waiting.length > 0 : running() && !connection.socket.destroyed) {
      const since = waiting.shift() ?? performance.now();
      const request = next();
      const status = await connection.send(encode(request, key));
      if (status === 200) times.push(performance.now() - since);
      else failed++;
    }
    idle.push(connection);
  }

  if (!rate) idle.splice(0).forEach(work);
  let deadline = Infinity;
  while (running() || (idle.length < connections && performance.now() < deadline)) {
    const now = performance.now();
    if (running()) deadline = now + DRAIN_MS;
    for (; rate && running() && released < ((now - began) / 1000) * rate; released++) waiting.push(now);
    while (waiting.length > 0 && idle.length > 0) void work(idle.shift());
    await new Promise((resolve) => setTimeout(resolve, rate ? 1 : 10));
  }
  failed += waiting.splice(0).length + connections - idle.length;
  const perSecond = times.length / ((performance.now() - began) / 1000);
  for (const { socket } of all) socket.destroy();
  const sorted = Float64Array.from(times).sort();
  const percentile = (share) => sorted[Math.ceil(share * sorted.length) - 1];
  return { answered: times.length, failed, perSecond, p50: percentile(0.5), p99: percentile(0.99) };
}
