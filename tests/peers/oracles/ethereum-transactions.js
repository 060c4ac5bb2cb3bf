import { SigningKey, Transaction } from 'ethers';
import { answer } from '../oracle.js';

await answer((samples) =>
  samples.map(({ key, cap, tip, ...fields }) => {
    const price = fields.type === 2 ? { maxFeePerGas: cap, maxPriorityFeePerGas: tip } : { gasPrice: cap };
    const tx = Transaction.from({ ...fields, ...price });
    tx.signature = new SigningKey(key).sign(tx.unsignedHash);
    return { unsigned: tx.unsignedSerialized, raw: tx.serialized, hash: tx.hash, from: tx.from };
  }),
);
