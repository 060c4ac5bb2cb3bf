// scryp datagrams, built and read with tweetnacl and Node's buffers.
import { createHash } from 'node:crypto';
import nacl from 'tweetnacl';
import { answer } from '../oracle.js';

const bytes = (text) => Buffer.from(text, 'hex');
const id = (datagram) => createHash('sha256').update(Buffer.of(2)).update(datagram).digest('hex');

function build({ seed, payee, time, amount }) {
  const { publicKey, secretKey } = nacl.sign.keyPair.fromSeed(bytes(seed));
  const datagram = Buffer.alloc(140);
  datagram.writeBigUInt64BE(BigInt(time), 0);
  datagram.writeUInt32BE(amount, 8);
  datagram.set(bytes(payee), 12);
  datagram.set(publicKey, 44);
  datagram.set(nacl.sign.detached(datagram.subarray(0, 76), secretKey), 76);
  return datagram;
}

const read = (datagram) => ({
  datagram: datagram.toString('hex'),
  id: id(datagram),
  time: datagram.readBigUInt64BE(0),
  amount: datagram.readUInt32BE(8),
  payee: datagram.toString('hex', 12, 44),
  payer: datagram.toString('hex', 44, 76),
  verified: nacl.sign.detached.verify(datagram.subarray(0, 76), datagram.subarray(76), datagram.subarray(44, 76)),
});

await answer((questions) => questions.map((question) => read(question.datagram ? bytes(question.datagram) : build(question))));
