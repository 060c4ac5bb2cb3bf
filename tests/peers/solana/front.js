// Serves Solana's JSON-RPC over LiteSVM on a free loopback port, and prints the address. Run: node tests/peers/solana/front.js
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { RpcError } from './errors.js';
import { methods } from './methods.js';

// A u64 is a bare number on the wire and passes 2^53, so long numbers are read as strings and big integers are written by hand.
const parse = (body) => JSON.parse(body.replace(/"(?:[^"\\]|\\.)*"|\d{16,}/g, (token) => (token[0] === '"' ? token : `"${token}"`)));

function write(value) {
  if (typeof value === 'bigint') return value.toString();
  if (Array.isArray(value)) return `[${value.map(write)}]`;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  return `{${Object.entries(value).filter(([, item]) => item !== undefined).map(([name, item]) => `"${name}":${write(item)}`)}}`;
}

function answer({ id, method, params }) {
  try {
    if (!Object.hasOwn(methods, method)) throw new RpcError(-32601, 'Method not found');
    return { jsonrpc: '2.0', result: methods[method](...(params ?? []).map((one) => one ?? undefined)) ?? null, id };
  } catch (error) {
    const { code, message, data } = error instanceof RpcError ? error : new RpcError(-32602, `Invalid params: ${error.message}`);
    return { jsonrpc: '2.0', error: { code, message, data }, id };
  }
}

const server = createServer(async (request, response) => {
  let reply;
  try {
    const call = parse(await text(request));
    reply = Array.isArray(call) ? call.map(answer) : answer(call);
  } catch {
    reply = { jsonrpc: '2.0', error: { code: -32700, message: 'Parse error' }, id: null };
  }
  const limited = reply.error?.code === 429;
  response.writeHead(limited ? 429 : 200, { 'Content-Type': 'application/json', ...(limited && { 'Retry-After': '0' }) }).end(write(reply));
});
server.keepAliveTimeout = 0;
server.listen(0, '127.0.0.1', () => console.log(`Listening on 127.0.0.1:${server.address().port}`));
