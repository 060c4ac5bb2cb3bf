import { json } from 'node:stream/consumers';

// Runs an oracle: reads one JSON question from standard input and prints the answer, with big integers as strings.
export async function answer(reply) {
  const result = await reply(await json(process.stdin));
  process.stdout.write(JSON.stringify(result, (_, value) => (typeof value === 'bigint' ? value.toString() : value)));
}
