// A second Groat, written from docs/groat-protocol.md with tweetnacl, @scure/base and Node's SHA-256.
import { createHash } from 'node:crypto';
import { bech32m } from '@scure/base';
import nacl from 'tweetnacl';
import { answer } from '../oracle.js';

const bytes = (text) => Buffer.from(text, 'hex');
const hex = (data) => Buffer.from(data).toString('hex');
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const sha256 = (...parts) => createHash('sha256').update(join(...parts)).digest();
const number = (value, size) => bytes(BigInt(value).toString(16).padStart(size * 2, '0'));
const account = (address) => bech32m.fromWords(bech32m.decode(address).words);
const keys = (seed) => nacl.sign.keyPair.fromSeed(bytes(seed));
const blockHash = (header) => sha256(sha256(header));

function merkleRoot(level) {
  if (level.length <= 1) return level[0] ?? Buffer.alloc(32);
  const pairs = Array.from({ length: Math.ceil(level.length / 2) }, (_, i) => sha256(level[2 * i], level[2 * i + 1] ?? level[2 * i]));
  return merkleRoot(pairs);
}

function header({ height, parent, payments, miner, time, target }, nonce) {
  const root = merkleRoot(payments.map((payment) => sha256(bytes(payment))));
  return join(
    number(1, 4), number(height, 8), bytes(parent), root, number(payments.length, 4), miner,
    number(time, 8), bytes(target), number(nonce, 8));
}

const operations = {
  address: ({ seed }) => bech32m.encode('groat', bech32m.toWords(sha256(keys(seed).publicKey).subarray(12))),

  message({ seed, message }) {
    const { publicKey, secretKey } = keys(seed);
    return hex(join(publicKey, nacl.sign.detached(join('groat message v1', sha256(bytes(message))), secretKey)));
  },

  payment({ seed, genesis, payee, amount, fee, nonce }) {
    const { publicKey, secretKey } = keys(seed);
    const terms = join([1], publicKey, account(payee), number(amount, 8), number(fee, 8), number(nonce, 8));
    const raw = join(terms, nacl.sign.detached(join('groat payment v1', bytes(genesis), terms), secretKey));
    return { raw: hex(raw), id: hex(sha256(raw)) };
  },

  merkle: ({ data }) => hex(merkleRoot(data.map((datum) => sha256(bytes(datum))))),

  genesis({ name, time, salt, target, flags, blockTime, halfLife, reward, halving, grants }) {
    const record = join(
      number(1, 4), name.padEnd(32, '\0'), number(time, 8), number(salt, 16), bytes(target), [flags], number(blockTime, 4),
      number(halfLife, 4), number(reward, 8), number(halving, 4), number(grants.length, 4),
      ...grants.flatMap((grant) => [account(grant.address), number(grant.amount, 8)]));
    const first = header({ height: 0, parent: hex(sha256(record)), payments: [], miner: Buffer.alloc(20), time, target }, 0);
    return { record: hex(record), hash: hex(blockHash(first)) };
  },

  mine(block) {
    for (let nonce = 0; ; nonce++) {
      const candidate = header({ ...block, miner: account(block.miner) }, nonce);
      const hash = blockHash(candidate);
      if (hash.compare(bytes(block.target)) <= 0) return { raw: hex(candidate) + block.payments.join(''), hash: hex(hash) };
    }
  },

  target({ parent, easiest, solveTime, blockTime, halfLife }) {
    const exponent = (BigInt(solveTime - blockTime) * 65536n) / BigInt(halfLife * blockTime);
    const x = exponent & 0xffffn;
    const factor = 65536n + ((195766423245049n * x + 971821376n * x ** 2n + 5127n * x ** 3n + 2n ** 47n) >> 48n);
    const next = (BigInt(`0x${parent}`) * factor) << ((exponent >> 16n) - 16n);
    const most = BigInt(`0x${easiest}`);
    return hex(number(next < 1n ? 1n : next > most ? most : next, 32));
  },
};

await answer((questions) => questions.map((question) => operations[question.operation](question)));
