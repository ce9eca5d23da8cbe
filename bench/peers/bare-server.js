// The least that Fastify can do for a list: the history query and nothing else, or a constant that is already JSON.
import Fastify from 'fastify';
import { databaseSettings } from '../../dist/cli/settings/database.js';
import { openDatabase } from '../../dist/store/database.js';
import { readHistory } from '../../dist/store/history.js';

const db = await openDatabase(databaseSettings.read());
const [constant] = process.argv.slice(2);

const app = Fastify();
app.get('/v1/users/:id/recommendations', async ({ params }) => ({
  entries: (await readHistory(db, params.id)).length,
}));
app.get('/v1/items/:id/similar', (_request, reply) => {
  reply.type('application/json').send(constant);
});
console.log(`Listening on ${await app.listen({ host: '127.0.0.1', port: 0 })}`);
process.once('SIGTERM', () => app.close().then(() => db.close()));
