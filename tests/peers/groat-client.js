// A Groat wallet and miner that knows only docs/groat-protocol.md.
// In:  { genesis: hex of the record, headers: [hex, from height 1 to the tip], seed: hex, miner: address, time,
//        payments: [{ to: address, amount, fee, nonce }] }
// Out: { genesis: its hash, address, payments: [hex], block: hex, hash }
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import nacl from 'tweetnacl';
import { bech32m } from '@scure/base';

const sha256 = (...parts) => createHash('sha256').update(Buffer.concat(parts)).digest();
const blockHash = (header) => sha256(sha256(header));
const integer = (value, size) => Buffer.from(BigInt(value).toString(16).padStart(2 * size, '0'), 'hex');
const field = (bytes, offset, size) => BigInt('0x' + bytes.toString('hex', offset, offset + size));
const account = (address) => Buffer.from(bech32m.fromWords(bech32m.decode(address).words));
const timeOf = (header) => field(header, 100, 8);

const header = ({ height, parent, root, count, miner, time, target }) => Buffer.concat(
  [integer(1, 4), integer(height, 8), parent, root, integer(count, 4), miner, integer(time, 8), integer(target, 32), integer(0, 8)]);

function payment(keys, genesisHash, { to, amount, fee, nonce }) {
  const terms = Buffer.concat([integer(1, 1), keys.publicKey, account(to), integer(amount, 8), integer(fee, 8), integer(nonce, 8)]);
  return Buffer.concat([terms, nacl.sign.detached(Buffer.concat([Buffer.from('groat payment v1'), genesisHash, terms]), keys.secretKey)]);
}

function merkleRoot(level) {
  if (level.length < 2) return level[0] ?? Buffer.alloc(32);
  return merkleRoot(level.flatMap((node, index) => (index % 2 ? [] : [sha256(node, level[index + 1] ?? node)])));
}

function nextTarget(record, chain) {
  const easiest = field(record, 60, 32);
  if (record[92] & 1 || chain.length === 1) return easiest;
  const [blockTime, halfLife] = [field(record, 93, 4), field(record, 97, 4)];
  const late = timeOf(chain.at(-1)) - timeOf(chain.at(-2)) - blockTime;
  const exponent = (late * 65536n) / (halfLife * blockTime);
  const shift = exponent >> 16n;
  const x = exponent - shift * 65536n;
  const factor = 65536n + ((195766423245049n * x + 971821376n * x ** 2n + 5127n * x ** 3n + 2n ** 47n) >> 48n);
  const target = (field(chain.at(-1), 108, 32) * factor) << (shift - 16n);
  return target < 1n ? 1n : target > easiest ? easiest : target;
}

function mine(record, chain, payments, miner, now) {
  const times = chain.slice(-11).map((ancestor) => Number(timeOf(ancestor))).sort((left, right) => left - right);
  const target = nextTarget(record, chain);
  const bytes = header({
    height: chain.length, parent: blockHash(chain.at(-1)), root: merkleRoot(payments.map((bytes) => sha256(bytes))),
    count: payments.length, miner, time: Math.max(now, times[times.length >> 1] + 1), target,
  });
  for (let nonce = 1n; field(blockHash(bytes), 0, 32) > target; nonce++) bytes.writeBigUInt64BE(nonce, 140);
  return bytes;
}

const question = JSON.parse(readFileSync(0, 'utf8'));
const record = Buffer.from(question.genesis, 'hex');
const first = header({
  height: 0, parent: sha256(record), root: Buffer.alloc(32), count: 0, miner: Buffer.alloc(20),
  time: field(record, 36, 8), target: field(record, 60, 32),
});
const keys = nacl.sign.keyPair.fromSeed(Buffer.from(question.seed, 'hex'));
const payments = question.payments.map((terms) => payment(keys, blockHash(first), terms));
const chain = [first, ...question.headers.map((hex) => Buffer.from(hex, 'hex'))];
const mined = mine(record, chain, payments, account(question.miner), question.time);
console.log(JSON.stringify({
  genesis: blockHash(first).toString('hex'),
  address: bech32m.encode('groat', bech32m.toWords(sha256(keys.publicKey).subarray(-20))),
  payments: payments.map((bytes) => bytes.toString('hex')),
  block: Buffer.concat([mined, ...payments]).toString('hex'),
  hash: blockHash(mined).toString('hex'),
}));
